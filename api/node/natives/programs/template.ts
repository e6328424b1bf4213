// The part of Go's text/template that names are made with: fields, literals, calls, pipelines, `if` and `with`.

import type { Data } from '../data.ts';
import { FUNCTIONS, isTrue, member, type Operand, show } from './template-functions.ts';

/** Takes the values of `.` and `$`. */
type Expression<Result = Operand> = (dot: Operand, root: Data) => Result;

const STRING = /"(?:[^"\\]|\\.)*"|`[^`]*`/.source;
const ACTION = new RegExp(String.raw`\{\{(-\s)?(/\*.*?\*/|(?:${STRING}|[^"\x60])*?)(\s-)?\}\}`, 'gs');
const TOKEN = new RegExp(String.raw`${STRING}|[|()]|[^\s|()]+`, 'g');
/** Among the tokens, text comes after this one. */
const TEXT = '}}text';
const CLOSE = '}}';

export function compileTemplate(source: string): (data: Data) => string {
  const parser = new Parser(tokenize(source));
  const body = parser.body();
  parser.expect(undefined);
  return (data) => body(data, data);
}

function tokenize(source: string): string[] {
  const tokens: string[] = [];
  let end = 0;
  let trimsNext = false;
  const addText = (upTo: number, trimsEnd: boolean): void => {
    const text = trimsNext ? source.slice(end, upTo).trimStart() : source.slice(end, upTo);
    if (text.includes('{{')) throw new Error('an action is not closed');
    tokens.push(TEXT, trimsEnd ? text.trimEnd() : text);
  };
  for (const { 0: whole, 1: before, 2: action, 3: after, index } of source.matchAll(ACTION)) {
    addText(index, before !== undefined);
    if (!action.startsWith('/*')) tokens.push(...(action.match(TOKEN) ?? []), CLOSE);
    end = index + whole.length;
    trimsNext = after !== undefined;
  }
  addText(source.length, false);
  return tokens;
}

class Parser {
  private readonly tokens: string[];

  constructor(tokens: string[]) {
    this.tokens = tokens;
  }

  expect(token: string | undefined): void {
    if (this.accept(token)) return;
    throw new Error(this.tokens.length === 0 ? `${token} is missing` : `unexpected ${this.tokens[0]}`);
  }

  body(): Expression<string> {
    const parts: Expression<string>[] = [];
    while (![undefined, 'else', 'end'].includes(this.tokens[0])) parts.push(this.part());
    return (dot, root) => parts.map((part) => part(dot, root)).join('');
  }

  private accept(token: string | undefined): boolean {
    const isNext = this.tokens[0] === token;
    if (isNext) this.tokens.shift();
    return isNext;
  }

  private part(): Expression<string> {
    if (this.accept(TEXT)) {
      const text = this.tokens.shift() as string;
      return () => text;
    }
    if (this.tokens[0] === 'if' || this.tokens[0] === 'with') return this.choice();
    const value = this.pipeline(CLOSE);
    return (dot, root) => show(value(dot, root) ?? '<no value>');
  }

  private choice(): Expression<string> {
    const movesDot = this.tokens.shift() === 'with';
    const condition = this.pipeline(CLOSE);
    const taken = this.body();
    const otherwise = this.alternative();
    return (dot, root) => {
      const value = condition(dot, root);
      return isTrue(value) ? taken(movesDot ? value : dot, root) : otherwise(dot, root);
    };
  }

  private alternative(): Expression<string> {
    if (this.accept('else') && !this.accept(CLOSE)) return this.choice();
    const body = this.body();
    this.expect('end');
    this.expect(CLOSE);
    return body;
  }

  /** Each command's value is the last argument of the next. */
  private pipeline(closer: string): Expression {
    let value = Object.hasOwn(FUNCTIONS, this.tokens[0]) ? this.call([]) : this.operand();
    while (this.accept('|')) value = this.call([value]);
    this.expect(closer);
    return value;
  }

  private call(piped: Expression[]): Expression {
    const name = this.tokens.shift() as string;
    if (!Object.hasOwn(FUNCTIONS, name)) throw unsupported(name);
    const operands: Expression[] = [];
    while (!['|', ')', CLOSE].includes(this.tokens[0])) operands.push(this.operand());
    return (dot, root) => {
      const values = [...operands, ...piped].map((operand) => operand(dot, root));
      try {
        return FUNCTIONS[name](...values);
      } catch (cause) {
        throw new Error(`${name}: ${(cause as Error).message}`, { cause });
      }
    };
  }

  private operand(): Expression {
    if (this.accept('(')) return this.pipeline(')');
    const token = this.tokens.shift() as string;
    if (/^(?:\.|\$|\$?(?:\.\w+)+)$/.test(token)) {
      const names: Operand[] = token.match(/\w+/g) ?? [];
      return (dot, root) => names.reduce<Operand>(member, token[0] === '$' ? root : dot);
    }
    if (!/^(?:["`]|-?\d+$|true$|false$)/.test(token)) throw unsupported(token);
    const literal: Data = token[0] === '`' ? token.slice(1, -1) : JSON.parse(token);
    return () => literal;
  }
}

function unsupported(token: string): Error {
  if (token === CLOSE) return new Error('a value is missing');
  return new Error(`${token} is not supported. There are fields, if, with, ${Object.keys(FUNCTIONS).join(', ')}`);
}
