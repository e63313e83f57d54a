import { angleBetween, isPlaced, type RayBlock } from '../georeference/rays.ts';
import { RAD_PER_DEG } from '../numeric/angles.ts';

/** Half the width of a beam's footprint at ground range r is baseM + r · spreadRad. */
export interface Footprint {
  baseM: number;
  spreadRad: number;
}

/**
 * The least half-width of a fixed antenna's footprint, in beam widths. The echoes are spread by the beam already.
 * Spreading them over its full width again lets beams that pile up where the yaw turns drag a point by metres.
 */
export const BEAM_CORE_SHARE = 0.2;

/** Footprints overlap by this much, so that one missing beam or an uneven step leaves no hole. */
const OVERLAP = 1.5;
/** Beams further apart than this have a gap between them, which is not painted over. */
const WIDEST_STEP_RAD = 6 * RAD_PER_DEG;
const WIDEST_STEP_M = 30;

/**
 * A beam covers the ground as far as its nearer neighbour. The nearer, so that the
 * beam beside a gap does not smear into it. `narrowestRad` is the least half-width.
 */
export function footprintOf(block: RayBlock, beam: number, narrowestRad: number): Footprint {
  const { originX, originY, stepX, stepY } = block;
  const unitsPerM = Math.hypot(stepX[beam], stepY[beam]);
  let nearest = { baseM: 0, spreadRad: 0 };
  let nearestM = Infinity;
  for (const other of [beam - 1, beam + 1]) {
    if (other < 0 || other >= block.beamCount || !isPlaced(block, other)) continue;
    const baseM = Math.hypot(originX[other] - originX[beam], originY[other] - originY[beam]) / unitsPerM;
    const spreadRad = angleBetween(block, beam, other);
    const apartM = baseM + spreadRad * block.swath.farM;
    const isRepeat = block.angleDeg[other] === block.angleDeg[beam] && narrowestRad === 0;
    if (baseM > WIDEST_STEP_M || spreadRad > WIDEST_STEP_RAD || apartM >= nearestM || isRepeat) continue;
    nearest = { baseM, spreadRad };
    nearestM = apartM;
  }
  return { baseM: OVERLAP * nearest.baseM, spreadRad: Math.max(OVERLAP * nearest.spreadRad, narrowestRad) };
}
