import { describeBlock } from '../compiler/bytecode/block.ts';
import { formatLocation, type Location } from '../compiler/source.ts';
import { StaticError } from '../compiler/static-error.ts';
import { asFailure, type TraceEntry } from '../vm/failure.ts';

export { StaticError };

/** One line of a Jsonnet stack trace. */
export interface StackFrame {
  /** What was running, such as `function <merge>`; or, without a location, a note such as `Field "spec"`. */
  readonly name: string;
  readonly location: Location | null;
}

/** A failure while a program ran. `cause` holds what a native function or an importer threw. */
export class RuntimeError extends Error {
  override readonly name = 'RuntimeError';
  /** Innermost first. */
  readonly frames: readonly StackFrame[];

  constructor(message: string, frames: readonly StackFrame[], options?: ErrorOptions) {
    super(message, options);
    this.frames = frames;
  }
}

/** What a caller of the library is to see of something that the VM threw. */
export function publicError(thrown: unknown): unknown {
  const failure = asFailure(thrown);
  if (failure === null) return thrown;
  const { message, trace, cause } = failure;
  return new RuntimeError(message, trace.flatMap(frameOf), cause === undefined ? undefined : { cause });
}

/** The VM's own adapters have no place in the user's files, and are left out. */
function frameOf(entry: TraceEntry): StackFrame[] {
  if (typeof entry === 'string') return [{ name: entry, location: null }];
  const { block, address } = entry;
  if (block.node === null) return [];
  const { start, end } = block.unit.spanAt(address) ?? block.node;
  return [{ name: describeBlock(block), location: block.unit.source.locate(start, end) }];
}

export interface FormatErrorOptions {
  /** Use ANSI colours. Off by default. */
  color?: boolean;
  /** The most frames to show; the middle of a longer trace is left out. 0 shows all. The default is 20. */
  maxTrace?: number;
}

/** An error as the commands print it. The first line is go-jsonnet's. */
export function formatError(error: unknown, { color = false, maxTrace = 20 }: FormatErrorOptions = {}): string {
  const red = (text: string): string => (color ? `\x1b[31m${text}\x1b[0m` : text);
  if (error instanceof StaticError) {
    return error.excerpt === '' ? `${red(error.message)}\n` : `${red(error.message)}\n\n${error.excerpt}\n\n`;
  }
  if (!(error instanceof RuntimeError)) return `${red(error instanceof Error ? error.message : String(error))}\n`;

  const { frames } = error;
  const line = ({ name, location }: StackFrame): string =>
    location === null ? `\t${name}\t\n` : `\t${formatLocation(location)}\t${name}\n`;
  const inner = Math.floor(maxTrace / 2);
  const lines =
    maxTrace === 0 || frames.length <= maxTrace
      ? frames.map(line)
      : [...frames.slice(0, inner).map(line), '\t...\n', ...frames.slice(inner - maxTrace).map(line)];
  return `${red(`RUNTIME ERROR: ${error.message}`)}\n${lines.join('')}`;
}
