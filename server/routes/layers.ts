import { Router } from 'express';
import type { Layer } from '../render/layers.ts';
import type { RouteContext } from './http.ts';
import type { LayerEntry, LayerList } from './layer-list.ts';
import { layerUrl, tileSetsOf } from './tile-sets.ts';

function entryOf(layer: Layer, baseUrl: string): LayerEntry {
  const { name, title, type, content, bbox, items } = layer;
  const [{ id, properties, assets }] = items;
  return {
    name,
    title,
    type,
    content,
    profile: {
      id,
      title: properties.title,
      campaign: properties['radarscan:campaign'],
      warnings: properties['radarscan:warnings'],
    },
    simulated: items.some((item) => item.properties['radarscan:simulated']),
    start: items.map((item) => item.properties.start_datetime).sort()[0],
    end: items.map((item) => item.properties.end_datetime).sort()[items.length - 1],
    bbox,
    file: `${baseUrl}/files/profiles/${encodeURIComponent(id)}/${assets[content].href.slice(2)}`,
    ...(layer.type === 'raster' && {
      unit: layer.unit,
      stretch: layer.stretch,
      tilejson: `${layerUrl(baseUrl, layer)}/tilejson.json`,
      tiles: tileSetsOf(layer, baseUrl),
    }),
  };
}

export function layersRoutes({ catalog, baseUrlOf }: RouteContext): Router {
  return Router().get('/layers', (request, response) => {
    response.json({ layers: catalog.all().map((layer) => entryOf(layer, baseUrlOf(request))) } satisfies LayerList);
  });
}
