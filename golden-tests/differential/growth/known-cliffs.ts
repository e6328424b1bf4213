// The kinds of program whose cost is known to grow faster than their size. The test of growth leaves them out, and
// lists them as things to do. The differential tester takes no notice of this list.

const NEW_SELF = 'each version is a new `self`, for which the whole chain of `super` must be evaluated again';
const SECOND_WAY = 'to extend a large object in a second way copies its layers';

export const KNOWN_CLIFFS: Readonly<Record<string, string>> = {
  'object:*:*:super:count': NEW_SELF,
  'object:*:*:super:extended': NEW_SELF,
  'object:asserting:*:super:*': NEW_SELF,
  'object:*:history:*:*': 'a version that is read after its extensions is arranged from its first layer',
  'object:*:backtrack:*:*': SECOND_WAY,
  'object:*:lookahead:*:*': SECOND_WAY,
  'object:*:rivals:*:*': SECOND_WAY,
  'object:removed:*:*:*': 'an object with a removed key does not share its layers with its extensions',
};
