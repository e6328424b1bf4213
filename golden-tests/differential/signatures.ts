// The functions of `std`, with go-jsonnet's names for their parameters, and the kinds of sample that suit each.

export interface Parameter {
  readonly name: string;
  readonly kinds: readonly string[];
  readonly optional: boolean;
}

export interface StdFunction {
  /** An expression for the function. */
  readonly callee: string;
  readonly parameters: readonly Parameter[];
}

const ANY = 'object|array|string|number|boolean|arrays';

const NAMES_BY_PARAMETERS: Readonly<Record<string, string>> = {
  'x number': `floor ceil round sqrt sin cos tan asin acos atan exp log log2 log10 deg2rad rad2deg mantissa exponent
    isEven isOdd isInteger isDecimal`,
  'n number': 'abs sign',
  'y number, x number': 'atan2',
  'x number, y number': 'hypot modulo',
  'x number, n count': 'pow',
  'a number, b number': 'max min mod',
  'x number, minVal number, maxVal number': 'clamp',
  [`x ${ANY}`]: 'type length id isNull',
  [`v ${ANY}`]: 'isString isNumber isBoolean isObject isArray isFunction manifestPython',
  [`a ${ANY}`]: 'toString prune',
  'x boolean, y boolean': 'xor xnor',
  [`x ${ANY}, y ${ANY}`]: 'equals primitiveEquals',
  [`a ${ANY}, b ${ANY}`]: 'assertEqual',
  'v1 array|count|key, v2 array|count|key': '__compare',
  'arr1 array, arr2 array':
    '__compare_array __array_less __array_greater __array_less_or_equal __array_greater_or_equal',
  'indexable array|string, index bound, end bound, step bound': 'slice',
  'sep character|array, arr strings|arrays': 'join',
  'arr strings': 'lines deepJoin',
  'arr array': 'reverse sum avg',
  'arr array|string, x count|character': 'member count',
  'arr array, elem count|character': 'contains remove',
  'arr array, i count': 'removeAt',
  'arr booleans': 'all any',
  'from count, to count': 'range',
  'what array|string, count count': 'repeat',
  'value count|character, arr array': 'find',
  'arrs arrays': 'flattenArrays',
  'value arrays|strings': 'flattenDeepArray',
  'sz count, func mapper': 'makeArray',
  'func mapper, arr array|string': 'map flatMap $flatMapArray',
  'func combiner, arr array|string': 'mapWithIndex',
  'func test, arr array': 'filter',
  'filter_func test, map_func mapper, arr array': 'filterMap',
  'func combiner, arr array|string, init count|string': 'foldl foldr',
  'arr array, keyF? keyer': 'sort set uniq',
  'arr array, keyF? keyer, onEmpty? count': 'minArray maxArray',
  'x count|character, arr set, keyF? keyer': 'setMember',
  'a set, b set, keyF? keyer': 'setUnion setInter setDiff',
  'o object': 'objectFields objectFieldsAll objectValues objectValuesAll objectKeysValues objectKeysValuesAll',
  'obj object, hidden boolean': 'objectFieldsEx',
  'o object, f key': 'objectHas objectHasAll',
  'obj object, fname key, hidden boolean': 'objectHasEx',
  'obj object, key key': 'objectRemoveKey',
  'target object, patch object': 'mergePatch',
  'o object, f key, default? count, inc_hidden? boolean': 'get',
  'func combiner, obj object': 'mapWithKey',
  'x fields': '$objectFlatMerge',
  'str string': 'stringChars isEmpty trim asciiUpper asciiLower encodeUTF8 escapeStringPython',
  'str_ string|object': 'escapeStringJson escapeStringBash escapeStringDollars escapeStringXML',
  'n point': 'char',
  'str character': 'codepoint',
  'str string, from count, len count': 'substr',
  'a string, b character': 'startsWith endsWith',
  'str string, chars character|strings': 'lstripChars rstripChars stripChars',
  'str1 string, str2 string': 'equalsIgnoreCase',
  'str string, c character': 'split',
  'str string, c character, maxsplits count': 'splitLimit splitLimitR',
  'str string, from character, to string': 'strReplace',
  'pat character, str string': 'findSubstr',
  'f string, r string': 'resolvePath',
  'str template, vals strings|object|array|count': 'format',
  's string': 'md5 sha1 sha256 sha512 sha3',
  'arr bytes': 'decodeUTF8',
  'input string|bytes': 'base64',
  'str base64': 'base64Decode base64DecodeBytes',
  'str digits': 'parseInt parseOctal parseHex',
  'str json': 'parseJson',
  'str yaml|json': 'parseYaml',
  'x key': 'extVar native',
  'str key, rest count': 'trace',
  [`value ${ANY}`]: 'manifestJson manifestJsonMinified',
  [`value ${ANY}, indent character, newline? character, key_val_sep? character`]: 'manifestJsonEx',
  'conf object': 'manifestPythonVars',
  [`value ${ANY}, indent_array_in_object? boolean, quote_keys? boolean`]: 'manifestYamlDoc',
  'value array|arrays, indent_array_in_object? boolean, c_document_end? boolean, quote_keys? boolean':
    'manifestYamlStream',
  'value object': 'manifestToml',
  'value object, indent character': 'manifestTomlEx',
  'ini ini': 'manifestIni',
  'value jsonml': 'manifestXmlJsonml',
};

export const STD_FUNCTIONS: readonly StdFunction[] = Object.entries(NAMES_BY_PARAMETERS).flatMap(([list, names]) => {
  const parameters = list.split(', ').map((parameter) => {
    const [name, kinds] = parameter.split(' ');
    return { name: name.replace('?', ''), kinds: kinds.split('|'), optional: name.endsWith('?') };
  });
  return names.split(/\s+/).map((name) => ({ callee: name[0] === '$' ? `std['${name}']` : `std.${name}`, parameters }));
});
