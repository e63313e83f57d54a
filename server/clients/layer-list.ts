import type { Box } from '../../processing/geodesy/box.ts';
import { round } from '../../processing/numeric/statistics.ts';
import { isoTime } from '../../processing/wording.ts';
import { CAMPAIGN_PAGE, type ProfileItem, QUALITY_PAGE } from '../../processing/workspace/item.ts';
import { boundsOf, type Tiling, tilingsOf } from '../layers/extent.ts';
import type { Layer } from '../layers/layer.ts';
import { legendRules } from '../render/legend-layout.ts';
import { MOSAIC_RULES } from '../render/mosaic.ts';
import type { LayerEntry, LayerList, TileSet } from './layer-list-types.ts';
import type { Links } from './links.ts';

function profileEntry({ id, properties }: ProfileItem, links: Links): LayerEntry['profile'] {
  const { verdict, reasons } = properties['radarscan:quality'];
  return {
    id,
    title: properties.title,
    campaign: properties['radarscan:campaign'],
    verdict,
    reasons,
    warnings: properties['radarscan:warnings'],
    qualityPage: links.file(`profiles/${id}/${QUALITY_PAGE}`),
  };
}

function tileSetOf({ grid, box, nativeZoom }: Tiling, url: string): TileSet {
  const extent = box.map((edge) => round(edge, 2)) as Box;
  return { url, crs: grid.crs.id, origin: [grid.west, grid.north], span: grid.span, extent, maxzoom: nativeZoom };
}

function entryOf(layer: Layer, links: Links, lastZoom: number): LayerEntry {
  const { name, title, description, type, content, groups, timeSpan, profile, file } = layer;
  const tileSets = tilingsOf(layer).map((tiling) => [
    tiling.grid.name,
    tileSetOf(
      { ...tiling, nativeZoom: Math.min(tiling.nativeZoom, lastZoom) },
      links.tiles(name, tiling.grid.name, 'png'),
    ),
  ]);
  return {
    name,
    title,
    description,
    type,
    content,
    groups,
    simulated: layer.isSimulated,
    ...(timeSpan && { start: isoTime(timeSpan[0]), end: isoTime(timeSpan[1]) }),
    bbox: boundsOf(layer.footprints),
    profile: profile && profileEntry(profile, links),
    file: file && links.file(file),
    ...(layer.type === 'vector' && { symbols: legendRules(layer) }),
    ...(layer.type === 'raster' && {
      quantity: layer.quantity,
      unit: layer.unit,
      stretch: layer.stretch,
      styles: layer.ramps,
      rules: layer.members && links.services && MOSAIC_RULES,
    }),
    tilejson: links.tileJson?.(name),
    archive: links.archive?.(name),
    tiles: Object.fromEntries(tileSets),
  };
}

export function layerList(layers: Layer[], links: Links, lastZoom = Infinity): LayerList {
  return {
    layers: layers.map((layer) => entryOf(layer, links, lastZoom)),
    campaignPage: links.file(CAMPAIGN_PAGE),
    services: links.services,
  };
}
