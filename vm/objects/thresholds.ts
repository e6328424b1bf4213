/** Where one way of keeping objects gives way to another. None changes a result; tests lower them to show that. */
export const thresholds = {
  /** A sum of more layers than this is large. Written configuration seldom has as many. */
  longestChain: 256,
  /** So is a sum of more than this, if its longer operand has been extended before: it may be the base of many. */
  longestBranchingChain: 64,
  /** So is a sum that has a layer with more names than this. */
  widestLayer: 512,
  /** Only a fold makes more layers than this, and only there does it pay to trim what they capture. */
  longestUntrimmed: 256,
  /** A part of a rope with fewer layers than this is walked, and keeps neither an index nor sums. */
  smallestIndexed: 8,
  /** `std.mergePatch` copies an object of up to this many fields, and puts a layer on a larger one. */
  widestCopied: 32,
};
