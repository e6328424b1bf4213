// Bazel's JSON worker protocol. Messages follow each other with any space between and within them, or none.

import { UsageError } from '../../system/system-error.ts';

export interface WorkRequest {
  readonly arguments: readonly string[];
  readonly inputs: readonly { readonly path: string; readonly digest?: string }[];
  readonly requestId: number;
  readonly cancel: boolean;
}

export interface WorkResponse {
  readonly exitCode: number;
  readonly output: string;
}

const [QUOTE, BACKSLASH, OPEN, CLOSE, SPACE] = Buffer.from('"\\{} ');

const malformed = (reason: string): UsageError => new UsageError(`ERROR: reading a work request: ${reason}`);

/** Each request is yielded as soon as it is whole. */
export async function* readRequests(input: AsyncIterable<Buffer>): AsyncGenerator<WorkRequest> {
  let parts: Buffer[] = [];
  let depth = 0;
  let inString = false;
  let isEscaped = false;
  for await (const chunk of input) {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (inString) {
        inString = isEscaped || byte !== QUOTE;
        isEscaped = !isEscaped && byte === BACKSLASH;
      } else if (byte === OPEN) depth++;
      else if (depth === 0) {
        if (byte > SPACE) throw malformed('it is not JSON. The action needs "requires-worker-protocol": "json".');
      } else if (byte === QUOTE) inString = true;
      else if (byte === CLOSE && --depth === 0) {
        yield decode(Buffer.concat([...parts, chunk.subarray(start, at + 1)]).toString());
        parts = [];
        start = at + 1;
      }
    }
    parts.push(chunk.subarray(start));
  }
  if (depth > 0) throw malformed('the input ends in the middle of it');
}

/** A field that has its default value may be left out, or null. */
function decode(text: string): WorkRequest {
  let message: Partial<WorkRequest>;
  try {
    message = JSON.parse(text);
  } catch (error) {
    throw malformed((error as Error).message);
  }
  const words = message.arguments ?? [];
  const inputs = message.inputs ?? [];
  if (!Array.isArray(words) || words.some((word) => typeof word !== 'string')) {
    throw malformed('"arguments" is not a list of strings');
  }
  if (!Array.isArray(inputs) || inputs.some((input) => typeof input?.path !== 'string')) {
    throw malformed('"inputs" is not a list of { path, digest }');
  }
  return { arguments: words, inputs, requestId: message.requestId ?? 0, cancel: message.cancel ?? false };
}

export function encodeResponse({ exitCode, output }: WorkResponse, requestId: number): Buffer {
  return Buffer.from(`${JSON.stringify({ exitCode, output, requestId })}\n`);
}
