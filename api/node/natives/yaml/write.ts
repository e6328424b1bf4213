// YAML with the bytes of Go's packages: yaml.v3 for Tanka, and yaml.v2 by way of JSON for kubecfg.

import { describeNumber } from '../../../../vm/values/numbers.ts';
import { wellFormed } from '../../../../vm/values/strings.ts';
import { type Data, type Fields, isFields } from '../data.ts';
import { sortKeys } from './key-order.ts';
import { LINE_BREAK, spell } from './strings.ts';

const LONGEST_PLAIN_KEY_BYTES = 128;
const NO_LIMIT = Number.POSITIVE_INFINITY;

export function writeYaml(value: Data, tool: 'tanka' | 'kubecfg'): string {
  const writer = new Writer(tool === 'tanka');
  writer.write('', value, isFilled(value) ? 0 : writer.step);
  return writer.text;
}

function isFilled(value: Data): value is Data[] | Fields {
  return Array.isArray(value) ? value.length > 0 : isFields(value) && Object.keys(value).length > 0;
}

class Writer {
  text = '';
  readonly step: number;
  private readonly isVersion3: boolean;

  constructor(isVersion3: boolean) {
    this.isVersion3 = isVersion3;
    this.step = isVersion3 ? 4 : 2;
  }

  /** Writes whole lines. The first begins with `lead`, and the others at the column `indent`. */
  write(lead: string, value: Data, indent: number): void {
    if (!isFilled(value)) {
      const start = lead === '' ? '' : `${lead} `;
      const scalar = this.scalar(value, start, indent);
      this.text += start + scalar + (LINE_BREAK.test(scalar.slice(-1)) ? '' : '\n');
      return;
    }
    const margin = (index: number): string => (index === 0 ? lead : '').padEnd(indent);
    if (Array.isArray(value)) {
      for (const [index, item] of value.entries()) this.write(`${margin(index)}-`, item, indent + 2);
    } else {
      const keys = sortKeys(Object.keys(value), this.isVersion3);
      for (const [index, key] of keys.entries()) this.field(margin(index), key, value[key], indent);
    }
  }

  private field(margin: string, key: string, value: Data, indent: number): void {
    const deeper = indent + this.step - (indent % this.step);
    if (LINE_BREAK.test(key) || Buffer.byteLength(key) > LONGEST_PLAIN_KEY_BYTES) {
      this.write(`${margin}?`, key, deeper);
      this.write(`${' '.repeat(indent)}:`, value, deeper);
      return;
    }
    const lead = `${margin}${this.scalar(key, margin, indent, NO_LIMIT)}:`;
    if (isFilled(value)) {
      this.text += `${lead}\n`;
      this.write('', value, Array.isArray(value) && !this.isVersion3 ? indent : deeper);
    } else this.write(lead, value, deeper);
  }

  private scalar(value: Data, before: string, indent: number, width = this.isVersion3 ? NO_LIMIT : 80): string {
    if (typeof value === 'number') return this.number(value);
    if (typeof value !== 'string') return JSON.stringify(value);
    const column = Array.from(before).length;
    return spell(wellFormed(value), { column, indent, width, step: this.step, isVersion3: this.isVersion3 });
  }

  /** For Tanka every number is a float, so a million is `1e+06`. */
  private number(value: number): string {
    if (!Number.isFinite(value)) throw new Error('a number is too large');
    const isInteger = !this.isVersion3 && Number.isInteger(value) && value > -(2 ** 63) && value < 2 ** 64;
    return isInteger ? String(value) : describeNumber(value);
  }
}
