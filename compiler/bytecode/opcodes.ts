// The instruction set. The machine is a stack machine whose top is a register, `value`: every expression leaves its
// result there, and `Push` saves it while another is computed. All instructions are of one length, so that the
// dispatch loop has one place that reads operands and one that moves on.
//
// An instruction changes nothing until all that it waits for has been evaluated, so it can be run again after the
// machine has moved its frames off the JavaScript stack (see vm/machine/suspension.ts).

/** The 32-bit words of an instruction. */
export const enum Instruction {
  Op,
  First,
  Second,
  /** The node that a trace shows if it fails, or 0. */
  Node,
  Length,
}

export const enum Op {
  // The dispatch loop does these itself.
  Return,
  Load,
  PushLoad,
  Field,
  Call,
  Push,
  Constant,
  PushConstant,
  Delay,
  Bind,
  Store,
  Add,
  Jump,
  JumpUnless,
  And,
  Or,
  Enter,
  Leave,
  Next,
  Repeat,
  TailCall,
  Builtin1,
  Builtin2,
  // For each of these it calls a function.
  Builtin3,
  Builtin4,
  SuperField,
  Index,
  Native,
  Array,
  ComputedObject,
  CheckBoolean,
  Equal,
  NotEqual,
  Not,
  Binary,
  Unary,
  StartCollecting,
  StartLoop,
  CollectElement,
  CollectResult,
  CollectField,
  FinishArray,
  FinishObject,
  PrepareCall,
  StrictCall,
  SuperIndex,
  InSuper,
  Import,
  Std,
  StdFunction,
  Error,
}

/** The operand of `Binary`, in the order of BINARY_SYMBOLS. */
export const enum BinaryOp {
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Subtract,
  Multiply,
  Divide,
  ShiftLeft,
  ShiftRight,
  BitwiseAnd,
  BitwiseXor,
  BitwiseOr,
  In,
}
export const BINARY_SYMBOLS: readonly string[] = '< <= > >= - * / << >> & ^ | in'.split(' ');

/** The operand of `Unary`, in the order of UNARY_SYMBOLS. */
export const enum UnaryOp {
  Negate,
  Plus,
  Complement,
}
export const UNARY_SYMBOLS: readonly string[] = ['-', '+', '~'];

/** The operand of `Import`, in the order of IMPORT_KEYWORDS. */
export const enum ImportKind {
  Code,
  String,
  Bytes,
}
export const IMPORT_KEYWORDS: readonly string[] = ['import', 'importstr', 'importbin'];

/**
 * - `constant`: an index into the pool.
 * - `name`: likewise, of a field's name; the next two entries of the pool are the site's inline cache.
 * - `hops`: how many frames to go outwards.
 * - `target`: an instruction's address.
 * - `depth`: how far below the top of the stack.
 * - `pops`: how many values the instruction takes off the stack besides its fixed effect.
 */
export type Operand =
  'constant' | 'name' | 'hops' | 'slot' | 'size' | 'target' | 'depth' | 'pops' | 'binary' | 'unary' | 'import';

export type Opcode = readonly [name: string, operands: readonly Operand[], stackEffect: number];

