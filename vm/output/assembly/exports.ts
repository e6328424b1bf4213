// What JavaScript sees of the module.

export { TEXT_CAPACITY as textCapacity, tape, text } from './input.ts';
export { scan } from './scanner.ts';
export { escapeText, writeValue } from './writer.ts';
