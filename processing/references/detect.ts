import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, parse } from 'node:path';
import { InputError } from '../errors.ts';
import { readContentStart, readFileStart } from '../readers/byte-stream.ts';
import { listFolder } from '../readers/files.ts';
import { isTextGrid } from '../readers/grids/text-grid.ts';
import { isXyz } from '../readers/grids/xyz.ts';
import { decodeText, splitLines } from '../readers/text/lines.ts';
import { unzipInto } from '../readers/unzip.ts';
import { EXPORT_CHART_INSTEAD, isCellName } from '../readers/vectors/s57.ts';
import { counted } from '../wording.ts';

/** `image` is whatever raster GDAL reads, and `tables` whatever features. */
export type SourceFormat =
  'image' | 'text-grid' | 'xyz' | 'bag' | 'raster-archive' | 'vector-archive' | 'tables' | 'geojson' | 'bln' | 's57';

export interface Source {
  format: SourceFormat;
  /** One file; or the Shapefiles, or the chart cells and their updates, of a folder. */
  paths: string[];
}

const MAX_FOLDER_DEPTH = 8;
const MVT_TILE_TYPE = { offset: 99, value: 1 };
const SIDECAR = /\.(prj|wld|[a-z]{2}w|[a-z]{3,4}w|aux\.xml|ovr|xml|txt|pdf|md|html?|qml|qmd|cpg|dbf|shx|sb[nx]|qix)$/i;
const IMAGE_MARKS = /^(II[*+]\0|MM\0[*+]|\x89PNG|\xff\xd8\xff|DSBB|DSRB|GIF8|EHFA)/;

function filesBelow(folder: string, depth = 0): string[] {
  const { files, folders } = listFolder(folder);
  return [...files, ...(depth < MAX_FOLDER_DEPTH ? folders.flatMap((inner) => filesBelow(inner, depth + 1)) : [])];
}

function refuseClosedCharts(files: string[]): void {
  const has = (pattern: RegExp) => files.some((file) => pattern.test(basename(file)));
  if (has(/^(cm93(obj|attr)\.dic|[0-9a-z]\d{7}\.[a-gz](\.xz)?)$/i))
    throw new InputError({
      problem: 'this is a C-MAP CM-93 chart, whose format is closed',
      remedy: EXPORT_CHART_INSTEAD,
    });
  if (has(/^(permit\.txt|serial\.enc)$|\.(oesu|oesenc)$/i) && !has(/\.000$/))
    throw new InputError({ problem: 'this belongs to an encrypted chart (S-63)', remedy: EXPORT_CHART_INSTEAD });
}

function cellsAmong(files: string[]): Source {
  if (files.some((file) => extname(file) === '.000')) return { format: 's57', paths: files.filter(isCellName) };
  throw new InputError({
    problem: 'this is an update of a chart, and its base cell (.000) is missing',
    remedy: 'Put the base cell beside it',
  });
}

async function formatOfFile(path: string): Promise<SourceFormat | undefined> {
  const start = readFileStart(path, 128);
  const mark = start.toString('latin1');
  if (IMAGE_MARKS.test(mark)) return 'image';
  if (mark.startsWith('\x89HDF')) return 'bag';
  if (mark.startsWith('PMTiles'))
    return start[MVT_TILE_TYPE.offset] === MVT_TILE_TYPE.value ? 'vector-archive' : 'raster-archive';
  if (mark.startsWith('SQLite format 3') || mark.startsWith("\0\0'\n")) return 'tables';
  if (/\.bln$/i.test(path)) return 'bln';
  const text = decodeText(await readContentStart(path, 1 << 18));
  if (/^\s*\{/.test(text)) return 'geojson';
  const lines = splitLines(text);
  return isTextGrid(lines) ? 'text-grid' : isXyz(lines) ? 'xyz' : undefined;
}

async function sourceInFolder(folder: string, scratch: string): Promise<Source> {
  const files = filesBelow(folder);
  refuseClosedCharts(files);
  if (files.some((file) => extname(file) === '.000')) return cellsAmong(files);
  const shapefiles = files.filter((file) => /\.shp$/i.test(file));
  if (shapefiles.length > 0) return { format: 'tables', paths: shapefiles };
  const data = files.filter((file) => files.length === 1 || !SIDECAR.test(file));
  if (data.length === 1 && !/\.zip$/i.test(data[0])) return findSource(data[0], scratch);
  throw new InputError({
    problem: `it holds no chart and no Shapefile, and ${counted(data.length, 'other file')} that could be meant`,
    remedy: 'Give one file at a time',
  });
}

/** What a file, folder or zip archive holds, by its content. An archive is unpacked into `scratch`. */
export async function findSource(given: string, scratch: string): Promise<Source> {
  if (statSync(given).isDirectory()) return sourceInFolder(given, scratch);
  const path = realpathSync(given);
  if (readFileStart(path, 4).toString('latin1') === 'PK\x03\x04') {
    unzipInto(path, join(scratch, 'unzipped'));
    return sourceInFolder(join(scratch, 'unzipped'), scratch);
  }
  refuseClosedCharts([path]);
  const siblings = listFolder(dirname(path)).files.filter(
    (file) => parse(file).name.toLowerCase() === parse(path).name.toLowerCase(),
  );
  if (isCellName(path)) return cellsAmong(siblings);
  const shapefile = /\.(dbf|shx)$/i.test(path) && siblings.find((file) => /\.shp$/i.test(file));
  const format = await formatOfFile(shapefile || path);
  if (format) return { format, paths: [shapefile || path] };
  throw new InputError({
    problem:
      statSync(path).size === 0
        ? 'the file is empty'
        : 'this is no map, chart, depth model or file of lines that can be read',
    remedy: 'docs/references.md lists the formats; GeoTIFF and GeoJSON always work',
  });
}
