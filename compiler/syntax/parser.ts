// A recursive-descent parser with precedence climbing. It serves evaluation and the source tools alike: fodder is
// attached only when a reader for it is given. Chains of `local`, `assert`, `else if` and binary operators are read
// in loops, so their length costs no stack. Messages and positions are go-jsonnet's.

import { formatLocation, type Source } from '../source.ts';
import { type StaticError, staticError } from '../static-error.ts';
import type * as ast from './ast.ts';
import { resolveEscapes } from './escapes.ts';
import type { Fodder } from './fodder.ts';
import { type FodderReader, Lexer } from './lexer.ts';
import { append, NameStack } from './small-lists.ts';
import { describeKind, Token } from './tokens.ts';

export interface ParsedFile {
  root: ast.Node;
  /** What follows the last token. */
  finalFodder: Fodder;
}

export function parse(source: Source, readFodder: FodderReader | null = null): ParsedFile {
  return new Parser(source, readFodder).parseFile();
}

/** How tightly a binary operator binds; 0 for a run of symbols that is none. */
// biome-ignore format: a row for each precedence
export function precedenceOf(operator: string): number {
  switch (operator) {
    case '+': case '-': return 9;
    case '*': case '/': case '%': return 10;
    case '==': case '!=': return 6;
    case '&&': return 2;
    case '||': return 1;
    case '<': case '<=': case '>': case '>=': case 'in': return 7;
    case '<<': case '>>': return 8;
    case '&': return 5;
    case '^': return 4;
    case '|': return 3;
    default: return 0;
  }
}

const TIGHTEST = 11;

/** How many expressions may stand one inside another. Every pass over a tree has the stack for this many. */
export const MAX_NESTING = 1000;
/** An array that holds only an array, as in `[[[1]]]`, is passed in a loop and is no level. A run may be this long. */
const MAX_BRACKETS = 10_000;

// Shared by all nodes when layout is not kept, and never written to.
const NOTHING: never[] = [];

/** An expression that has been read up to its last part, which reaches as far right as it can. */
type Opening = ast.Local | ast.Assert | ast.Conditional;
const UNREAD = null as unknown as ast.Node;

class Parser {
  private readonly lexer: Lexer;
  private readonly keepsLayout: boolean;
  private readonly fieldNames = new NameStack();
  private readonly localNames = new NameStack();
  private nesting = 0;
  private deepest = 0;

  constructor(source: Source, readFodder: FodderReader | null) {
    this.lexer = new Lexer(source, readFodder);
    this.keepsLayout = readFodder !== null;
  }

  parseFile(): ParsedFile {
    const lexer = this.lexer;
    lexer.advance();
    const root = this.parseExpression(1);
    if (lexer.token !== Token.End) throw this.errorHere(`Did not expect: ${lexer.describe()}`);
    return { root, finalFodder: lexer.fodder };
  }

  /** Reads operators that bind at least as tightly as `lowest`. */
  private parseExpression(lowest: number): ast.Node {
    const lexer = this.lexer;
    const start = lexer.start;
    if (++this.nesting > this.deepest) this.reach(this.nesting);
    let node: ast.Node;
    switch (lexer.token) {
      case Token.Local:
      case Token.Assert:
      case Token.If:
        node = this.parseChain();
        break;
      case Token.Function:
        node = this.parseFunction();
        break;
      case Token.Error:
        node = this.parseError();
        break;
      case Token.Import:
        node = this.parseImport('Import');
        break;
      case Token.ImportStr:
        node = this.parseImport('ImportStr');
        break;
      case Token.ImportBin:
        node = this.parseImport('ImportBin');
        break;
      case Token.Colon:
      case Token.Equals:
      case Token.Operator:
        node = this.parseOperators(this.parseUnary(), start, lowest);
        break;
      default: {
        node = this.parseTerminal();
        if (lexer.token === Token.Comma) break;
        node = this.parsePostfixes(node, start);
        const next = lexer.token as Token;
        if (next > Token.Colon || next === Token.In) node = this.parseOperators(node, start, lowest);
      }
    }
    this.nesting--;
    return node;
  }

