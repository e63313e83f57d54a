import { join } from 'node:path';
import { boxCentre } from '../../processing/geodesy/box.ts';
import { WGS84 } from '../../processing/geodesy/crs.ts';
import { distanceM } from '../../processing/geodesy/datum-shift.ts';
import type { Warn } from '../../processing/reporter.ts';
import {
  datumNameOf,
  depthScaleOf,
  placementOfItem,
  type Shelf,
  type ShelvedItem,
  type StoredPlacement,
} from '../../processing/workspace/shelved-item.ts';
import type { RampName } from '../../styles/ramps.ts';
import {
  CHART_SYMBOLS,
  CONTOUR_SYMBOLS,
  FLANK_SYMBOLS,
  ISOBATH_SYMBOLS,
  LINE_SYMBOLS,
} from '../../styles/references.ts';
import { offsetSymbols, rateSymbols } from '../../styles/results.ts';
import type { Symbology } from '../../styles/symbols.ts';
import { RasterSource } from '../render/raster-source.ts';
import { pixelAt, warp, warpColours } from '../render/warp.ts';
import type { Layer, RasterLayer } from './layer.ts';
import { vectorLayer } from './vector-layer.ts';

const SHELF_TITLES: Record<Shelf, string> = { references: 'Reference layers', reports: 'Results' };

/** A DEM's rasters, by the names of their files. */
const DEM_RASTERS: Record<string, { title: string; quantity: string; unit: string; ramps: RampName[] }> = {
  dem: { title: 'depth', quantity: 'depth', unit: 'm', ramps: ['depth', 'viridis', 'grey'] },
  relief: { title: 'shaded relief', quantity: 'brightness', unit: 'of 255', ramps: ['grey'] },
  slope: { title: 'slope', quantity: 'slope', unit: '%', ramps: ['slope', 'viridis', 'grey'] },
  dzdy: { title: 'dz/dy', quantity: 'dz/dy', unit: 'm/m', ramps: ['diverging', 'viridis', 'grey'] },
};

/** Vector tiles are cut down to the level that shows this, unless a layer is more than so many times as wide. */
const LINE_DETAIL_M = 4;
const MAX_DETAILS_ACROSS = 20_000;

/** The layers of one reference layer or report. */
export function shelvedLayers(item: ShelvedItem, shelf: Shelf, folder: string, version: string, warn: Warn): Layer[] {
  const { id, bbox, properties, assets } = item;
  const kind = properties['radarscan:kind'];
  /** The first asset goes under the item's own name. */
  const base = (asset: string, title?: string) => {
    const isFirst = asset === Object.keys(assets)[0];
    return {
      name: isFirst ? id : `${id}-${asset}`,
      title: title ? `${properties.title}: ${title}` : properties.title,
      description: isFirst ? properties.description : assets[asset].title,
      content: isFirst ? kind : asset,
      groups: [{ id: shelf, title: SHELF_TITLES[shelf] }, ...(title ? [{ id, title: properties.title }] : [])],
      isSimulated: properties['radarscan:simulated'],
      file: `${shelf}/${id}/${assets[asset].href.slice(2)}`,
      shelved: item,
    };
  };
  const sourceOf = (asset: string) =>
    new RasterSource(join(folder, assets[asset].href), placementOfItem(properties as StoredPlacement));
  const [west, south, east, north] = bbox;
  const detailM = Math.max(LINE_DETAIL_M, distanceM([west, south], [east, north]) / MAX_DETAILS_ACROSS);
  const vector = (asset: string, symbology: Symbology, title?: string) => {
    const footprint = kind === 'dem' ? sourceOf('dem').footprint : { crs: WGS84, box: bbox, detailM };
    return vectorLayer({ ...base(asset, title), path: join(folder, assets[asset].href), symbology, footprint }, warn);
  };

  if (kind === 'map') {
    const source = sourceOf('map');
    return [
      {
        ...base('map'),
        type: 'picture',
        version,
        footprints: [source.footprint],
        draw: (view) => warpColours(source, view),
      },
    ];
  }
  const classStepM = Number(properties['radarscan:settings']?.class_step_m);
  if (kind === 'compare') return [vector('offsets', offsetSymbols(classStepM))];
  if (kind === 'change') return [vector('rates', rateSymbols(classStepM))];
  const vertical = properties['radarscan:vertical'];
  if (kind === 'chart')
    return [
      vector('features', CHART_SYMBOLS, 'chart'),
      ...(assets.contours ? [vector('contours', CONTOUR_SYMBOLS, 'coastline and contours')] : []),
    ];
  if (kind !== 'dem' || !vertical) return [vector('features', LINE_SYMBOLS)];
  const rasters = Object.entries(DEM_RASTERS).map(([asset, { title, ...measure }]): RasterLayer => {
    const source = sourceOf(asset);
    const [scale, offset] = asset === 'dem' ? depthScaleOf(vertical) : [1, 0];
    return {
      ...base(asset, title),
      ...measure,
      ...(asset === 'dem' && { fromStored: [scale, offset], datum: datumNameOf(vertical) }),
      type: 'raster',
      version,
      footprints: [source.footprint],
      stretch: assets[asset]['radarscan:stretch'] ?? [0, 1],
      sample: async (view) => (await warp(source, view))?.map((value) => value * scale + offset),
      valueAt: async (view) => (await pixelAt(source, view.crs, boxCentre(view.box))) * scale + offset,
    };
  });
  return [
    ...rasters,
    vector('isobaths', ISOBATH_SYMBOLS, 'isobaths'),
    vector('flank', FLANK_SYMBOLS, 'top and foot of flanks'),
  ];
}
