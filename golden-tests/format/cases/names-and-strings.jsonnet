local base = {"plain": 1, 'with space': 2, ["computed"]: 3, ['if']: 4, "\u0061": 5};
{
    quotes: ["a", "it's", 'say "a"', "both ' and \"", @"verbatim ""a""", "\u00e9\/\u0007", 1_000],
    read: base["plain"] + base['with space'],
    block: |||
            one

              two
        |||,
    chomped: |||-
	tabbed
|||,
    sums: [base + {a: 1}, base.b + {}, {} + {}, base {c: 1}.c, -base {}, 2 * base {} {}],
    'é': [1,
      2] + ['é', base.a
      + 1],
}
