import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, resolve, sep } from 'node:path';

/** @type {Record<string, string>} */
const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.mjs': 'text/javascript',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.wav': 'audio/wav',
};

/**
 * Serves a folder on loopback.
 * @param {string} folder
 * @param {object} [options]
 * @param {number} [options.port] any free one unless given
 * @param {(path: string, response: import('node:http').ServerResponse) => unknown} [options.intercept]
 *   sees each request first, and may set headers or answer it
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export function serveFolder(folder, { port = 0, intercept } = {}) {
  const root = resolve(folder);
  const server = createServer(async (request, response) => {
    try {
      const path = decodeURIComponent(new URL(request.url ?? '/', 'http://localhost').pathname);
      await intercept?.(path, response);
      if (response.writableEnded) return;
      const file = join(root, path.endsWith('/') ? `${path}index.html` : path);
      if (!file.startsWith(root + sep)) throw new Error('outside the folder');
      const body = await readFile(file);
      if (!response.hasHeader('content-type')) {
        response.setHeader('content-type', TYPES[extname(file)] ?? 'application/octet-stream');
      }
      response.setHeader('cache-control', 'no-cache').end(body);
    } catch {
      response.writeHead(404).end('Not found');
    }
  });
  return new Promise((listening, failed) => {
    server.on('error', failed).listen(port, '127.0.0.1', () => {
      const address = /** @type {import('node:net').AddressInfo} */ (server.address());
      const close = () => server.close().closeAllConnections();
      listening({ url: `http://127.0.0.1:${address.port}/`, close });
    });
  });
}
