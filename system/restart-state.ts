// What a command tells the child in which it starts again: see restart.ts.

export interface RestartState {
  readonly parent: number;
  /** The parent has printed so many messages already, and the child will come upon the same. */
  readonly messages: number;
  readonly spentMs: number;
  /** The memory that the parent keeps while it waits. */
  readonly heldBytes: number;
  /** The child's descriptor for the user's standard error. */
  readonly standardError: number;
}

export const RESTART_VARIABLE = 'BYTESONNET_RESTART';

/** Null unless this process is such a child. Programs that it runs in turn are not. */
export const restartState: RestartState | null = JSON.parse(process.env[RESTART_VARIABLE] ?? 'null');
if (restartState !== null) delete process.env[RESTART_VARIABLE];
