// The "natural" order of Go's YAML packages: runs of digits go by their value, and letters after other characters.

const isLetter = (character: string): boolean => /\p{L}/u.test(character);
const isDigit = (character = ''): boolean => character >= '0' && character <= '9';

/** With `unitsFirst`, as in yaml.v3, a letter right after a digit goes before other characters instead. */
export function sortKeys(keys: string[], unitsFirst: boolean): string[] {
  return keys
    .map((key) => Array.from(key))
    .sort((left, right) => compare(left, right, unitsFirst))
    .map((characters) => characters.join(''));
}

function compare(left: string[], right: string[], unitsFirst: boolean): number {
  const at = left.findIndex((character, index) => character !== right[index]);
  if (at < 0 || at === right.length) return left.length - right.length;
  const byCode = (left[at].codePointAt(0) as number) - (right[at].codePointAt(0) as number);
  const byLetter = Number(isLetter(left[at])) - Number(isLetter(right[at]));
  if (byLetter !== 0) return unitsFirst && isDigit(left[at - 1]) ? -byLetter : byLetter;
  if (isLetter(left[at])) return byCode;

  // Zeros count if the number began, with another digit, in the part that the keys share.
  const lead = /[1-9]0*$/.test(left.slice(0, at).join('')) && (left[at] === '0' || right[at] === '0') ? '1' : '0';
  const [first, second] = [left, right].map((key) => lead + /^\d*/.exec(key.slice(at).join('')));
  const byValue = BigInt.asIntN(64, BigInt(first)) - BigInt.asIntN(64, BigInt(second));
  return Number(byValue) || first.length - second.length || byCode;
}
