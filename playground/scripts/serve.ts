import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

const LOOPBACK = '127.0.0.1';
/** The same port each time keeps saved links working. */
const USUAL_PORT = 8417;

/** Serves the one page, to this machine alone, and gives its address. */
export async function serve(page: string, port: string | undefined): Promise<string> {
  if (port && !(/^\d+$/.test(port) && Number(port) < 2 ** 16)) {
    throw new Error(`PORT must be a number from 0 to 65535, and is ${port}.`);
  }
  const server = createServer(({ url = '' }, response) => {
    if (!/^\/(\?|$)/.test(url)) response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found\n');
    else response.writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-cache' }).end(page);
  });
  const listen = (number: number): Promise<unknown> => once(server.listen(number, LOOPBACK), 'listening');
  await listen(Number(port || USUAL_PORT)).catch((error: Error) => {
    if (port) throw new Error(`The playground cannot use port ${port}: ${error.message}`);
    return listen(0);
  });
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}

export function openBrowser(address: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
  spawn(openers[process.platform] ?? 'xdg-open', [address], { stdio: 'ignore', detached: true })
    .on('error', () => console.log('Open that address in a browser.'))
    .unref();
}
