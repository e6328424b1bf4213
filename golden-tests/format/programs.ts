// Random programs in random layout. Each is well scoped, uses every kind of node, and mostly evaluates without error.

import fc from 'fast-check';
import type { FormatOptions } from '../../api/format.ts';

/** Stands wherever a comment may, and the formatter must keep it. */
const GAP = '·';

const pick = (...texts: string[]): fc.Arbitrary<string> => fc.constantFrom(...texts);

/** Spaces in the template become gaps; `~` is a plain space, at the places where go-jsonnet drops comments. */
function code(template: TemplateStringsArray, ...holes: fc.Arbitrary<string>[]): fc.Arbitrary<string> {
  const pieces = template.map((piece) => piece.replaceAll(' ', GAP).replaceAll('~', ' '));
  return fc.tuple(...holes).map((fillings) => pieces.map((piece, index) => piece + (fillings[index] ?? '')).join(''));
}

const comma = pick('', `,${GAP}`);
const colon = pick(':', '::', ':::', '+:');
const key = pick('a', '"a"', "'a'", '@"a"', `[${GAP}'a'${GAP}]`, `[${GAP}'a'${GAP}+${GAP}''${GAP}]`);
// biome-ignore format: a plain list
const literal = pick(
  "'b'", '"c d"', '"it\'s"', `'say "é"'`, `'\\'\\"'`, '"\\u00e9\\/\\t"', "@'é''\\'", '@"x"""', "'two\nlines'", "''",
  '|||\n  text\n\n    more\n|||', '|||-\n\n\ttext\n\t\n |||', '|||- \n text\n|||',
);

const { number, text, array, object } = fc.letrec<Record<'number' | 'text' | 'array' | 'object', string>>((tie) => {
  const [number, text, array, object] = [tie('number'), tie('text'), tie('array'), tie('object')];
  const some = (...choices: fc.Arbitrary<string>[]): fc.Arbitrary<string> =>
    fc.oneof({ maxDepth: 4, depthIdentifier: 'program', depthSize: 'xlarge' }, ...choices);
  const test = fc.oneof(pick('true', 'false'), code`${number} < ${number}`, code`! ( ${text} in ${object} )`);
  return {
    number: some(
      pick('1', '2.50', '1e2', '1_000', 'n'),
      code`${number} ${pick('+', '-', '*')} ${number}`,
      code`- ${number}`,
      code`( ${number} )`,
      code`( ( ${number} ) )`,
      code`f ( ${number} ${comma}) ${pick('', 'tailstrict')}`,
      code`f ( ${number} , y~= ${number} ${comma})`,
      code`std . length ( ${array} )`,
      code`( ${object} ) ${pick(`.${GAP}a`, `[${GAP}'a']`, `[${GAP}"a"${GAP}+${GAP}""${GAP}]`)}`,
      code`( if ${test} then ${number} else if ${test} then ${number} else ${number} )`,
      code`( local m = ${number} , g ( p , q = 2 ${comma}) = p + q ; g ( m ) )`,
      code`( function ( p ) ${number} ) ( error ${text} )`,
      code`( assert true : ${text} ; ${number} )`,
    ),
    text: some(literal, code`${text} + ${text}`, code`std . toString ( ${object} )`),
    array: some(
      code`[ ]`,
      code`[ ${array} ${comma}]`,
      code`[ ${number} , ${text} , ${object} ${comma}]`,
      code`[ ${number} ${comma}for i in ${array} if ${test} for j in [ 1 ] ]`,
      code`( ${array} ) [ ${pick('', '1')} : ${pick('', '2')} ${pick('', ':', `:${GAP}2`)} ]`,
    ),
    object: some(
      pick('o'),
      code`{ ${key} ${colon} ${number} ${comma}}`,
      code`{ local l = ${number} , a : l , 'b-c' : ${text} , h ( p ) :: $ . a , assert self . a == self . a : ${text} ${comma}}`,
      code`o + { a : super . a + ${number} , i : 'a' in super , j : super [ 'a' ] }`,
      code`${object} { b : ${array} ${comma}}`,
      code`{ local l = k , [ k ] : ${number} ${comma}for k in [ 'a' ] if true }`,
    ),
  };
});

/** Lazy, so the files need not exist. */
const imports = pick(
  '',
  `local${GAP}z${GAP}=${GAP}import${GAP}"z"${GAP};${GAP}local y = import 'y';${GAP}local x = import 'x';`,
  `local z = import 'z'${GAP},${GAP}y = import @'y'${GAP};${GAP}local s = importstr 's', b = importbin 'b';`,
);

const skeleton = code` ${imports} local n = 3 , o = { a : 1 } ; local f ( x , y = 1 ) = x + y ; ${fc.oneof(number, text, array, object)} `;

// biome-ignore format: a plain list
const GAPS = [
  '\n', '\n  ', '\n\t', '\n\n', '\n\n\n\n\n     ', ' // @\n', ' # @\n', '\n  // @\n\n  # @\n', ' /* @ é */ ', '\n/* @ */\n',
  ' /* @\n * more\n\n */ ',
];

/** Each comment holds a word of its own: `note1`, `note2` and so on. */
export const programs: fc.Arbitrary<string> = fc
  .tuple(skeleton, fc.constantFrom(1, 4, 16), fc.infiniteStream(fc.noBias(fc.nat(9999))))
  .map(([tokens, sparseness, numbers]) => {
    let notes = 0;
    return tokens.replaceAll(GAP, () => {
      const gap = GAPS[numbers.next().value % (GAPS.length * sparseness + 5)] ?? ' ';
      return gap.replaceAll('@', () => `note${++notes}`);
    });
  });

export const styles: fc.Arbitrary<Partial<FormatOptions>> = fc.record({
  indent: fc.constantFrom(2, 0, 3),
  maxBlankLines: fc.constantFrom(2, 0, 1),
  stringStyle: fc.constantFrom('single', 'double', 'leave'),
  commentStyle: fc.constantFrom('slash', 'hash', 'leave'),
  prettyFieldNames: fc.boolean(),
  padArrays: fc.boolean(),
  padObjects: fc.boolean(),
  sortImports: fc.boolean(),
  useImplicitPlus: fc.boolean(),
});
