import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { basename, extname, join } from 'node:path';
import { ADDRESSED_FILES } from '../site/address';
import { contentSecurityPolicy } from '../site/policy';

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.xml': 'application/xml',
  '.txt': 'text/plain; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
};

const SECONDS_PER_DAY = 24 * 60 * 60;

function cachingOf(name: string): string {
  // These are named after their contents. A browser that keeps them also keeps their compiled code.
  if (/(^|\/)(chunks|worker)\//.test(name)) return `max-age=${365 * SECONDS_PER_DAY}, immutable`;
  // Office puts a generic icon in place of one that it may not cache.
  return /(^|\/)assets\//.test(name) ? `max-age=${SECONDS_PER_DAY}` : 'no-cache';
}

export interface ServerSettings {
  /** 0 for any free one. */
  readonly port: number;
  /** In PEM form. With these the site is served over HTTPS. */
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
}

export interface RunningSite {
  /** Ends in a slash. */
  readonly address: string;
  close(): Promise<void>;
}

/** Finds a file by walking the folder's own listings, so that no spelling of a path, and no link, leads out of it. */
function findFile(folder: string, [name, ...rest]: string[]): string | null {
  const entry = readdirSync(folder, { withFileTypes: true }).find((entry) => entry.name === name);
  if (rest.length > 0) return entry?.isDirectory() ? findFile(join(folder, name), rest) : null;
  return entry?.isFile() ? join(folder, name) : null;
}

async function respond(
  folder: string,
  address: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const refuse = (status: number, text: string): void =>
    void response.writeHead(status, { 'Content-Type': CONTENT_TYPES['.txt'] }).end(text);
  if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'Only GET and HEAD are served.');
  const name = request.url!.split('?')[0].slice(1) || 'index.html';
  const path = findFile(folder, name.split('/'));
  if (!path) return refuse(404, 'Not found.');

  const bytes = await readFile(path);
  response.writeHead(200, {
    'Content-Type': CONTENT_TYPES[extname(name)] ?? 'application/octet-stream',
    'Content-Security-Policy': contentSecurityPolicy(basename(name)),
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': cachingOf(name),
    // Excel on the web fetches the functions' metadata from its own origin.
    ...(name === 'functions.json' && { 'Access-Control-Allow-Origin': '*' }),
  });
  response.end(ADDRESSED_FILES.get(name)?.(bytes.toString(), address) ?? bytes);
}

/** Serves the built site in `folder`, to this machine alone. */
export async function serveSite(folder: string, { port, tls }: ServerSettings): Promise<RunningSite> {
  const server: Server = tls ? createSecureServer(tls) : createServer();
  await once(server.listen(port, '127.0.0.1'), 'listening');
  // A certificate for a local Excel is issued to the name localhost.
  const address = `${tls ? 'https://localhost' : 'http://127.0.0.1'}:${(server.address() as AddressInfo).port}/`;
  server.on('request', (request, response) => {
    respond(folder, address, request, response).catch(() => response.destroy());
  });
  return {
    address,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
