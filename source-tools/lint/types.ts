// What the linter knows of a value: the kinds that it may be of, and enough about objects and functions to check a use.

export const enum Kind {
  Boolean = 1,
  Number = 2,
  String = 4,
  Null = 8,
  Function = 16,
  Object = 32,
  Array = 64,
  All = 127,
}

/** In the order of their bits. */
const KIND_NAMES = ['a bool', 'a number', 'a string', 'a null', 'a function', 'an object', 'an array'];

export interface Parameter {
  readonly name: string;
  readonly optional: boolean;
}

export interface Signature {
  /** Null where only the number of arguments is checked. */
  readonly parameters: readonly Parameter[] | null;
  readonly fewest: number;
  readonly most: number;
}

/** A bit for each name that the file under check reads. Types share these sets, and `unite` adds to them. */
export interface FieldSet {
  bits: bigint;
}

export interface Type {
  readonly kinds: number;
  /** Present if it may be an object. */
  readonly fields: FieldSet | null;
  /** It may have fields besides those. */
  readonly isOpen: boolean;
  /** Present if it may be a function. */
  readonly signature: Signature | null;
}

export const plainType = (kinds: number): Type => ({ kinds, fields: null, isOpen: false, signature: null });

/** The type of an expression that gives no value. */
export const VOID: Type = plainType(0);

/**
 * The type of what may be either. As in go-jsonnet, the first's set of fields takes in the second's for good: after
 * `if c then a else b`, reading a field of `b` from `a` is no finding.
 */
export function unite(first: Type, second: Type): Type {
  if (first === second || second.kinds === 0) return first;
  if (first.kinds === 0) return second;
  if (first.fields !== null && second.fields !== null) first.fields.bits |= second.fields.bits;
  return {
    kinds: first.kinds | second.kinds,
    fields: first.fields ?? second.fields,
    isOpen: first.isOpen || second.isOpen,
    signature: uniteSignatures(first.signature, second.signature),
  };
}

function uniteSignatures(first: Signature | null, second: Signature | null): Signature | null {
  if (first === null || second === null || first === second) return first ?? second;
  const others = second.parameters;
  const agree =
    first.parameters?.length === others?.length &&
    first.parameters?.every(({ name, optional }, at) => name === others?.[at].name && optional === others[at].optional);
  return {
    parameters: agree ? others : null,
    fewest: Math.min(first.fewest, second.fewest),
    most: Math.max(first.most, second.most),
  };
}

export function describe({ kinds }: Type): string {
  return KIND_NAMES.filter((_, bit) => kinds & (1 << bit)).join(' or ') || 'void';
}
