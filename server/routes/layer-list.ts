import type { Box } from '../../processing/geodesy/box.ts';

// The shape of /layers, which the viewer shares.

export interface TileSet {
  /** With {z}, {x} and {y}. */
  url: string;
  crs: string;
  /** The north-west corner of the grid, and the side of its tile at zoom 0. */
  origin: [x: number, y: number];
  span: number;
  /** The layer's extent in this CRS. */
  extent: Box;
  /** The first level that shows all detail. Tiles exist beyond it. */
  maxzoom: number;
}

export interface LayerEntry {
  name: string;
  title: string;
  type: 'raster' | 'vector';
  content: string;
  /** Absent for a layer that joins several profiles. */
  profile?: {
    id: string;
    title: string;
    campaign?: string;
    verdict: string;
    reasons: string[];
    warnings: string[];
    qualityPage: string;
  };
  /** The values of the tiles' `rule` parameter, the default first. */
  rules?: readonly string[];
  simulated: boolean;
  start: string;
  end: string;
  /** In WGS 84. */
  bbox: Box;
  /** The COG or GeoJSON. */
  file?: string;
  unit?: string;
  stretch?: [low: number, high: number];
  tilejson?: string;
  /** By the name of the grid. */
  tiles?: Record<string, TileSet>;
}

export interface LayerList {
  layers: LayerEntry[];
  campaignPage: string;
}