// In the pictures, the stack grows to the right and ends in `value`.
// biome-ignore format: a table
export const OPCODES: Readonly<Record<Op, Opcode>> = {
  [Op.Return]:          ['return',           [],                     0], //           a -> leaves the block
  [Op.Load]:            ['load',             ['hops', 'slot'],       0], //           _ -> the variable, forced
  [Op.PushLoad]:        ['push-load',        ['hops', 'slot'],       1], //           a -> a the variable, forced
  [Op.Field]:           ['field',            ['name'],               0], //      object -> object.name
  [Op.Call]:            ['call',             ['constant'],           0], //           f -> f(the site's arguments)
  [Op.Push]:            ['push',             [],                     1], //           a -> a a
  [Op.Constant]:        ['constant',         ['constant'],           0], //           _ -> constant
  [Op.PushConstant]:    ['push-constant',    ['constant'],           1], //           a -> a constant
  [Op.Delay]:           ['delay',            ['constant'],           0], //           _ -> the block, not forced
  [Op.Bind]:            ['bind',             ['slot', 'constant'],   0], // puts the block, not forced, in a slot
  [Op.Store]:           ['store',            ['slot'],               0], // puts the value in a slot
  [Op.Add]:             ['add',              [],                    -1], //         a b -> a + b
  [Op.Jump]:            ['jump',             ['target'],             0],
  [Op.JumpUnless]:      ['jump-unless',      ['target'],             0], // jumps if the value is false
  [Op.And]:             ['and',              ['target'],             0], // jumps if false, keeping it
  [Op.Or]:              ['or',               ['target'],             0], // jumps if true, keeping it
  [Op.Enter]:           ['enter',            ['size'],               0], // opens a frame for locals
  [Op.Leave]:           ['leave',            [],                     0], // closes it
  [Op.Next]:            ['next',             ['target', 'size'],     0], // opens a frame for array[i++], or jumps
  [Op.Repeat]:          ['repeat',           ['target'],            -2], // closes it and jumps back; `next` pops
  [Op.TailCall]:        ['tail-call',        [],                    -1], // a strict call, in place of the running block
  [Op.Builtin1]:        ['builtin-1',        ['constant'],           0], //           a -> builtin(a)
  [Op.Builtin2]:        ['builtin-2',        ['constant'],          -1], //         a b -> builtin(a, b)
  [Op.Builtin3]:        ['builtin-3',        ['constant'],          -2], //       a b c -> builtin(a, b, c)
  [Op.Builtin4]:        ['builtin-4',        ['constant'],          -3], //     a b c d -> builtin(a, b, c, d)
  [Op.SuperField]:      ['super-field',      ['hops', 'name'],       0], //           _ -> super.name
  [Op.Index]:           ['index',            [],                    -1], //         a i -> a[i]
  [Op.Native]:          ['native',           [],                     0], //           _ -> frame[0](frame)
  [Op.Array]:           ['array',            ['constant'],           0], //           _ -> the blocks, not forced
  [Op.ComputedObject]:  ['computed-object',  ['constant', 'pops'],   0], //   k1 ... kn -> object
  [Op.CheckBoolean]:    ['check-boolean',    [],                     0], //           a -> a
  [Op.Equal]:           ['equal',            [],                    -1], //         a b -> a == b
  [Op.NotEqual]:        ['not-equal',        [],                    -1], //         a b -> a != b
  [Op.Not]:             ['not',              [],                     0], //           a -> !a
  [Op.Binary]:          ['binary',           ['binary'],            -1], //         a b -> a operator b
  [Op.Unary]:           ['unary',            ['unary'],              0], //           a -> operator a
  [Op.StartCollecting]: ['start-collecting', [],                     1], //           _ -> results _
  [Op.StartLoop]:       ['start-loop',       [],                     2], //       array -> array 0 _
  [Op.CollectElement]:  ['collect-element',  ['depth', 'constant'],  0], // adds the block to the results
  [Op.CollectResult]:   ['collect-result',   ['depth', 'constant'],  0], // or its value: the pool has its arithmetic next
  [Op.CollectField]:    ['collect-field',    ['depth'],              0], // adds the key and the frame to them
  [Op.FinishArray]:     ['finish-array',     [],                    -1], //   results _ -> array
  [Op.FinishObject]:    ['finish-object',    ['constant'],          -1], //   results _ -> object
  [Op.PrepareCall]:     ['prepare-call',     ['constant'],           1], //           f -> f frame
  [Op.StrictCall]:      ['strict-call',      [],                    -1], //     f frame -> result; forces the arguments
  [Op.SuperIndex]:      ['super-index',      ['hops'],               0], //           k -> super[k]
  [Op.InSuper]:         ['in-super',         ['hops'],               0], //           k -> k in super
  [Op.Import]:          ['import',           ['import', 'constant'], 0], //           _ -> the file's value
  [Op.Std]:             ['std',              [],                     0], //           _ -> this file's std
  [Op.StdFunction]:     ['std-function',     ['constant'],           0], //           _ -> the builtin, as a value
  [Op.Error]:           ['error',            [],                     0], //     message -> fails
};

export const STACK_EFFECTS = Int8Array.from(Object.values(OPCODES), (opcode) => opcode[2]);
