import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Refusal } from '../errors.ts';

export interface Access {
  /** The address that the server listens on. */
  readonly host: string;
  /** Every request must bear it. */
  readonly token?: string;
}

/** A page may load only what this server gives it, and no other site may frame it or read from it. */
export const SAFETY_HEADERS = {
  'content-security-policy':
    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; " +
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

const unbracketed = (host: string): string => host.replace(/^\[(.*)\]$/, '$1').toLowerCase();

export function isLoopback(host: string): boolean {
  const name = unbracketed(host);
  return name === 'localhost' || name === '::1' || (isIP(name) === 4 && name.startsWith('127.'));
}

/** Any port will do, since a tunnel may change it. A site's own name, pointed at this machine, will not. */
function isOurs(header: string | undefined, { host }: Access): boolean {
  const [, name] = /^(\[[\da-f:.]+\]|[\w.-]+)(?::\d{1,5})?$/i.exec(header ?? '') ?? [];
  if (name === undefined) return false;
  if (isLoopback(name)) return true;
  const given = unbracketed(name);
  return !isLoopback(host) && (isIP(given) !== 0 || [host, hostname()].map(unbracketed).includes(given));
}

function checkSource({ headers, url, routeOptions }: FastifyRequest, access: Access): void {
  const { host, origin } = headers;
  if (!isOurs(host, access))
    throw new Refusal(
      'refused',
      `This debugger does not answer to "${host}". Use the address that it printed.`,
    );
  // A browser sends no Origin for an image or a link, but does say whose page asked. A link may open the page.
  const site = headers['sec-fetch-site'] ?? 'none';
  const foreign = site !== 'none' && site !== 'same-origin' && (routeOptions.url ?? url) !== '/';
  if (foreign || (origin !== undefined && origin !== `http://${host}`))
    throw new Refusal('refused', 'This debugger takes requests only from its own page.');
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export function guard(app: FastifyInstance, access: Access): void {
  const { token } = access;
  // Cookies are shared between ports, so each debugger names its own.
  const cookie = `relinear-${digest(`name ${token}`).toString('hex', 0, 4)}`;
  const isToken = (given: unknown): boolean =>
    typeof given === 'string' && timingSafeEqual(digest(given), digest(token ?? ''));

  app.addHook('onRequest', async (request, reply) => {
    reply.headers(SAFETY_HEADERS);
    checkSource(request, access);
    if (token === undefined) return;
    if (request.routeOptions.url === '/' && isToken((request.query as { token?: string }).token)) {
      // The token leaves the address, and so stays out of the history and of pasted links.
      return reply.header('set-cookie', `${cookie}=${token}; HttpOnly; SameSite=Lax; Path=/`).redirect('./');
    }
    const { authorization = '', cookie: cookies = '' } = request.headers;
    const given = [
      /^Bearer (.+)$/i.exec(authorization),
      new RegExp(`(?:^|; )${cookie}=([^;]+)`).exec(cookies),
    ];
    if (!given.some((match) => isToken(match?.[1])))
      throw new Refusal('refused', 'This debugger needs its token. Use the whole address that it printed.');
  });
}
