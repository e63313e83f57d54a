import type { Box } from '../geodesy/box.ts';
import { boxOutline } from '../geodesy/box.ts';
import { learnCrs, resolveCrs } from '../geodesy/crs.ts';
import type { EpsgEntry } from '../geodesy/epsg.ts';
import type { Stretch } from '../raster/colourise.ts';
import type { Affine, Placement } from '../raster/placement.ts';
import { isoTime } from '../wording.ts';
import type { StacItem } from './item.ts';
import { type Asset, COG_TYPE, GEOJSON_TYPE, ITEM_FILE, STAC_VERSION } from './item.ts';

/** The folders beside `profiles/`. Each entry in them is a folder with a STAC item. */
export const SHELVES = ['references', 'reports'] as const;
export type Shelf = (typeof SHELVES)[number];

export const REFERENCE_KINDS = ['map', 'chart', 'dem', 'lines'] as const;
export type ReferenceKind = (typeof REFERENCE_KINDS)[number];

/** Every file that radarscan may write into such a folder. Any other is the user's. */
export const SHELVED_FILES = [
  ITEM_FILE,
  ...['map', 'dem', 'relief', 'slope', 'dzdy'].map((name) => `${name}.tif`),
  ...['features', 'contours', 'isobaths', 'flank', 'offsets', 'rates'].map((name) => `${name}.geojson`),
  ...['offsets.csv', 'rates.csv', 'report.html', 'report.json'],
];

/** What a DEM's stored values mean. */
export interface Vertical {
  positive: 'up' | 'down';
  /** How that is known: "assumed" if it is not. */
  positive_because: string;
  metres_per_unit: number;
  /** The name of its zero, such as "NN". */
  datum?: string;
  /** How far that zero lies above chart datum. With it, all depths are below chart datum. */
  offset_m?: number;
}

export interface ShelvedAsset extends Asset {
  /** The values to draw at the two ends of its ramp. For a DEM these are depths. */
  'radarscan:stretch'?: Stretch;
}

/** Enough to place a raster without GDAL, in the browser too. */
export interface StoredPlacement {
  'proj:shape': [height: number, width: number];
  'proj:transform': Affine;
  /** A built-in EPSG code; a PROJ string; or a code with the PROJ string that stands for it at this place. */
  'radarscan:crs': string | EpsgEntry;
}

/** `references/NAME/item.json` or `reports/NAME/item.json`. */
export interface ShelvedItem extends StacItem {
  properties: Partial<StoredPlacement> & {
    title: string;
    description: string;
    /** When it was stored. */
    datetime: string;
    'proj:code'?: string | null;
    'radarscan:kind': ReferenceKind | 'compare' | 'change';
    'radarscan:simulated': boolean;
    'radarscan:warnings': string[];
    'radarscan:vertical'?: Vertical;
    /** The settings used, with the defaults filled in. */
    'radarscan:settings'?: Record<string, unknown>;
    /** One standard deviation of its positions. */
    'radarscan:accuracy_m'?: number;
    /** Of a report: a stamp of each profile and reference layer that it was made from. */
    'radarscan:sources'?: Record<string, string>;
  };
  links: { rel: string; href: string; type: string }[];
  /** By the file's name without its extension. */
  assets: Record<string, ShelvedAsset>;
}

export function isShelvedItem(value: unknown): value is ShelvedItem {
  const { properties, assets, bbox } = (value ?? {}) as Partial<ShelvedItem>;
  const isOurs = ({ href }: Asset) => SHELVED_FILES.includes(String(href).slice(2));
  return Boolean(properties?.['radarscan:kind'] && bbox?.length === 4 && assets && Object.values(assets).every(isOurs));
}

export function placementOfItem(properties: StoredPlacement): Placement {
  const [[height, width], crs] = [properties['proj:shape'], properties['radarscan:crs']];
  return {
    crs: typeof crs === 'string' ? resolveCrs(crs) : learnCrs(crs),
    width,
    height,
    transform: properties['proj:transform'],
  };
}

/** Depth, positive down, is a stored value times the scale, plus the offset. */
export function depthScaleOf({ positive, metres_per_unit, offset_m = 0 }: Vertical): [scale: number, offsetM: number] {
  return [positive === 'down' ? metres_per_unit : -metres_per_unit, -offset_m];
}

/** What depths count from. */
export function datumNameOf({ datum, offset_m }: Vertical): string {
  return offset_m === undefined ? (datum ?? "the DEM's own zero") : 'chart datum';
}

const MEDIA_TYPES: Record<string, string> = {
  tif: COG_TYPE,
  geojson: GEOJSON_TYPE,
  csv: 'text/csv',
  html: 'text/html',
  json: 'application/json',
};

export function assetOf(file: string, title: string, stretch?: Stretch): ShelvedAsset {
  return {
    href: `./${file}`,
    type: MEDIA_TYPES[file.split('.')[1]],
    title,
    roles: ['data'],
    'radarscan:stretch': stretch,
  };
}

export function shelvedItem(
  id: string,
  bbox: Box,
  properties: Omit<ShelvedItem['properties'], 'datetime'>,
  assets: ShelvedItem['assets'],
): ShelvedItem {
  const [west, south, east, north] = bbox;
  return {
    type: 'Feature',
    stac_version: STAC_VERSION,
    stac_extensions: ['https://stac-extensions.github.io/projection/v2.0.0/schema.json'],
    id,
    bbox,
    geometry: { type: 'Polygon', coordinates: [boxOutline([west, south, west > east ? east + 360 : east, north], 1)] },
    properties: { ...properties, datetime: isoTime(Math.round(Date.now() / 1000)) },
    links: ['root', 'parent'].map((rel) => ({ rel, href: '../../catalog.json', type: 'application/json' })),
    assets,
  };
}
