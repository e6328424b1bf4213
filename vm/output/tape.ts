// A tape lists the values of a JSON text in the order in which they begin. An entry is the index of its first cell, and
// 0 is no entry. What a value is shows in its first byte.

export const enum Tape {
  /** Of a field: the offset of its name's opening quote. A name has no escapes. */
  Name,
  Start,
  End,
  /** The next member of the same container. Fields are linked in the order of their names. */
  Next,
  First,
  /** The entry that follows all that is inside this one. */
  After,
  Count,

  Root = Count,
  /** No text on a tape nests more deeply. */
  Deepest = 100,
}

/** How the punctuation is spaced. */
export const enum Spacing {
  Newline = 1,
  AfterComma = 2,
  AfterColon = 4,
  /** An empty container has a space inside it, or else the line breaks of a full one. */
  EmptyWithSpace = 8,
}
