import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildPage } from './build.ts';
import { install } from './install.ts';
import { openBrowser, serve } from './serve.ts';

async function run(command: string): Promise<void> {
  install();
  if (command === 'build') {
    const folder = join(__dirname, '../dist');
    const page = await buildPage();
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'index.html'), page);
    console.log(`Wrote ${join(folder, 'index.html')}`);
  } else if (command === 'serve') {
    const address = await serve(await buildPage(), process.env.PORT);
    console.log(`The playground is at ${address} (Ctrl+C stops it)`);
    if (process.stdout.isTTY && process.env.BROWSER !== 'none') openBrowser(address);
  }
}

run(process.argv[2]).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
