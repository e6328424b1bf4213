// What the tests of `bytesonnet build` share.

import { lstatSync, readdirSync } from 'node:fs';
import type { Run, Sandbox } from './sandbox.ts';

/** Into `out`, unless the words say otherwise, with a cache of the sandbox's own. */
export function build(box: Sandbox, ...words: string[]): Run {
  return box.run('bytesonnet', ['build', '--out-dir', 'out', ...words], { env: { XDG_CACHE_HOME: box.path('xdg') } });
}

/** From the summary: built or drifted, unchanged, failed, and evaluated. */
export function counts({ stderr }: Run): string | undefined {
  return /^(\d+) \w+, (\d+) unchanged, (\d+) failed.*\((\d+) evaluated/m.exec(stderr)?.slice(1).join(' ');
}

/** All but folders, in order of name. It follows no link. */
export function files(box: Sandbox, folder = 'out'): string[] {
  return readdirSync(box.path(folder))
    .flatMap((name) =>
      lstatSync(box.path(`${folder}/${name}`)).isDirectory()
        ? files(box, `${folder}/${name}`).map((inner) => `${name}/${inner}`)
        : name,
    )
    .sort();
}
