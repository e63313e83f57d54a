import express, { type ErrorRequestHandler, type Express } from 'express';
import { packagePath, VERSION } from '../processing/package-info.ts';
import { FileReplacedError } from '../processing/raster/cog/reader.ts';
import type { Warn } from '../processing/reporter.ts';
import type { LayerCatalog } from './render/layers.ts';
import { fileRoutes } from './routes/files.ts';
import { HttpError, type RouteContext } from './routes/http.ts';
import { layersRoutes } from './routes/layers.ts';
import { tileRoutes } from './routes/tiles.ts';

function answerErrors(warn: Warn): ErrorRequestHandler {
  return (error, request, response, next) => {
    if (response.headersSent) return next(error);
    if (error instanceof FileReplacedError) {
      return void response
        .status(503)
        .set('Retry-After', '1')
        .json({ error: 'The layer has just been replaced. Ask again.' });
    }
    // Express gives its own refusals, such as of a malformed address, a status too.
    const isRefusal = error.status >= 400 && error.status < 500;
    if (!isRefusal) warn(`${request.path}: ${error.message ?? error}`);
    response
      .status(isRefusal ? error.status : 500)
      .json({ error: isRefusal ? error.message : "The request failed. The server's log says why." });
  };
}

export function createApp(catalog: LayerCatalog, publicUrl: string | undefined, warn: Warn): Express {
  const context: RouteContext = {
    catalog,
    baseUrlOf: (request) => publicUrl ?? `${request.protocol}://${request.host}`,
  };
  return express()
    .disable('x-powered-by')
    .use((_request, response, next) => {
      // A profile can be processed again at any time, so caches must ask; the ETag makes that cheap.
      response.set({ 'Cache-Control': 'no-cache', 'X-Content-Type-Options': 'nosniff' });
      next();
    })
    .get('/health', (_request, response) => void response.json({ status: 'ok', version: VERSION }))
    .use(layersRoutes(context), tileRoutes(context), fileRoutes(context))
    .use(express.static(packagePath('dist', 'viewer'), { cacheControl: false }))
    .use(() => {
      throw new HttpError(404, 'There is nothing at this address. /layers lists what is served.');
    })
    .use(answerErrors(warn));
}
