/** The version of bytesonnet. A test keeps it equal to the package's. */
export const version: string = '0.1.0';

/** The version of go-jsonnet whose output it reproduces. */
export const JSONNET_VERSION = 'v0.22.0';
