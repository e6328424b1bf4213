// What a command tells the child in which it starts again: see memory.ts.

export interface Handover {
  readonly parent: number;
  /** The parent has printed so many messages already, and the child will come upon the same. */
  readonly messages: number;
  readonly spentMs: number;
}

export const HANDOVER_VARIABLE = 'BYTESONNET_HANDOVER';

/** Null unless this process is such a child. Programs that it runs in turn are not. */
export const handover: Handover | null = JSON.parse(process.env[HANDOVER_VARIABLE] ?? 'null');
if (handover !== null) delete process.env[HANDOVER_VARIABLE];
