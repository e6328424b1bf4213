/** The little that is needed of the host. Node's types leave it out. */
declare const WebAssembly: {
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Memory: new (pages: { initial: number; maximum: number }) => { readonly buffer: ArrayBuffer };
  readonly Instance: new (module: object, imports: object) => { readonly exports: unknown };
};

export interface Instance<Exports> {
  readonly exports: Exports;
  readonly buffer: ArrayBuffer;
}

const modules = new Map<string, object>();

/**
 * `binary` is in base 64, and a page is 64 KiB. Throws where WebAssembly is missing or refused.
 *
 * The memory never grows: that would detach its buffer, and V8 would drop all optimised code that reads a typed array.
 * Nor should it be large without need: V8 counts untouched pages too, and a few MiB bring on a full collection.
 */
export function instantiate<Exports>(binary: string, pages: number, imports: object): Instance<Exports> {
  if (!modules.has(binary)) modules.set(binary, new WebAssembly.Module(decode(binary)));
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(modules.get(binary) as object, { ...imports, env: { memory } });
  return { exports: exports as Exports, buffer: memory.buffer };
}

function decode(binary: string): Uint8Array {
  // Node 20 has `atob` too, but in slow JavaScript.
  if (typeof Buffer === 'function') return Buffer.from(binary, 'base64');
  return Uint8Array.from(atob(binary), (byte) => byte.charCodeAt(0));
}
