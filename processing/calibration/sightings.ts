import { RAD_PER_DEG } from '../numeric/angles.ts';
import { measureCoverage } from '../profile/coverage.ts';
import { rayBlocks, type Scan } from '../profile/scan.ts';
import type { Correction } from './correction.ts';
import { type Echo, LandmarkView } from './landmark-view.ts';
import type { Landmark } from './landmarks.ts';

/** A landmark that one profile may have seen, and the echoes that could be it. */
export interface Sighting {
  profile: string;
  view: LandmarkView;
  echoes: Echo[];
}

export interface Match {
  sighting: Sighting;
  /** Absent if the landmark was in view but gave no echo. */
  echo?: Echo;
}

/** In standard deviations of one look: about 5 dB. */
const LEAST_CONTRAST = 1.5;
/** Two echoes agree within these. */
const AGREE = { deg: 0.6, acrossM: 10, cells: 1.5, rangeM: 10 };
/** The best correction must have this many times the support of any other. */
const CLEAR_LEAD = 1.3;

export async function sightLandmarks(scan: Scan, landmarks: Landmark[]): Promise<Sighting[]> {
  const { box, rangeProfiles, cellLengthM, farM } = await measureCoverage(scan);
  const reach = (0.4 * farM) / scan.track.crs.metresPerUnit;
  const views = landmarks
    .filter(
      ({ position: [x, y] }) => x > box[0] - reach && x < box[2] + reach && y > box[1] - reach && y < box[3] + reach,
    )
    .map((landmark) => new LandmarkView(landmark, cellLengthM, scan.radar.beamWidthDeg));
  for await (const block of rayBlocks(scan, 'looking for landmarks')) for (const view of views) view.add(block);
  // A thresholded display has no speckle, and any echo on it is one that passed the threshold.
  const leastContrast = rangeProfiles.isThresholded ? 1 : LEAST_CONTRAST * rangeProfiles.speckleSigma;
  return views
    .filter((view) => view.distanceM > 0)
    .map((view) => ({ profile: scan.settings.id, view, echoes: view.echoes(leastContrast) }));
}

function echoNear({ view, echoes }: Sighting, { squintDeg, rangeM }: Correction): Echo | undefined {
  const withinDeg = Math.max(AGREE.deg, view.beamWidthDeg / 2) + AGREE.acrossM / view.distanceM / RAD_PER_DEG;
  const withinM = Math.max(AGREE.cells * view.cellLengthM, AGREE.rangeM);
  return echoes.find(
    (echo) => Math.abs(echo.squintDeg - squintDeg) < withinDeg && Math.abs(echo.rangeM - rangeM) < withinM,
  );
}

/** Picks for each sighting its echo at the one correction that most landmarks agree on, or says why there is none. */
export function matchEchoes(sightings: Sighting[]): Match[] | string {
  if (sightings.length === 0) return 'no landmark lies within reach of the beams';
  const proposals = sightings
    .flatMap(({ echoes }) => echoes)
    .map((correction) => {
      const echoes = sightings.map((sighting) => echoNear(sighting, correction));
      return { correction, echoes, support: echoes.reduce((sum, echo) => sum + (echo?.contrast ?? 0), 0) };
    });
  const [best, ...others] = proposals.sort((a, b) => b.support - a.support);
  if (!best) return 'there is no point echo near any landmark';
  const matches = sightings
    .map((sighting, i) => ({ sighting, echo: best.echoes[i] }))
    .filter(({ sighting, echo }) => echo || sighting.view.covers(best.correction));
  const distinct = (some: Match[]) => new Set(some.map(({ sighting }) => sighting.view.landmark.position.join())).size;
  const [found, inView] = [distinct(matches.filter(({ echo }) => echo)), distinct(matches)];
  if (found < 3 && found <= inView / 2)
    return `the echoes near the landmarks agree on no correction (at best ${found} of ${inView} fit)`;
  const rival = others.find(({ echoes }) => echoes.every((echo, i) => !echo || echo !== best.echoes[i]));
  return rival && best.support < CLEAR_LEAD * rival.support
    ? 'several point echoes fit the landmarks equally well'
    : matches;
}
