// The bundles hold other people's code, whose licences ask to travel with it.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

export function writeNotices(bundledFiles: readonly string[], outfile: string): void {
  const folders = bundledFiles.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file === undefined ? '' : readFileSync(`${folder}/${file}`, 'utf8')}`;
  });
  writeFileSync(outfile, notices.join(`\n${'-'.repeat(80)}\n`));
}