  private parseOperators(first: ast.Node, start: number, lowest: number): ast.Node {
    const lexer = this.lexer;
    let left = first;
    // `a in super` ends without an operand that could take up a tighter operator.
    let highest = TIGHTEST;
    while ((lexer.token > Token.Colon && lexer.content !== '::') || lexer.token === Token.In) {
      const operator = lexer.content as ast.BinaryOperator;
      const precedence = precedenceOf(operator);
      if (precedence === 0) throw this.errorHere(`Not a binary operator: ${operator}`);
      if (precedence < lowest || precedence > highest) break;
      highest = precedence;
      const fodder = lexer.advance();
      if (operator === 'in' && this.at(Token.Super)) {
        const superFodder = lexer.advance();
        left = { kind: 'InSuper', start, end: lexer.previousEnd, index: left, binding: null };
        if (this.keepsLayout) left.fodder = { in: fodder, super: superFodder };
      } else {
        const right = this.parseExpression(precedence + 1);
        left = { kind: 'Binary', start, end: right.end, operator, left, right };
        if (this.keepsLayout) left.fodder = { operator: fodder };
      }
    }
    return left;
  }

  private parseUnary(): ast.Node {
    const { start, content: operator } = this.lexer;
    if (operator !== '-' && operator !== '!' && operator !== '+' && operator !== '~') {
      throw this.errorHere(`Not a unary operator: ${operator}`);
    }
    const fodder = this.lexer.advance();
    const operand = this.parseExpression(TIGHTEST);
    const node: ast.Unary = { kind: 'Unary', start, end: operand.end, operator, operand };
    if (this.keepsLayout) node.fodder = { operator: fodder };
    return node;
  }

  private parseTerminal(): ast.Node {
    const lexer = this.lexer;
    const { start, end } = lexer;
    let node: ast.Var | ast.LiteralNumber | ast.LiteralBoolean | ast.LiteralNull | ast.Self | ast.Dollar;
    switch (lexer.token) {
      case Token.Identifier:
        node = { kind: 'Var', start, end, name: lexer.content, binding: null };
        break;
      case Token.Number:
        node = { kind: 'LiteralNumber', start, end, text: lexer.content };
        break;
      case Token.True:
      case Token.False:
        node = { kind: 'LiteralBoolean', start, end, value: lexer.token === Token.True };
        break;
      case Token.Null:
        node = { kind: 'LiteralNull', start, end };
        break;
      case Token.Self:
        node = { kind: 'Self', start, end, binding: null };
        break;
      case Token.Dollar:
        node = { kind: 'Dollar', start, end, binding: null };
        break;
      case Token.String:
        return this.parseString();
      case Token.LeftBrace:
        return this.parseObject();
      case Token.LeftBracket: {
        const open = lexer.advance();
        return this.at(Token.LeftBracket) ? this.parseBrackets(start, open) : this.parseArray(start, open, null);
      }
      case Token.LeftParen:
        return this.parseParens();
      case Token.Super:
        return this.parseSuperIndex();
      case Token.End:
        throw this.errorHere('Unexpected end of file');
      default:
        throw this.errorHere(`Unexpected: ${lexer.describe()} while parsing terminal`);
    }
    const token = lexer.advance();
    if (this.keepsLayout) node.fodder = { token };
    return node;
  }

  private parseString(): ast.LiteralString {
    const lexer = this.lexer;
    const { start, end, style } = lexer;
    const value = lexer.hasEscapes ? resolveEscapes(lexer.content) : lexer.content;
    // go-jsonnet states the location twice.
    if (typeof value !== 'string')
      throw this.errorHere(`${formatLocation(lexer.source.locate(start, end))} ${value.reason}`);
    const node: ast.LiteralString = { kind: 'LiteralString', start, end, value, style };
    const token = lexer.advance();
    if (this.keepsLayout) {
      node.text = lexer.source.text.slice(start, end);
      node.fodder = { token };
    }
    return node;
  }

  private parseParens(): ast.Node {
    const start = this.lexer.start;
    const open = this.lexer.advance();
    const inner = this.parseExpression(1);
    const close = this.expect(Token.RightParen);
    const node: ast.Parens = { kind: 'Parens', start, end: this.lexer.previousEnd, inner };
    if (this.keepsLayout) node.fodder = { open, close };
    return node;
  }

