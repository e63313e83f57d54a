// radarscan against what a surveyor would use instead.
import { join } from 'node:path';
import {
  cost,
  PYTHON,
  processedPlain,
  processing,
  RADARSCAN,
  race,
  report,
  run,
  runAndEndChildren,
  shared,
  withServer,
} from './support.js';

const amplitudeIn = (workspace) => join(workspace, 'profiles', 'DAB', 'amplitude.tif');

export function help() {
  const [ours, node] = race(
    15,
    () => [...RADARSCAN, '--help'],
    () => [process.execPath, '-e', '0'],
  );
  report('--help, seconds', ours.timeS, { atMost: 0.15 }, `Node alone: ${node.timeS.toFixed(3)} s`);
}

export function processSurvey() {
  const { survey, workspace } = processedPlain();
  // It throws if a target of accuracy is missed.
  run([PYTHON, shared('scenes', 'score.py'), survey, workspace]);
  const numpy = (folder) => [PYTHON, shared('peers', 'numpy_baseline.py'), survey, folder, '--focus', '--features'];
  const [ours, peer] = race(11, processing(survey), numpy);
  report('process, time against NumPy', ours.toLast, { atMost: 0.6 }, `${cost(ours)} against ${cost(peer)}`);
  report('process, MiB', ours.memoryMiB, { atMost: 350 });
}

export async function tiles() {
  const { workspace } = processedPlain();
  // The script leaves MapServer's processes running.
  const output = await withServer(workspace, (url) =>
    runAndEndChildren([
      PYTHON,
      shared('peers', 'race_mapserver.py'),
      amplitudeIn(workspace),
      `${url}/wms`,
      'DAB-amplitude',
    ]),
  );
  const rates = output.match(/\d+(?=\/s)/g);
  const detail = [1, 0].map((side) => rates.filter((_, i) => i % 2 === side).join(', ')).join(' a second against ');
  report('WMS tiles, rate against MapServer', Number(output.trim().split('\n').at(-1)), { atLeast: 4 }, detail);
}

export function exportTiles() {
  const { workspace } = processedPlain();
  // gdal2tiles takes only bytes, and making those is not counted against it.
  const bytes = join(workspace, 'bytes.tif');
  run(['gdal_translate', '-q', '-ot', 'Byte', '-scale', '-a_nodata', '0', amplitudeIn(workspace), bytes]);
  const [ours, peer] = race(
    3,
    (folder) => [
      ...RADARSCAN,
      'export',
      'DAB-amplitude',
      '-w',
      workspace,
      '-o',
      join(folder, 'a.pmtiles'),
      '--min-zoom',
      '10',
      '--max-zoom',
      '18',
    ],
    (folder) => [
      PYTHON,
      '/usr/bin/gdal2tiles.py',
      '-q',
      '--xyz',
      '-r',
      'bilinear',
      '--processes=2',
      '-z',
      '10-18',
      '-w',
      'none',
      bytes,
      folder,
    ],
  );
  report('export, time against gdal2tiles', ours.toLast, { atMost: 0.3 }, `${cost(ours)} against ${cost(peer)}`);
}
