import { angleBetween, BEAM_STATUS, isPlaced, leaveOut, type RayBlock } from '../georeference/rays.ts';
import { RAD_PER_DEG } from '../numeric/angles.ts';
import { splitRuns } from '../numeric/sequences.ts';
import { mean } from '../numeric/statistics.ts';

/** Beams further apart than this have a gap between them, and are not averaged. */
const NEIGHBOURS_WITHIN_RAD = 3 * RAD_PER_DEG;
const NEIGHBOURS_WITHIN_S = 2;

/** Replaces each `groupSize` consecutive beams by their mean. */
export function averageBeams(block: RayBlock, groupSize: number): RayBlock {
  const { cellCount, timeS } = block;
  let size = 0;
  const groups = splitRuns(block.beamCount, (beam) => {
    const isApart = angleBetween(block, beam - 1, beam) > NEIGHBOURS_WITHIN_RAD || Math.abs(timeS[beam] - timeS[beam - 1]) > NEIGHBOURS_WITHIN_S;
    const breaks = ++size === groupSize || isApart || isPlaced(block, beam) !== isPlaced(block, beam - 1);
    if (breaks) size = 0;
    return breaks;
  });
  const means = (values: ArrayLike<number>) => Float64Array.from(groups, ({ start, end }) => mean(values, start, end));
  const averaged: RayBlock = {
    ...block,
    beamCount: groups.length,
    timeS: means(timeS),
    angleDeg: Float32Array.from(groups, ({ start }) => block.angleDeg[start]),
    status: new Uint8Array(groups.length).fill(BEAM_STATUS.placed),
    originX: means(block.originX),
    originY: means(block.originY),
    stepX: means(block.stepX),
    stepY: means(block.stepY),
    counts: new Float32Array(groups.length * cellCount),
  };
  for (const [group, { start, end }] of groups.entries()) {
    if (!isPlaced(block, start)) leaveOut(averaged, group, block.status[start]);
    for (let beam = start; beam < end; beam++) {
      for (let cell = 0; cell < cellCount; cell++) averaged.counts[group * cellCount + cell] += block.counts[beam * cellCount + cell] / (end - start);
    }
  }
  return averaged;
}