  private parseSuperIndex(): ast.Node {
    const lexer = this.lexer;
    const { start, end } = lexer;
    const keyword = lexer.advance();
    const isDotted = this.at(Token.Dot);
    if (!isDotted && !this.at(Token.LeftBracket)) throw this.error(start, end, 'Expected . or [ after super');
    const open = lexer.advance();
    const index = isDotted ? lexer.content : this.parseExpression(1);
    const close = this.expect(isDotted ? Token.Identifier : Token.RightBracket);
    const node: ast.SuperIndex = { kind: 'SuperIndex', start, end, index, binding: null };
    if (this.keepsLayout) node.fodder = { keyword, open, close };
    return node;
  }

  private parsePostfixes(first: ast.Node, start: number): ast.Node {
    const lexer = this.lexer;
    for (let target = first; ; ) {
      const token = lexer.token;
      if (token === Token.Dot) {
        const open = lexer.advance();
        const index = lexer.content;
        const close = this.expect(Token.Identifier);
        target = { kind: 'Index', start, end: lexer.previousEnd, target, index };
        if (this.keepsLayout) target.fodder = { open, close };
      } else if (token === Token.LeftParen) {
        target = this.parseCall(target, start);
      } else if (token === Token.LeftBrace) {
        if (++this.nesting > this.deepest) this.reach(this.nesting);
        const right = this.parseObject();
        this.nesting--;
        target = { kind: 'ApplyBrace', start, end: right.end, left: target, right };
      } else if (token === Token.LeftBracket) {
        target = this.parseIndexOrSlice(target, start);
      } else return target;
    }
  }

  private parseCall(target: ast.Node, start: number): ast.Node {
    const lexer = this.lexer;
    const open = lexer.advance();
    const commas: Fodder[] = this.newList();
    let positional: ast.Node[] = this.newList();
    let named: ast.NamedArgument[] = this.newList();
    for (let separated = true; lexer.token !== Token.RightParen; separated = this.skipComma(commas)) {
      if (!separated) throw this.errorHere(`Expected a comma before next function argument, got ${lexer.describe()}`);
      const { start: firstStart, end: firstEnd } = lexer;
      // Whether a leading word is a variable or an argument's name shows only in the token after it.
      const word = lexer.token === Token.Identifier ? (this.parseTerminal() as ast.Var) : null;
      if (word !== null && this.at(Token.Equals)) {
        named = append(named, this.parseNamedArgument(word));
        continue;
      }
      if (word === null) positional = append(positional, this.parseExpression(1));
      else {
        if (++this.nesting > this.deepest) this.reach(this.nesting);
        positional = append(positional, this.parseOperators(this.parsePostfixes(word, firstStart), firstStart, 1));
        this.nesting--;
      }
      if (named.length > 0) {
        throw this.error(firstStart, firstEnd, 'Positional argument after a named argument is not allowed');
      }
    }
    const end = lexer.end;
    const close = lexer.advance();
    const tailStrict = this.at(Token.TailStrict);
    const tailFodder = tailStrict ? lexer.advance() : null;
    const node: ast.Apply = { kind: 'Apply', start, end, target, positional, named, tailStrict };
    if (this.keepsLayout) node.fodder = { open, commas, close, tailStrict: tailFodder ?? [] };
    return node;
  }

  private parseNamedArgument(word: ast.Var): ast.NamedArgument {
    const equals = this.lexer.advance();
    const value = this.parseExpression(1);
    const node: ast.NamedArgument = {
      kind: 'NamedArgument',
      start: word.start,
      end: value.end,
      name: word.name,
      value,
    };
    if (word.fodder !== undefined) node.fodder = { name: word.fodder.token, equals };
    return node;
  }

