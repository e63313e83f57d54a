import { Router } from 'express';
import { type Asset, CAMPAIGN_PAGE, type ProfileItem } from '../../processing/workspace/item.ts';
import type { Layer } from '../render/layers.ts';
import { MOSAIC_RULES } from '../render/mosaic.ts';
import type { RouteContext } from './http.ts';
import type { LayerEntry, LayerList } from './layer-list.ts';
import { layerUrl, tileSetsOf } from './tile-sets.ts';

function profileEntry(
  { id, properties, assets }: ProfileItem,
  content: keyof ProfileItem['assets'],
  baseUrl: string,
): Pick<LayerEntry, 'profile' | 'file'> {
  const urlOf = ({ href }: Asset) => `${baseUrl}/files/profiles/${encodeURIComponent(id)}/${href.slice(2)}`;
  const { verdict, reasons } = properties['radarscan:quality'];
  return {
    profile: {
      id,
      title: properties.title,
      campaign: properties['radarscan:campaign'],
      verdict,
      reasons,
      warnings: properties['radarscan:warnings'],
      qualityPage: urlOf(assets.quality),
    },
    file: urlOf(assets[content]),
  };
}

function entryOf(layer: Layer, baseUrl: string): LayerEntry {
  const { name, title, type, content, bbox, items } = layer;
  return {
    name,
    title,
    type,
    content,
    simulated: items.some((item) => item.properties['radarscan:simulated']),
    start: items.map((item) => item.properties.start_datetime).sort()[0],
    end: items.map((item) => item.properties.end_datetime).sort()[items.length - 1],
    bbox,
    ...(content === 'mosaic' ? { rules: MOSAIC_RULES } : profileEntry(items[0], content, baseUrl)),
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
    const baseUrl = baseUrlOf(request);
    response.json({
      layers: catalog.all().map((layer) => entryOf(layer, baseUrl)),
      campaignPage: `${baseUrl}/files/${CAMPAIGN_PAGE}`,
    } satisfies LayerList);
  });
}
