// Runs one shell script with the real commands on PATH, and again under `bytesonnet warm`, each in a folder of its own.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { TestContext } from 'node:test';
import { commandPath, type Run, Sandbox } from '../commands/sandbox.ts';

type Files = Record<string, string | Uint8Array>;

/** Counts each start of a real command in the file `$STARTS`. */
const COUNTER = `if (/jsonnet[a-z-]*\\.cjs$/.test(process.argv[1])) require('fs').appendFileSync(process.env.STARTS, 'x');`;

export class Scripts {
  readonly box: Sandbox;
  readonly environment: Record<string, string>;
  private readonly tools: Sandbox;

  constructor(context: TestContext, files: Files = {}) {
    this.box = new Sandbox(context, files);
    this.tools = new Sandbox(context, { 'counter.cjs': COUNTER, starts: '' });
    mkdirSync(this.tools.path('bin'));
    for (const name of ['jsonnet', 'jsonnetfmt', 'jsonnet-lint', 'jsonnet-deps']) {
      writeFileSync(this.tools.path(`bin/${name}`), `#!/bin/sh\nexec "$NODE" "$DIST/${name}.cjs" "$@"\n`, {
        mode: 0o755,
      });
    }
    this.environment = {
      PATH: `${this.tools.path('bin')}:${process.env.PATH}`,
      NODE: process.execPath,
      DIST: dirname(commandPath('jsonnet')),
      STARTS: this.tools.path('starts'),
      NODE_OPTIONS: `--require ${JSON.stringify(this.tools.path('counter.cjs'))}`,
    };
  }

  cold(script: string): Run {
    return this.neutral(this.box.shell('exec sh -c "$SCRIPT"', { env: { ...this.environment, SCRIPT: script } }));
  }

  warm(script: string, flags: string[] = [], environment: Record<string, string> = {}): Run {
    const env = { ...this.environment, ...environment };
    return this.neutral(this.box.run('bytesonnet', ['warm', ...flags, '--', 'sh', '-c', script], { env }));
  }

  /** How often a real command has been started. */
  starts(): number {
    return this.tools.read('starts').length;
  }

  private neutral({ status, stdout, stderr }: Run): Run {
    const { folder } = this.box;
    return { status, stdout: stdout.replaceAll(folder, '.'), stderr: stderr.replaceAll(folder, '.') };
  }
}
