// Makes the playground one HTML file, which needs nothing else: styles, script, worker and lessons are all inside.

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { VM } from '../../api/index.ts';
import { lessonFolders, readLesson } from './lessons.ts';

const ROOT = join(__dirname, '..');

export async function buildPage(): Promise<string> {
  const packages = new Set<string>();
  const bundle = async (entry: string, define: Record<string, string> = {}): Promise<string> => {
    const { outputFiles, metafile } = await build({
      absWorkingDir: ROOT,
      entryPoints: [entry],
      define,
      bundle: true,
      minify: true,
      target: 'es2022',
      write: false,
      metafile: true,
    });
    for (const path of Object.keys(metafile.inputs)) {
      const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path);
      if (folder !== null) packages.add(folder[0]);
    }
    return outputFiles[0].text;
  };

  const script = await bundle('page/main.ts', {
    WORKER_SOURCE: JSON.stringify(await bundle('worker/main.ts')),
    LESSONS: JSON.stringify(lessonFolders().map(readLesson)),
    STD_NAMES: new VM().evaluateSnippet('std.objectFieldsAll(std)'),
  });
  const parts: Record<string, string> = {
    hash: createHash('sha256').update(script).digest('base64'),
    style: `<style>${await bundle('page/style.css')}</style>`,
    script: `<script>${script}</script>`,
    licences: `<!--\n${[...packages].sort().map(licenceOf).join('\n')}-->`,
  };
  return readFileSync(join(ROOT, 'page/index.html'), 'utf8').replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]);
}

/** The page may be put on a server, and the licences of what it holds must go with it. */
function licenceOf(folder: string): string {
  const names = readdirSync(join(ROOT, folder)).filter((name) => /^licen[cs]e/i.test(name));
  const texts = names.map((name) => readFileSync(join(ROOT, folder, name), 'utf8'));
  return [folder.replace(/^.*node_modules\//, ''), ...texts].join('\n\n');
}
