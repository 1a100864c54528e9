import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join, sep } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { builtFile } from '../../../operations/package-files.ts';

const MEDIA = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.woff2', 'font/woff2'],
]);

/** Each built file is read once and gets a route of its own, so no request leads to the file system. */
export function servePage(app: FastifyInstance): void {
  const folder = builtFile('client');
  for (const file of existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : []) {
    const type = MEDIA.get(extname(file));
    if (!type) continue;
    const contents = readFileSync(join(folder, file));
    const url = file === 'index.html' ? '/' : `/${file.replaceAll(sep, '/')}`;
    // The build puts a hash of each asset in its name.
    const caching = url.startsWith('/assets/') ? 'private, max-age=31536000, immutable' : 'no-cache';
    app.get(url, (_, reply) => reply.type(type).header('cache-control', caching).send(contents));
  }
}
