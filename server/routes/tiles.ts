import { createHash } from 'node:crypto';
import { type Request, Router } from 'express';
import { escapeMarkup } from '../../processing/markup.ts';
import { VERSION } from '../../processing/package-info.ts';
import { colourisedPng } from '../../processing/raster/colourise.ts';
import { DEFAULT_RAMP, RAMPS, type RampName } from '../../styles/ramps.ts';
import { MOSAIC_RULES } from '../render/mosaic.ts';
import { MAX_ZOOM, tileGridNamed, tileView, WEB_MERCATOR_QUAD } from '../render/tile-grid.ts';
import type { View } from '../render/view.ts';
import { choice, HttpError, type RouteContext, rasterLayerNamed } from './http.ts';
import { tileSetsOf } from './tile-sets.ts';

type TileParameters = Record<'layer' | 'grid' | 'z' | 'x' | 'y', string>;

function viewOf(parameters: TileParameters): View {
  const grid = tileGridNamed(parameters.grid);
  if (!grid)
    throw new HttpError(
      404,
      `There is no grid "${parameters.grid}". Use WebMercatorQuad, or a projected CRS such as EPSG31467.`,
    );
  const [zoom, column, row] = [parameters.z, parameters.x, parameters.y].map((text) =>
    /^\d{1,9}$/.test(text) ? Number(text) : Number.NaN,
  );
  if (Number.isNaN(zoom + column + row)) throw new HttpError(400, 'Z, X and Y must be whole numbers.');
  if (zoom > MAX_ZOOM || Math.max(column, row) >= 2 ** zoom)
    throw new HttpError(404, `The grid has no such tile. Z runs to ${MAX_ZOOM}, and X and Y stay below 2^Z.`);
  return tileView(grid, zoom, column, row);
}

export function tileRoutes({ catalog, baseUrlOf }: RouteContext): Router {
  const router = Router();

  router.get('/tiles/:layer/tilejson.json', (request, response) => {
    const layer = rasterLayerNamed(catalog, request.params.layer);
    const { url, maxzoom } = tileSetsOf(layer, baseUrlOf(request))[WEB_MERCATOR_QUAD.name];
    const [west, south, east, north] = layer.bbox;
    // TileJSON's bounds may not wrap round the antimeridian.
    const bounds = west < east ? layer.bbox : [-180, south, 180, north];
    const center = [west < east ? (west + east) / 2 : 180, (south + north) / 2, Math.max(maxzoom - 2, 0)];
    // Clients put the attribution into their page as HTML.
    response.json({
      tilejson: '3.0.0',
      name: layer.name,
      description: layer.title,
      attribution: escapeMarkup(layer.title),
      scheme: 'xyz',
      tiles: [url],
      minzoom: 0,
      maxzoom,
      bounds,
      center,
    });
  });

  router.get('/tiles/:layer/:grid/:z/:x/:y.png', async (request: Request<TileParameters>, response) => {
    const layer = rasterLayerNamed(catalog, request.params.layer);
    const view = viewOf(request.params);
    const ramp = choice(request, 'style', Object.keys(RAMPS) as RampName[], DEFAULT_RAMP);
    const rule = choice(request, 'rule', MOSAIC_RULES, 'best');
    const etag = `"${createHash('sha256').update(`${VERSION} ${layer.version} ${request.url}`).digest('base64url').slice(0, 27)}"`;
    if (request.get('If-None-Match') === etag) return void response.status(304).set('ETag', etag).end();
    const values = (await layer.sample(view, rule)) ?? new Float32Array(view.width * view.height).fill(Number.NaN);
    response
      .set('ETag', etag)
      .type('png')
      .send(colourisedPng(values, view.width, view.height, { ramp, stretch: layer.stretch }));
  });

  return router;
}
