import { type Request, Router } from 'express';
import { ABOUT } from '../../clients/about.ts';
import type { RouteContext } from '../context.ts';
import { sendJson } from '../documents.ts';
import { Parameters } from '../parameters.ts';
import { collectionNamed, collectionsOf, describeCollection } from './collections.ts';
import { type ItemPath, sendItem, sendItems } from './items.ts';
import { OPENAPI_TYPE, openApi } from './openapi.ts';

const CONFORMS_TO = ['core', 'geojson', 'oas30'].map(
  (name) => `http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/${name}`,
);

/** The root is also the viewer. OWSLib wants JSON without saying so. */
function wantsJson(request: Request): boolean {
  const format = Parameters.of(request).optional('f');
  if (format) return format.toLowerCase() === 'json';
  return request.accepts('html', 'json') === 'json' || Boolean(request.get('User-Agent')?.startsWith('OWSLib'));
}

export function featureRoutes(context: RouteContext): Router {
  const { catalog, baseUrlOf } = context;
  const link = (request: Request, rel: string, path: string, type = 'application/json') => ({
    rel,
    type,
    href: baseUrlOf(request) + path,
  });
  return Router()
    .get('/', (request, response, next) => {
      response.vary('Accept').vary('User-Agent');
      if (!wantsJson(request)) return next();
      const links = [
        link(request, 'self', '/?f=json'),
        link(request, 'alternate', '/', 'text/html'),
        link(request, 'service-desc', '/api', OPENAPI_TYPE),
        link(request, 'conformance', '/conformance'),
        link(request, 'data', '/collections'),
      ];
      return sendJson(response, { ...ABOUT, links });
    })
    .get('/api', (request, response) => sendJson(response, openApi(baseUrlOf(request)), OPENAPI_TYPE))
    .get('/conformance', (_request, response) => sendJson(response, { conformsTo: CONFORMS_TO }))
    .get('/collections', (request, response) => {
      const collections = catalog
        .all()
        .flatMap(collectionsOf)
        .map((collection) => describeCollection(collection, baseUrlOf(request)));
      return sendJson(response, { collections, links: [link(request, 'self', '/collections')] });
    })
    .get('/collections/:collection', (request, response) =>
      sendJson(response, describeCollection(collectionNamed(request.params.collection, catalog), baseUrlOf(request))),
    )
    .get(
      '/collections/:collection/items',
      context.handler<ItemPath>((request, response) => sendItems(request, response, context)),
    )
    .get(
      '/collections/:collection/items/:feature',
      context.handler<ItemPath>((request, response) => sendItem(request, response, context)),
    )
    .use(
      '/collections',
      context.onFailure(({ code, status, sentences }, _request, response) =>
        sendJson(response, { code: status === 404 ? 'NotFound' : code, description: sentences }),
      ),
    );
}