  private parseIndexOrSlice(target: ast.Node, start: number): ast.Node {
    const lexer = this.lexer;
    const open = lexer.advance();
    const parts: (ast.Node | null)[] = [null, null, null];
    const colons: Fodder[] = this.newList();
    let part = 0;
    while (lexer.token !== Token.RightBracket) {
      // go-jsonnet looks at a token's content here and not at its kind, so the string ':' is a colon too.
      const mayBeColons = lexer.token >= Token.Colon || lexer.token === Token.String;
      if (mayBeColons && (lexer.content === ':' || lexer.content === '::')) {
        if (this.keepsLayout) colons[part] = lexer.fodder;
        part += lexer.content.length;
        if (part > 2) throw this.errorHere('Invalid slice: too many colons');
        lexer.advance();
      } else if (parts[part] === null) parts[part] = this.parseExpression(1);
      else throw this.unexpected(Token.RightBracket);
    }
    if (part === 0 && parts[0] === null) throw this.errorHere('ast.Index requires an expression');
    const end = lexer.end;
    const close = lexer.advance();
    if (part === 0) {
      const index: ast.Index = { kind: 'Index', start, end, target, index: parts[0] as ast.Node };
      if (this.keepsLayout) index.fodder = { open, close };
      return index;
    }
    const slice: ast.Slice = { kind: 'Slice', start, end, target, from: parts[0], to: parts[1], step: parts[2] };
    if (this.keepsLayout) slice.fodder = { open, toColon: colons[0] ?? [], stepColon: colons[1] ?? [], close };
    return slice;
  }

  /** Reads a run of opening brackets, and then their arrays from the inside out. The first has been passed. */
  private parseBrackets(firstStart: number, firstOpen: Fodder): ast.Node {
    const { lexer, deepest } = this;
    const starts = [firstStart];
    const opens = [firstOpen];
    while (lexer.token === Token.LeftBracket) {
      if (starts.push(lexer.start) > MAX_BRACKETS)
        throw this.errorHere(`Arrays are nested more than ${MAX_BRACKETS} deep`);
      opens.push(lexer.advance());
    }
    this.deepest = this.nesting;
    let array = this.parseArray(starts.pop() as number, opens.pop() as Fodder, null);
    while (starts.length > 0) {
      const inner = array;
      const innerDepth = this.deepest;
      this.nesting++;
      const first = this.parseOperators(this.parsePostfixes(inner, inner.start), inner.start, 1);
      this.nesting--;
      array = this.parseArray(starts.pop() as number, opens.pop() as Fodder, first);
      // Only now does it show whether all that was inside stood a level deeper.
      const isLevel = array.kind !== 'Array' || array.elements.length > 1 || first !== inner;
      if (isLevel && innerDepth === this.deepest) this.reach(innerDepth + 1, inner.start);
    }
    this.deepest = Math.max(this.deepest, deepest);
    return array;
  }

  /** Reads on from the opening bracket, or from the end of the first element if that has been read. */
  private parseArray(start: number, open: Fodder, first: ast.Node | null): ast.Node {
    const lexer = this.lexer;
    const commas: Fodder[] = this.newList();
    let elements: ast.Node[] = first === null ? this.newList() : [first];
    let clauses: ast.Clause[] | null = null;
    for (
      let separated = first === null || this.skipComma(commas);
      lexer.token !== Token.RightBracket;
      separated = this.skipComma(commas)
    ) {
      if (lexer.token === Token.For && elements.length === 1) clauses = this.parseClauses(Token.RightBracket);
      else if (separated) elements = append(elements, this.parseExpression(1));
      else throw this.errorHere('Expected a comma before next array element');
    }
    const end = lexer.end;
    const close = lexer.advance();
    const node: ast.Node =
      clauses === null
        ? { kind: 'Array', start, end, elements }
        : { kind: 'ArrayComp', start, end, body: elements[0], clauses };
    if (this.keepsLayout) node.fodder = { open, commas, close };
    return node;
  }

  /** Reads from a `for` up to the closing token. */
  private parseClauses(closer: Token): ast.Clause[] {
    const lexer = this.lexer;
    const clauses: ast.Clause[] = [];
    while (lexer.token !== closer) {
      const start = lexer.start;
      let clause: ast.Clause;
      if (lexer.token === Token.For) {
        const keyword = lexer.advance();
        const name = lexer.content;
        const nameFodder = this.expect(Token.Identifier);
        const inFodder = this.expect(Token.In);
        const array = this.parseExpression(1);
        clause = { kind: 'ForSpec', start, end: array.end, name, array, layout: null };
        if (this.keepsLayout) clause.fodder = { keyword, name: nameFodder, in: inFodder };
      } else if (lexer.token === Token.If) {
        const keyword = lexer.advance();
        const condition = this.parseExpression(1);
        clause = { kind: 'IfSpec', start, end: condition.end, condition };
        if (this.keepsLayout) clause.fodder = { keyword };
      } else {
        throw this.errorHere(`Expected for, if or ${describeKind(closer)} after for clause, got: ${lexer.describe()}`);
      }
      clauses.push(clause);
    }
    return clauses;
  }

