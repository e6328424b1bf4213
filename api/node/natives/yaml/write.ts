// YAML with the bytes of Go's packages: yaml.v3 for Tanka, and yaml.v2 by way of JSON for kubecfg.

import { describeNumber } from '../../../../vm/values/numbers.ts';
import { wellFormed } from '../../../../vm/values/strings.ts';
import { Emitter, UNFOLDED } from '../../../go-yaml/emitter.ts';
import { compareKeys } from '../../../go-yaml/key-order.ts';
import { type Data, isFields } from '../data.ts';

export function writeYaml(root: Data, tool: 'tanka' | 'kubecfg'): string {
  const isVersion3 = tool === 'tanka';
  let yaml = '';
  const text = (piece: string, spaces: number): void => {
    yaml += piece + ' '.repeat(spaces);
  };
  const emitter = new Emitter({ isVersion3, width: isVersion3 ? UNFOLDED : 80 }, { text });
  const write = (value: Data, outer: number): void => {
    const members = membersOf(value, isVersion3);
    if (members.length > 0) {
      const margin = emitter.open(Array.isArray(value), outer);
      for (const [index, [key, member]] of members.entries()) {
        emitter.member(key, margin, index === 0);
        write(member, margin);
      }
    } else if (typeof value === 'string') emitter.string(wellFormed(value));
    else emitter.scalar(typeof value === 'number' ? numberOf(value, isVersion3) : JSON.stringify(value));
  };
  write(root, 0);
  return emitter.hasEndedLine ? yaml : `${yaml}\n`;
}

function membersOf(value: Data, isVersion3: boolean): [key: string | null, value: Data][] {
  if (Array.isArray(value)) return value.map((element) => [null, element]);
  if (!isFields(value)) return [];
  const keys = Object.keys(value).sort((left, right) => compareKeys(left, right, isVersion3));
  return keys.map((key) => [wellFormed(key), value[key]]);
}

/** For Tanka every number is a float, so a million is `1e+06`. */
function numberOf(value: number, isVersion3: boolean): string {
  if (!Number.isFinite(value)) throw new Error('a number is too large');
  const isInteger = !isVersion3 && Number.isInteger(value) && value > -(2 ** 63) && value < 2 ** 64;
  return isInteger ? String(value) : describeNumber(value);
}
