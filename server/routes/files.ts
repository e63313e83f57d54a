import { realpath } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { Router } from 'express';
import { HttpError, type RouteContext } from './http.ts';

/** A workspace may share its folder with raw data or private notes, so only its own kinds of file are served. */
const SERVED = /^(catalog\.json|campaign\.html|profiles\/[^./][^/]*\/[^./][^/]*\.(tif|json|geojson|html))$/;

export function fileRoutes({ catalog: { workspace } }: RouteContext): Router {
  return Router().get('/files/*path', async (request, response) => {
    const root = await realpath(workspace.folder);
    // By its real path, so that neither ".." nor a link leads outside.
    const real = await realpath(join(root, ...request.params.path)).catch(() => root);
    const path = relative(root, real).replaceAll('\\', '/');
    if (!SERVED.test(path)) throw new HttpError(404, 'The workspace has no such file.');
    response.sendFile(path, { root, cacheControl: false });
  });
}