  private parseObject(): ast.Node {
    const lexer = this.lexer;
    const start = lexer.start;
    const open = lexer.advance();
    const commas: Fodder[] = this.newList();
    let members: ast.Member[] = this.newList();
    const firstField = this.fieldNames.size;
    const firstLocal = this.localNames.size;
    let clauses: ast.Clause[] | null = null;
    for (let separated = true; lexer.token !== Token.RightBrace; separated = this.skipComma(commas)) {
      const token = lexer.token;
      if (token === Token.For) {
        this.checkComprehension(members);
        clauses = this.parseClauses(Token.RightBrace);
      } else if (!separated) {
        throw this.errorHere('Expected a comma before next field');
      } else if (token === Token.Identifier || token === Token.String || token === Token.LeftBracket) {
        members = append(members, this.parseField(firstField));
      } else if (token === Token.Local) {
        members = append(members, this.parseBind(lexer.advance(), firstLocal));
      } else if (token === Token.Assert) {
        members = append(members, this.parseAssertion());
      } else throw this.errorHere(`Unexpected: ${lexer.describe()} while parsing field definition`);
    }
    this.fieldNames.size = firstField;
    this.localNames.size = firstLocal;
    const end = lexer.end;
    const close = lexer.advance();
    const node: ast.Node =
      clauses === null
        ? { kind: 'Object', start, end, members, layout: null }
        : { kind: 'ObjectComp', start, end, members, clauses, layout: null };
    if (this.keepsLayout) node.fodder = { open, commas, close };
    return node;
  }

  private checkComprehension(members: ast.Member[]): void {
    const fields = members.filter((member) => member.kind === 'ObjectField');
    if (members.some((member) => member.kind === 'ObjectAssert')) {
      throw this.errorHere('Object comprehension cannot have asserts');
    }
    if (fields.length !== 1) throw this.errorHere('Object comprehension can only have one field');
    if (fields[0].visibility !== 'inherit') throw this.errorHere('Object comprehensions cannot have hidden fields');
    if (!fields[0].computed) throw this.errorHere('Object comprehensions can only have [e] fields');
  }

  private parseField(firstName: number): ast.ObjectField {
    const lexer = this.lexer;
    const { start, end: nameEnd, token } = lexer;
    const computed = token === Token.LeftBracket;
    const written = computed ? '[' : lexer.content;
    let key: ast.Node | string = written;
    let open: Fodder | null = null;
    let close: Fodder | null = null;
    if (token === Token.String) key = this.parseString();
    else open = lexer.advance();
    if (computed) {
      key = this.parseExpression(1);
      close = this.expect(Token.RightBracket);
    }
    const method = this.at(Token.LeftParen) ? this.parseParameters(start, 'method parameter') : null;

    let visibility: ast.Visibility = 'inherit';
    let plusSuper = false;
    if (lexer.token !== Token.Colon) {
      if (lexer.token < Token.Colon) throw this.unexpected(Token.Operator);
      plusSuper = lexer.content[0] === '+';
      const colons = plusSuper ? lexer.content.slice(1) : lexer.content;
      if (colons === '::') visibility = 'hidden';
      else if (colons === ':::') visibility = 'visible';
      else if (colons !== ':') throw this.errorHere(`Expected one of :, ::, :::, +:, +::, +:::, got: ${lexer.content}`);
    }
    const operator = lexer.advance();
    if (plusSuper && method !== null)
      throw this.error(start, nameEnd, `Cannot use +: syntax sugar in a method: ${written}`);
    if (!computed && !this.fieldNames.add(written, firstName))
      throw this.error(start, nameEnd, `Duplicate field: ${written}`);

    const value = this.parseValue(method);
    const field: ast.ObjectField = {
      kind: 'ObjectField',
      start,
      end: value.end,
      key,
      computed,
      visibility,
      plusSuper,
      method: method !== null,
      value,
      bound: false,
    };
    if (this.keepsLayout) field.fodder = { open: open ?? [], close: close ?? [], operator };
    return field;
  }

