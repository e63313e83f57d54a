import { fitSeaLevel } from '../raster/sea-level.ts';
import { collectWarnings } from '../reporter.ts';
import { FEATURES_FILE, type ProfileItem } from '../workspace/item.ts';
import type { FolderContent } from '../workspace/staging.ts';
import { measureCoverage } from './coverage.ts';
import { describeProfile, titleOf } from './describe.ts';
import { gridBeams, gridFor } from './image.ts';
import { encodeRasters } from './raster-files.ts';
import { openScan, type ProfileJob } from './scan.ts';

/** From a profile's raw files to the files of its folder in the workspace. Nothing is written here. */
export async function processProfile(
  job: ProfileJob,
  fingerprint: string,
): Promise<{ item: ProfileItem; files: FolderContent }> {
  const reporter = collectWarnings(job.reporter);
  const { warn, warnings } = reporter;
  const { id, simulated } = job.settings;

  const scan = await openScan({ ...job, reporter });

  const coverage = await measureCoverage(scan);
  coverage.tally.warnings().forEach(warn);
  const sea = fitSeaLevel(coverage.rangeProfiles);
  const grid = gridFor(scan, coverage, warn);
  const image = await gridBeams(scan, grid, sea);

  const features = [coverage.trackRecorder.toFeature(id, coverage.tally, warn)];
  if (simulated) for (const { properties } of features) properties.simulated = true;

  reporter.progress('compressing', 0);
  const { files, assets } = await encodeRasters(image, { TITLE: titleOf(scan) });
  files.set(FEATURES_FILE, `${JSON.stringify({ type: 'FeatureCollection', features })}\n`);
  const item = describeProfile(
    { scan, coverage, sea, grid, campaign: job.survey.title, fingerprint, warnings },
    {
      ...assets,
      features: { href: `./${FEATURES_FILE}`, type: 'application/geo+json', title: 'Features', roles: ['data'] },
    },
  );
  return { item, files };
}
