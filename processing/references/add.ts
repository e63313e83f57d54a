import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../errors.ts';
import { type Box, boxesMeet, padBox } from '../geodesy/box.ts';
import { collectWarnings, type Reporter, SILENT } from '../reporter.ts';
import { checkLayerName } from '../workspace/names.ts';
import { type ReferenceKind, type ShelvedItem, shelvedItem } from '../workspace/shelved-item.ts';
import { Workspace } from '../workspace/workspace.ts';
import { prepareCells, prepareChart } from './chart.ts';
import { prepareDem } from './dem.ts';
import { trackPoints } from './depth-sense.ts';
import { findSource, type SourceFormat } from './detect.ts';
import type { DemOptions, Prepared, SourceJob, SourceOptions } from './job.ts';
import { prepareLines } from './lines.ts';
import { prepareMap } from './map.ts';
import { openRaster } from './open-raster.ts';
import { readFeatures } from './read-features.ts';
import { withSourceFile } from './source-file.ts';

export interface AddOptions extends SourceOptions, DemOptions {
  workspace: string;
  /** The layer's name. A reference layer of that name is replaced. */
  name: string;
  /** Default: told from the file. */
  as?: ReferenceKind;
  /** Default: its name. */
  title?: string;
  /** One standard deviation of its positions, for reports. */
  accuracyM?: number;
  /** Labels it as simulated wherever it is shown. */
  simulated?: boolean;
  reporter?: Reporter;
}

const VECTOR_FORMATS: SourceFormat[] = ['geojson', 'bln', 'tables', 'vector-archive'];
const DEM_OPTIONS = [
  'positive',
  'zUnit',
  'verticalDatum',
  'datumOffsetM',
  'isobaths',
  'intervalM',
  'flankSlopePercent',
  'flankDzDy',
  'cellM',
  'maxGapM',
] as const;
/** About 50 km. */
const NEARBY_DEG = 0.5;

function checkKind(allowed: ReferenceKind[], holds: string, job: AddOptions): ReferenceKind {
  const { as: kind = allowed[0] } = job;
  if (!allowed.includes(kind))
    throw new InputError({
      problem: `it holds ${holds}, so it cannot be added as ${kind}`,
      remedy: `Use --as ${allowed.join(' or ')}`,
    });
  if (kind !== 'dem' && DEM_OPTIONS.some((name) => job[name] !== undefined))
    throw new InputError({
      problem: `options for depth models were given, and it is taken as ${kind}`,
      remedy: allowed.includes('dem') ? 'Pass --as dem, or leave them out' : 'Leave them out',
    });
  return kind;
}

async function prepare(path: string, workspace: Workspace, job: AddOptions & SourceJob): Promise<Prepared> {
  const source = await findSource(path, job.gdal.folder);
  if (source.format === 's57') {
    checkKind(['chart'], 'a sea chart', job);
    return prepareCells(source.paths, job);
  }
  const read = VECTOR_FORMATS.includes(source.format) ? await readFeatures(source, job) : undefined;
  if (read)
    return checkKind(['lines', 'chart'], 'features', job) === 'lines'
      ? prepareLines(read.features)
      : prepareChart(read.features, job);
  const raster = await openRaster(source, job);
  const { bands } = raster.info;
  const isPicture = bands[0].type === 'Byte' || (bands.length > 2 && bands[0].type === 'UInt16');
  const kind = checkKind(isPicture ? ['map', 'dem'] : ['dem', 'map'], 'a raster', job);
  return kind === 'map' ? prepareMap(raster, job) : prepareDem(raster, trackPoints(workspace), job);
}

function warnIfFarAway(bbox: Box, workspace: Workspace, { warn }: Reporter): void {
  const items = workspace.readItems();
  if (items.length === 0 || bbox[0] > bbox[2] || items.some((item) => boxesMeet(padBox(item.bbox, NEARBY_DEG), bbox)))
    return;
  warn(
    `It lies at ${bbox[1].toFixed(2)}° N, ${bbox[0].toFixed(2)}° E, far from every profile. If it should not, check its CRS.`,
  );
}

/** Stores a map, chart, depth model or file of lines in a workspace. The file itself is only read. */
export async function addReference(path: string, options: AddOptions): Promise<ShelvedItem> {
  const { name, accuracyM, simulated = false } = options;
  const workspace = new Workspace(options.workspace);
  checkLayerName(name, 'references', workspace);
  workspace.recover();
  const reporter = collectWarnings(options.reporter ?? SILENT);
  const created = mkdirSync(workspace.folder, { recursive: true });
  try {
    return await withSourceFile(path, workspace.folder, async (gdal) => {
      const { kind, bbox, description, properties, assets, files } = await prepare(path, workspace, {
        ...options,
        gdal,
        reporter,
      });
      warnIfFarAway(bbox, workspace, reporter);
      const labels = [simulated && 'simulated', kind === 'chart' && 'not for navigation'].filter(Boolean).join(', ');
      const item = shelvedItem(
        name,
        bbox,
        {
          title: `${options.title ?? name}${labels && ` (${labels})`}`,
          description,
          ...properties,
          'radarscan:kind': kind,
          'radarscan:simulated': simulated,
          // The workspace may be published, and should not tell where the file lies.
          'radarscan:warnings': reporter.warnings.map((warning) => warning.replace(/^\S*[/\\].*?: /, '')),
          'radarscan:settings': { source: basename(path), ...properties['radarscan:settings'] },
          'radarscan:accuracy_m': accuracyM ?? properties['radarscan:accuracy_m'],
        },
        assets,
      );
      const earlierKind = workspace.readShelved('references', name)?.properties['radarscan:kind'] ?? kind;
      workspace.shelve('references', item, files);
      if (earlierKind !== kind) reporter.warn(`This has replaced the ${earlierKind} of that name.`);
      return item;
    });
  } finally {
    if (created && readdirSync(workspace.folder).length === 0) rmSync(workspace.folder, { recursive: true });
  }
}
