import type { RequestHandler } from 'express';

/** PMTiles and COG readers need to see these. */
const EXPOSED = 'ETag, Content-Range, Content-Length, Accept-Ranges, Retry-After';
const METHODS = 'GET, HEAD, OPTIONS';

/** Lets pages from these origins read the answers; "*" stands for all. Anything but reading is refused. */
export function readOnlyCors(origins: string[]): RequestHandler {
  const isOpen = origins.includes('*');
  return (request, response, next) => {
    const origin = isOpen ? '*' : origins.find((allowed) => allowed === request.get('Origin'));
    if (!isOpen) response.vary('Origin');
    if (origin)
      response.setHeader('Access-Control-Allow-Origin', origin).setHeader('Access-Control-Expose-Headers', EXPOSED);
    if (request.method === 'GET' || request.method === 'HEAD') return next();
    response.set('Allow', METHODS);
    if (request.method !== 'OPTIONS')
      return void response.status(405).json({ error: 'The server only reads. Use GET.' });
    response
      .status(204)
      .set({
        'Access-Control-Allow-Methods': METHODS,
        'Access-Control-Allow-Headers': 'Range, If-Match, If-None-Match, If-Range, Authorization, Cache-Control',
        'Access-Control-Max-Age': '86400',
      })
      .end();
  };
}
