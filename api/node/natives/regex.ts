// Regular expressions with Go's syntax and replacements, in time linear in the text.

import { RE2JS } from 're2js';

const REFERENCE = /\$(?:\$|\{([\p{L}\p{Nd}_]+)\}|([\p{L}\p{Nd}_]+))/gu;
/** Quoted text, an escape and a class are matched only to be passed over. */
const GROUP_NAME = /\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]?|\(\?P?<(\w+)>/gs;
const REPEAT = '__repeated';
const MOST_COMPILED = 256;

const compiled = new Map<string, RE2JS>();

export function compile(pattern: string): RE2JS {
  let regex = compiled.get(pattern);
  if (regex === undefined) {
    if (compiled.size === MOST_COMPILED) compiled.clear();
    regex = RE2JS.compile(withDistinctNames(pattern));
    compiled.set(pattern, regex);
  }
  return regex;
}

/** Go lets groups share a name, and re2js does not. */
function withDistinctNames(pattern: string): string {
  const seen = new Set<string>();
  return pattern.replace(GROUP_NAME, (whole, name: string | undefined, at: number) => {
    if (name === undefined) return whole;
    if (seen.has(name)) return `(?P<${name}${REPEAT}${at}>`;
    seen.add(name);
    return whole;
  });
}

export function matches(pattern: string, text: string): boolean {
  return compile(pattern).test(text);
}

/** A reference takes the longest name it can, so `$1x` is the group `1x`. An unknown group gives nothing. */
export function substitute(pattern: string, text: string, replacement: string): string {
  const regex = compile(pattern);
  const names = Object.entries(regex.namedGroups());
  const matcher = regex.matcher(text);
  const expand = (_reference: string, braced?: string, bare?: string): string => {
    const name = braced ?? bare;
    if (name === undefined) return '$';
    if (/^(?:0|[1-9]\d*)$/.test(name)) return (Number(name) <= regex.groupCount() && matcher.group(Number(name))) || '';
    const namesakes = names.filter(([other]) => other === name || other.startsWith(name + REPEAT));
    return namesakes.map(([, group]) => matcher.group(group)).find((found) => found !== null) ?? '';
  };
  let result = '';
  let end = -1;
  while (matcher.find()) {
    // Unlike JavaScript, Go takes no empty match right after another match.
    if (matcher.end() === end) continue;
    result += text.slice(Math.max(end, 0), matcher.start()) + replacement.replace(REFERENCE, expand);
    end = matcher.end();
  }
  return result + text.slice(Math.max(end, 0));
}
