import type { LineKind } from '../../features/detection.ts';
import type { Point } from '../../geodesy/box.ts';
import type { Crs } from '../../geodesy/crs.ts';
import type { ProfileItem } from '../../workspace/item.ts';
import type { ReportBase } from '../results.ts';
import type { Observation, Rates } from './rates.ts';

/** One line of one date, in projected metres. */
export interface Shoreline {
  points: Point[];
  timeS: number;
  /** A profile's id, or a file's name. */
  source: string;
  /** Only a radar line is known to have the sea on its right. */
  item?: ProfileItem;
  uncertaintyM: number;
  waterLevelM?: number;
  tidalPhase?: number;
}

export interface Transect {
  id: string | number;
  /** Its landward end. */
  origin: Point;
  /** A unit vector. */
  seaward: Point;
  lengthM: number;
  /** As it is to be drawn, if the user drew it. */
  drawn?: Point[];
}

export const CROSSING_RULES = ['seaward', 'landward', 'nearest'] as const;
export type CrossingRule = (typeof CROSSING_RULES)[number];

export interface TransectResult {
  transect: Transect;
  /** Along the shore from the first transect, and the length of shore that this one stands for. */
  alongM: number;
  widthM: number;
  observations: (Observation & { timeS: number })[];
  rates: Rates;
  trend: 'retreat' | 'advance' | 'stable' | 'undetermined';
  note: string;
}

export interface HotSpot {
  trend: 'retreat' | 'advance';
  first_transect: string | number;
  last_transect: string | number;
  length_m: number;
  mean_nsm_m: number;
  peak_nsm_m: number;
  area_m2: number;
  /** Of its peak. */
  easting: number;
  northing: number;
}

/** `report.json` of `change`. */
export interface ChangeReport extends ReportBase {
  kind: LineKind;
  dates: { date: string; sources: string[]; uncertainty_m: number; water_level_m?: number; tidal_phase?: number }[];
  settings: {
    confidence: number;
    crossing: CrossingRule;
    spacing_m?: number;
    smoothing_m?: number;
    search_m?: number;
    beach_slope?: number;
    water_level_m?: number;
    transects?: string;
  };
  transects: Record<TransectResult['trend'] | 'all', number>;
  median_nsm_m?: number;
  median_epr_m_per_year?: number;
  /** Over all transects with a result, and over those whose change is significant. */
  area_m2: Record<'lost' | 'gained' | 'lost_significant' | 'gained_significant', number>;
  hot_spots: HotSpot[];
}

/** All that the page shows. */
export interface ChangeOutcome {
  report: ChangeReport;
  crs: Crs;
  shorelines: Shoreline[];
  results: TransectResult[];
  classStepM: number;
}
