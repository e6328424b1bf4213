// The kinds of program whose cost is known to grow faster than their size. The test of growth leaves them out, and
// lists them as things to do. The differential tester takes no notice of this list.

const NEW_SELF = 'each version is a new `self`, for which the whole chain of `super` must be evaluated again';

export const KNOWN_CLIFFS: Readonly<Record<string, string>> = {
  'object:*:*:super:count': NEW_SELF,
  'object:*:*:super:extended': NEW_SELF,
  'object:asserting:*:super:*': NEW_SELF,
};
