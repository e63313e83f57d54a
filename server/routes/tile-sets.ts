import { boxAround, boxOutline } from '../../processing/geodesy/box.ts';
import { gaussKruegerCodeAt } from '../../processing/geodesy/epsg.ts';
import { createTransform } from '../../processing/geodesy/transform.ts';
import { round } from '../../processing/numeric/statistics.ts';
import { gridBox } from '../../processing/raster/grid.ts';
import { gridOfItem, type ProfileItem } from '../../processing/workspace/item.ts';
import type { RasterLayer } from '../render/layers.ts';
import { nativeZoom, type TileGrid, tileGridNamed, WEB_MERCATOR_QUAD } from '../render/tile-grid.ts';
import type { TileSet } from './layer-list.ts';

const placeOf = ({ bbox: [west, south, , north] }: ProfileItem): [lonDeg: number, latDeg: number] => [
  west,
  (south + north) / 2,
];

/** The grids that suit a profile: Web Mercator, its Gauss-Krüger zone if it has one, and its own CRS. */
function gridNamesOf(item: ProfileItem): string[] {
  const codes = [gaussKruegerCodeAt(...placeOf(item)), gridOfItem(item).crs.epsg];
  return [WEB_MERCATOR_QUAD.name, ...codes.flatMap((code) => tileGridNamed(`EPSG${code}`)?.name ?? [])];
}

export function layerUrl(baseUrl: string, { name }: RasterLayer): string {
  return `${baseUrl}/tiles/${encodeURIComponent(name)}`;
}

function tileSetOf(layer: RasterLayer, grid: TileGrid, baseUrl: string): TileSet {
  const items = layer.items.filter((item) => gridNamesOf(item).includes(grid.name));
  const outlines = items.map(gridOfItem).flatMap((raster) => {
    const transform = createTransform(raster.crs, grid.crs, () => {});
    return boxOutline(gridBox(raster)).map(([x, y]) => transform(x, y));
  });
  const [west, south, east, north] = boxAround(outlines).map((edge) => round(edge, 2));
  return {
    url: `${layerUrl(baseUrl, layer)}/${grid.name}/{z}/{x}/{y}.png`,
    crs: grid.crs.id,
    origin: [grid.west, grid.north],
    span: grid.span,
    extent: [west, south, east, north],
    maxzoom: Math.max(...items.map((item) => nativeZoom(grid, item.properties.gsd, ...placeOf(item)))),
  };
}

export function tileSetsOf(layer: RasterLayer, baseUrl: string): Record<string, TileSet> {
  const grids = [...new Set(layer.items.flatMap(gridNamesOf))].flatMap((name) => tileGridNamed(name) ?? []);
  return Object.fromEntries(grids.map((grid) => [grid.name, tileSetOf(layer, grid, baseUrl)]));
}
