// Values at the edges, by the kind of parameter that they suit. The first of each kind is an ordinary one.

const list = (strings: TemplateStringsArray): string[] => strings.raw[0].trim().split(/\s+¦\s+/);

export const SAMPLES: Readonly<Record<string, readonly string[]>> = {
  number: list`0.75 ¦ 0 ¦ (-0) ¦ 1 ¦ (-1) ¦ 2 ¦ 3 ¦ 10 ¦ 0.1 ¦ 0.5 ¦ (-0.5) ¦ 1.5 ¦ 2.5 ¦ (-2.5) ¦ 255 ¦ 1e-5 ¦ 1e-7 ¦ 999999.5
    ¦ 123456.789 ¦ 0.49999999999999994 ¦ 2147483648 ¦ (-2147483649) ¦ 9007199254740991 ¦ 9007199254740993 ¦ 1e15 ¦ 1e17
    ¦ 1e21 ¦ 1e23 ¦ (-1e100) ¦ 1.7976931348623157e308 ¦ 5e-324 ¦ (1 / 3) ¦ 63 ¦ 64`,
  count: list`2 ¦ 0 ¦ 1 ¦ 3 ¦ 4 ¦ 7 ¦ 1 ¦ 2 ¦ (-1) ¦ (-2) ¦ 1.5 ¦ (-0)`,
  bound: list`1 ¦ null ¦ null ¦ 0 ¦ 2 ¦ 3 ¦ 100 ¦ (-1) ¦ (-2) ¦ (-100) ¦ 0.5 ¦ 1.5 ¦ (-1.5)`,
  point: list`65 ¦ 0 ¦ 127 ¦ 160 ¦ 233 ¦ 55296 ¦ 57343.5 ¦ 65535 ¦ 128512 ¦ 1114111 ¦ 1114112 ¦ 65.9 ¦ (-0.5)`,
  boolean: list`true ¦ false`,
  string: list`"a,b c" ¦ "" ¦ "a" ¦ "aaa" ¦ "abab" ¦ "Ab/Cd/e" ¦ "é😀ß" ¦ "😀a😀" ¦ "\uffff" ¦ " \t a\n" ¦ "a\nb\n" ¦ "\n"
    ¦ "\u0000\u001f\u007f\u0085" ¦ "\u2028\u00a0\ufeff" ¦ "<'&\"$\\>" ¦ "$&$1" ¦ "10" ¦ "İıſKǅ" ¦ "%" ¦ "null" ¦ "\b\f\r"`,
  character: list`"a" ¦ "," ¦ " " ¦ "b" ¦ "/" ¦ "😀" ¦ "é" ¦ "\n" ¦ "aa" ¦ "ab" ¦ ""`,
  key: list`"a" ¦ "b" ¦ "c" ¦ "" ¦ "é" ¦ "__proto__" ¦ "constructor" ¦ "10"`,
  array: list`[3, 1, 2, 1] ¦ [] ¦ [1] ¦ [1, 2, 3] ¦ [0, -0] ¦ [0.1, 0.2, 0.3] ¦ ["b", "a", "b"] ¦ ["😀", "\uffff", "é"]
    ¦ [[2], [1, 0], [1], []] ¦ [1, "a", null] ¦ [null, 1] ¦ [{ a: 1 }, { a: 1 }] ¦ [true, false] ¦ [1, error "element"]
    ¦ [error "first", 1] ¦ [error "only"] ¦ [1e308, 1e308] ¦ std.range(1, 40) ¦ [1, 2, [], "a"] ¦ [std.id]`,
  set: list`[1, 2, 3] ¦ [] ¦ [1] ¦ [2, 4] ¦ [0, 3, 5] ¦ [3, 1] ¦ [1, 1] ¦ ["a", "b"] ¦ [[1], [2]] ¦ [{}] ¦ [1, error "element"] ¦ "ab"`,
  strings: list`["a", "b"] ¦ [] ¦ [""] ¦ ["é", null, "😀"] ¦ [null] ¦ ["a", ["b", ["c"]]] ¦ ["a", 1] ¦ ["a", error "element"]`,
  arrays: list`[[1], [2, 3]] ¦ [] ¦ [[]] ¦ [[1], null, [[2]]] ¦ [[error "inner"], [1]] ¦ [[1], "a", [2]] ¦ [[1], 2]`,
  booleans: list`[true, false] ¦ [] ¦ [true] ¦ [false] ¦ [true, error "element"] ¦ [false, error "element"] ¦ [true, 1] ¦ [false, "a"]`,
  bytes: list`[104, 105] ¦ [] ¦ [0] ¦ [195, 169] ¦ [240, 159, 152, 128] ¦ [240, 159, 152] ¦ [237, 160, 128] ¦ [192, 128, 255]
    ¦ [239, 187, 191, 97] ¦ [226, 130, 97] ¦ [244, 144, 128, 128] ¦ [256] ¦ [-1] ¦ [1.5]`,
  object: list`{ a: 1, b: "x" } ¦ {} ¦ { a:: 1, b::: 2 } ¦ { a: null, b: {}, c: [] } ¦ { a: { b: { c: null, d: 1 } } }
    ¦ { "é": "😀", "😀": 1, "\uffff": 2, "": 3 } ¦ { "10": 1, "9": 2, __proto__: 3 } ¦ { a: error "field", b: 1 }
    ¦ { a:: error "hidden", b: self.c, c:: 2 } ¦ { assert false : "assertion", a: 1 } ¦ { assert false : "assertion" }
    ¦ ({ a: [1] } + { a+: [2], b: super.a }) ¦ { a: [{ b: 1 }, {}], c: [[1], { d: [] }], "e.f": { g: "x\ny\n" } }
    ¦ { a(x): x } ¦ { a: 0.1, b: 1e21, c: -0 } ¦ std.objectRemoveKey({ a: 1, b: 2 }, "a")
    ¦ { "true": 1, "1e3": 2, "0x1": 3, "a b": 4, "1_0": 5, "-": 6, "2001-01-01": 7, "Inf": 8, "1.2.3": 9, "0X1p2": 0 }`,
  mapper: list`function(x) [x] ¦ function(x) x ¦ function(x) 0 ¦ function(x) -x ¦ function(x) x + x ¦ std.toString ¦ std.length
    ¦ function(x, y=1) [x, y] ¦ function(x) error "called" ¦ function() 1 ¦ function(x, y) 1 ¦ function(x) null`,
  keyer: list`function(x) -x ¦ function(x) x ¦ function(x) 0 ¦ std.toString ¦ function(x) [x] ¦ function(x) { a: x } ¦ function(x) error "called"`,
  test: list`function(x) x != 1 ¦ function(x) true ¦ function(x) false ¦ std.isString ¦ function(x) x`,
  combiner: list`function(x, y) [x, y] ¦ function(x, y) x ¦ function(x, y) y ¦ function(x, y) x + y ¦ function(x) x ¦ function(x, y, z=0) z`,
  digits: list`"17" ¦ "" ¦ "0" ¦ "-0" ¦ "-12" ¦ "+5" ¦ "-" ¦ "08" ¦ "fF" ¦ "0x1" ¦ "1_0" ¦ " 1" ¦ "1.0" ¦ ":" ¦ "@" ¦ "G" ¦ "٣" ¦ "1\n"
    ¦ "9007199254740993" ¦ "9223372036854775807" ¦ "9223372036854775808" ¦ "-9223372036854775808" ¦ "77777777777777777777777"`,
  base64: list`"aGk=" ¦ "" ¦ "w6k=" ¦ "/w==" ¦ "aGl=" ¦ "aGk" ¦ "a===" ¦ "====" ¦ "aG=k" ¦ "aG==aGk=" ¦ "aG\r\nk=\r\n" ¦ "aGk\n" ¦ "a-_k" ¦ "éé" ¦ "aG=\n"
    ¦ "aG=\n\nk=\n" ¦ "aGk=\naGk" ¦ "a\n\n\n"`,
  json: list`'{"a": [1, null]}' ¦ "" ¦ " 1 " ¦ "-0" ¦ "1e400" ¦ "01" ¦ "[1,]" ¦ "1 2" ¦ '"\\ud83d\\ude00"' ¦ '"\\ud83d"' ¦ '"é"'
    ¦ '{"a": 1, "a": 2}' ¦ '{"__proto__": 1, "2": 2, "10": 3}' ¦ "12345678901234567890" ¦ "\ufeff1"`,
  yaml: list`"a: [1, b]" ¦ "" ¦ "---\na\n---\nb" ¦ "y: n" ¦ "- 0o7\n- 010\n- 1_0\n- 1:30" ¦ "a: &x {b: 1}\nc: {<<: *x}" ¦ "é: 😀" ¦ "a: ["
    ¦ "a: |+\n  b\n\n" ¦ "~" ¦ ".inf" ¦ "2001-01-01" ¦ "1: 2\n1.5: 3" ¦ "# nothing"`,
  template: list`"%s and %s" ¦ "" ¦ "%s" ¦ "%d" ¦ "%(a)s" ¦ "%(a)05.1f%(b)s" ¦ "%%" ¦ "é%5s" ¦ "%*d" ¦ "%" ¦ "%(a" ¦ "%z"`,
  ini: list`{ main: { a: 1 }, sections: { s: { b: [1, "x"] } } } ¦ { sections: {} } ¦ { main:: { a: 1 }, sections:: { "é": {} } }
    ¦ { sections: { s: { a: { b: null }, c: [] } } } ¦ { main: 1, sections: {} } ¦ { sections: { s: [] } } ¦ { main: {} }`,
  jsonml: list`["a", { b: 1 }, "c", ["d"]] ¦ ["a"] ¦ [] ¦ ["é", { b: "<\"" }, "&"] ¦ ["a", 1] ¦ [1] ¦ ["a", {}, {}] ¦ [["a"], "b"] ¦ ["a", []] ¦ [null]`,
  fields: list`[] ¦ [1]`,
};

/** One or two of each type, to be passed where they do not belong. */
export const MISFITS: readonly string[] = list`null ¦ true ¦ 0 ¦ 2 ¦ "" ¦ "é😀" ¦ [] ¦ ["a", "b"] ¦ [1] ¦ {} ¦ { a: 1 }
  ¦ function() 0 ¦ function(x) x ¦ error "argument"`;
