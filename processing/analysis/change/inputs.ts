import { InputError, locate } from '../../errors.ts';
import type { LineKind } from '../../features/detection.ts';
import { boxCentre, boxesMeet, type Point, padBox } from '../../geodesy/box.ts';
import type { Crs } from '../../geodesy/crs.ts';
import { SILENT } from '../../reporter.ts';
import { dot, lengthOf } from '../../vector/polyline.ts';
import { shapeOf } from '../../vector/shape.ts';
import { gridOfItem, isUsable, timeSpanOfItem } from '../../workspace/item.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { measuringCrs, readRadarLines } from '../radar-lines.ts';
import { NothingToReport, type ReportOptions } from '../results.ts';
import { dayOf } from './measure.ts';
import type { CrossingRule, Shoreline, Transect } from './model.ts';
import { readLineFile, type ShorelineFields, shorelinesOf } from './shoreline-file.ts';
import { type Casting, castTransects, middleOf, parseSeaDirection, usersTransects } from './transects.ts';

export interface ChangeOptions extends ReportOptions, ShorelineFields, Partial<Casting> {
  workspace?: string;
  /** Files of dated lines, taken together with the workspace's. */
  shorelines?: string[];
  /** Default "coastline". */
  kind?: LineKind;
  /** A file of transects. Default: they are cast from a smoothed baseline. */
  transects?: string;
  /** The end of the user's transects that lies in the sea. */
  seaAt?: 'start' | 'end';
  /** Where the sea is, if no radar line tells: a point of the compass, or "longitude,latitude". */
  seaTo?: string;
  /** For files that name no CRS. */
  crs?: string;
  /** Which of several crossings counts. Default "seaward"; for current edges "nearest". */
  crossing?: CrossingRule;
  /** Default 0.95. */
  confidence?: number;
  /** Rise over run, such as 0.02. With it, waterlines are corrected to a common level. */
  beachSlope?: number;
  /** That level. Default: the mean of the dates' levels. */
  waterLevelM?: number;
}

export interface ChangeInputs {
  crs: Crs;
  shorelines: Shoreline[];
  transects: Transect[];
  /** Features without a stated uncertainty. */
  assumedCount: number;
  /** The user's transects on which the radar contradicts `seaAt`. */
  turned: Transect[];
  /** The user's transects that run against both their neighbours. */
  contrary: Transect[];
  /** Profiles too far from the others to be measured in one CRS with them. */
  distantIds: string[];
}

const ONE_AREA_DEG = 3;
const NEIGHBOURLY_M = 1000;

function contraryOnes(transects: Transect[]): Transect[] {
  return transects.filter((transect, i) => {
    const neighbours = [transects[i - 1], transects[i + 1]].filter(
      (other) => other && lengthOf([middleOf(other), middleOf(transect)]) < NEIGHBOURLY_M,
    );
    return neighbours.length === 2 && neighbours.every(({ seaward }) => dot(seaward, transect.seaward) < -0.7);
  });
}

/** Reads all lines into one CRS of true metres, and gives each transect its seaward direction. */
export async function changeInputs(
  workspace: Workspace | undefined,
  options: ChangeOptions,
  casting: Casting,
): Promise<ChangeInputs> {
  const { kind = 'coastline', shorelines: paths = [], reporter = SILENT } = options;
  if (!workspace && paths.length === 0)
    throw new InputError({
      problem: 'there are no lines to compare',
      remedy: 'Give a workspace with -w, or a file with --shorelines',
    });
  const files = [];
  for (const path of paths) files.push({ path, ...(await readLineFile(path, options.crs, reporter)) });
  const given =
    options.transects === undefined ? undefined : await readLineFile(options.transects, options.crs, reporter);
  const usable = workspace?.readItems(reporter.warn).filter(isUsable) ?? [];
  const firstOf = (read: typeof given) => shapeOf(read?.features[0].geometry ?? null)?.parts[0][0];
  const place: Point | undefined = firstOf(given) ?? (usable[0] ? boxCentre(usable[0].bbox) : firstOf(files[0]));
  if (!place)
    throw new NothingToReport({
      file: workspace?.folder,
      problem: 'it has no usable profile',
      remedy: 'Process some first',
    });
  const items = usable.filter(({ bbox }) => boxesMeet(padBox(bbox, ONE_AREA_DEG), [...place, ...place]));
  const projected = [given?.crs, items[0] && gridOfItem(items[0]).crs, files[0]?.crs].find(
    (candidate) => candidate && !candidate.isGeographic,
  );
  const crs = measuringCrs(projected, place);

  const fromRadar = items.flatMap((item) =>
    (workspace ? readRadarLines(workspace, item, crs, options.minConfidence).lines : [])
      .filter((line) => line.kind === kind && !line.isIslet)
      .map((line): Shoreline => ({ ...line, timeS: timeSpanOfItem(item)[0], source: item.id })),
  );
  const fromFiles = files.map(({ path, features }) => shorelinesOf(path, features, crs, options));
  const shorelines = [...fromRadar, ...fromFiles.flatMap((file) => file.shorelines)];
  const dayCount = new Set(shorelines.map(dayOf)).size;
  if (dayCount < 2)
    throw new NothingToReport({
      problem: `change needs lines of two dates, and the ${kind} has ${dayCount === 0 ? 'none' : 'only one'}`,
      remedy: 'Process a later survey, or add dated lines with --shorelines',
    });

  const toSea = options.seaTo === undefined ? undefined : parseSeaDirection(options.seaTo, crs);
  const common = {
    crs,
    shorelines,
    assumedCount: fromFiles.reduce((sum, { assumedCount }) => sum + assumedCount, 0),
    distantIds: usable.filter((item) => !items.includes(item)).map(({ id }) => id),
  };
  if (!given) return { ...common, transects: castTransects(shorelines, toSea, casting), turned: [], contrary: [] };
  try {
    const { transects, turned } = usersTransects(given.features, crs, shorelines, options.seaAt, toSea);
    return { ...common, transects, turned, contrary: contraryOnes(transects) };
  } catch (error) {
    throw locate(error, options.transects ?? '');
  }
}