  private parseAssertion(): ast.ObjectAssert {
    const lexer = this.lexer;
    const start = lexer.start;
    const keyword = lexer.advance();
    const condition = this.parseExpression(1);
    const colon = this.at(Token.Colon) ? lexer.advance() : null;
    const message = colon === null ? null : this.parseExpression(1);
    const node: ast.ObjectAssert = { kind: 'ObjectAssert', start, end: (message ?? condition).end, condition, message };
    if (this.keepsLayout) node.fodder = { keyword, colon: colon ?? [] };
    return node;
  }

  private parseBind(keyword: Fodder | null, firstName: number): ast.LocalBind {
    const lexer = this.lexer;
    const { start, end: nameEnd, content: name } = lexer;
    const nameFodder = this.expect(Token.Identifier);
    if (!this.localNames.add(name, firstName)) throw this.error(start, nameEnd, `Duplicate local var: ${name}`);
    const method = this.at(Token.LeftParen) ? this.parseParameters(start, 'function parameter') : null;
    if (!this.at(Token.Equals)) throw this.errorHere(`Expected operator = but got ${lexer.describe()}`);
    const equals = lexer.advance();
    const value = this.parseValue(method);
    const bind: ast.LocalBind = {
      kind: 'LocalBind',
      start,
      end: value.end,
      name,
      value,
      method: method !== null,
      binding: null,
    };
    if (this.keepsLayout) bind.fodder = { keyword: keyword ?? [], name: nameFodder, equals };
    return bind;
  }

  /** Reads an expression, as the body of `head` if there is one. */
  private parseValue(head: ast.FunctionLiteral | null): ast.Node {
    const body = this.parseExpression(1);
    if (head === null) return body;
    head.body = body;
    head.end = body.end;
    return head;
  }

  private parseFunction(): ast.Node {
    const lexer = this.lexer;
    const start = lexer.start;
    const keyword = lexer.advance();
    if (lexer.token !== Token.LeftParen) throw this.errorHere(`Expected ( but got ${lexer.describe()}`);
    const head = this.parseParameters(start, 'function parameter');
    if (head.fodder !== undefined) head.fodder.keyword = keyword;
    return this.parseValue(head);
  }

  /** Reads a parameter list into a function that still lacks its body. */
  private parseParameters(start: number, what: string): ast.FunctionLiteral {
    const lexer = this.lexer;
    const open = lexer.advance();
    const commas: Fodder[] = this.newList();
    let parameters: ast.Parameter[] = this.newList();
    for (let separated = true; lexer.token !== Token.RightParen; separated = this.skipComma(commas)) {
      if (!separated) throw this.errorHere(`Expected a comma before next ${what}, got ${lexer.describe()}`);
      if (lexer.token !== Token.Identifier) throw this.unexpected(Token.Identifier, ' while parsing parameter');
      const { start, end, content: name } = lexer;
      const nameFodder = lexer.advance();
      const equals = this.at(Token.Equals) ? lexer.advance() : null;
      const value = equals === null ? null : this.parseExpression(1);
      const parameter: ast.Parameter = { kind: 'Parameter', start, end: value?.end ?? end, name, default: value };
      if (this.keepsLayout) parameter.fodder = { name: nameFodder, equals: equals ?? [] };
      parameters = append(parameters, parameter);
    }
    const close = lexer.advance();
    const node: ast.FunctionLiteral = { kind: 'Function', start, end: start, parameters, body: UNREAD, layout: null };
    if (this.keepsLayout) node.fodder = { keyword: [], open, commas, close };
    return node;
  }

  private parseError(): ast.Node {
    const start = this.lexer.start;
    const keyword = this.lexer.advance();
    const message = this.parseExpression(1);
    const node: ast.ErrorExpression = { kind: 'Error', start, end: message.end, message };
    if (this.keepsLayout) node.fodder = { keyword };
    return node;
  }

  private parseImport(kind: ast.Import['kind']): ast.Node {
    const start = this.lexer.start;
    const keyword = this.lexer.advance();
    const file = this.parseExpression(1);
    if (file.kind !== 'LiteralString') throw this.error(file.start, file.end, 'Computed imports are not allowed');
    if (file.style === 'block') throw this.error(file.start, file.end, 'Block string literals not allowed in imports');
    const node: ast.Import = { kind, start, end: file.end, file };
    if (this.keepsLayout) node.fodder = { keyword };
    return node;
  }

