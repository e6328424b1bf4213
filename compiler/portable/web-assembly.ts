/** The little that is needed of the host. Node's types leave it out. */
declare const WebAssembly: {
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (module: object, imports: object) => { readonly exports: unknown };
};

/** `binary` is in base 64. Returns the exports, or throws where WebAssembly is missing or refused. */
export function instantiate<Exports>(binary: string, imports: object): Exports {
  // Node 20 has `atob` too, but in slow JavaScript.
  const bytes =
    typeof Buffer === 'function'
      ? Buffer.from(binary, 'base64')
      : Uint8Array.from(atob(binary), (byte) => byte.charCodeAt(0));
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports as Exports;
}