  /** Reads a run of `local ...;`, `assert ...;` and `if ... else`, then the expression that completes them all. */
  private parseChain(): ast.Node {
    const openings: Opening[] = [];
    let last: ast.Node | null = null;
    while (last === null) {
      const token = this.lexer.token;
      if (token === Token.Local) openings.push(this.openLocal());
      else if (token === Token.Assert) openings.push(this.openAssert());
      else if (token !== Token.If) last = this.parseExpression(1);
      else {
        const conditional = this.openConditional();
        if (this.at(Token.Else)) {
          const fodder = this.lexer.advance();
          if (conditional.fodder !== undefined) conditional.fodder.elseKeyword = fodder;
          openings.push(conditional);
        } else last = conditional;
      }
    }
    for (let index = openings.length - 1; index >= 0; index--) {
      const opening = openings[index];
      if (opening.kind === 'Local') opening.body = last;
      else if (opening.kind === 'Assert') opening.rest = last;
      else opening.alternative = last;
      opening.end = last.end;
      last = opening;
    }
    return last;
  }

  private openLocal(): ast.Local {
    const lexer = this.lexer;
    const start = lexer.start;
    const keyword = lexer.advance();
    const commas: Fodder[] = this.newList();
    const firstName = this.localNames.size;
    const binds = [this.parseBind(null, firstName)];
    while (this.skipComma(commas)) binds.push(this.parseBind(null, firstName));
    this.localNames.size = firstName;
    if (lexer.token !== Token.Semicolon) throw this.errorHere(`Expected , or ; but got ${lexer.describe()}`);
    const semicolon = lexer.advance();
    const node: ast.Local = { kind: 'Local', start, end: start, binds, body: UNREAD };
    if (this.keepsLayout) node.fodder = { keyword, commas, semicolon };
    return node;
  }

  private openAssert(): ast.Assert {
    const { start, condition, message, fodder } = this.parseAssertion();
    const semicolon = this.expect(Token.Semicolon);
    const node: ast.Assert = { kind: 'Assert', start, end: start, condition, message, rest: UNREAD };
    if (fodder !== undefined) node.fodder = { ...fodder, semicolon };
    return node;
  }

  private openConditional(): ast.Conditional {
    const start = this.lexer.start;
    const keyword = this.lexer.advance();
    const condition = this.parseExpression(1);
    const thenKeyword = this.expect(Token.Then);
    const consequent = this.parseExpression(1);
    const end = consequent.end;
    const node: ast.Conditional = { kind: 'Conditional', start, end, condition, consequent, alternative: null };
    if (this.keepsLayout) node.fodder = { keyword, thenKeyword, elseKeyword: [] };
    return node;
  }

  private at(token: Token): boolean {
    return this.lexer.token === token;
  }

  private expect(token: Token): Fodder {
    if (this.lexer.token !== token) throw this.unexpected(token);
    return this.lexer.advance();
  }

  /** An empty list for `append`, or for fodder. */
  private newList(): never[] {
    return this.keepsLayout ? [] : NOTHING;
  }

  private skipComma(commas: Fodder[]): boolean {
    if (this.lexer.token !== Token.Comma) return false;
    const fodder = this.lexer.advance();
    if (this.keepsLayout) commas.push(fodder);
    return true;
  }

  private unexpected(wanted: Token, context = ''): StaticError {
    return this.errorHere(`Expected token ${describeKind(wanted)} but got ${this.lexer.describe()}${context}`);
  }

  private reach(nesting: number, at: number = this.lexer.start): void {
    if (nesting > MAX_NESTING) throw this.error(at, at, `Expressions are nested more than ${MAX_NESTING} deep`);
    this.deepest = nesting;
  }

  private errorHere(reason: string): StaticError {
    return this.error(this.lexer.start, this.lexer.end, reason);
  }

  private error(start: number, end: number, reason: string): StaticError {
    // go-jsonnet lexes a whole file before it parses, so a lexical error further on comes first.
    while (this.lexer.token !== Token.End) this.lexer.advance();
    return staticError(this.lexer.source, start, end, reason);
  }
}
