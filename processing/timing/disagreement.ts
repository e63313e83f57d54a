import { emptyBox, extendBox } from '../geodesy/box.ts';
import { isPlaced, type Mounting, placeBeams, swathOf } from '../georeference/rays.ts';
import type { Track } from '../georeference/track.ts';
import type { BeamBlock } from '../readers/radar/recording.ts';

/** The squared differences between looks at the same ground, and how many independent ones there are. */
export interface Disagreement {
  sumOfSquares: number;
  freedom: number;
}

/** Yaw barely moves the near cells, and they show only waves. */
const NEAR_SHARE = 0.2;
const MAX_BINS = 1 << 22;

export function varianceOf(parts: Disagreement[]): number {
  return parts.reduce((sum, part) => sum + part.sumOfSquares, 0) / parts.reduce((sum, part) => sum + part.freedom, 0);
}

/** A stretch of thinned beams, which can be laid on the map at any clock offset to see how well they agree. */
export class Stretch {
  readonly #block: BeamBlock;
  readonly #track: Track;
  readonly #mounting: Mounting;
  readonly #rangeM: Float64Array;
  /** Counts less the mean at their range, for the cells of `#rangeM`. */
  readonly #values: Float32Array;
  readonly #binSize: number;
  #bins = new Float64Array(0);

  constructor(block: BeamBlock, track: Track, mounting: Mounting) {
    const { beamCount, cellCount, counts } = block;
    const swath = swathOf(block, mounting);
    const firstCell = Math.max(swath.firstCell, Math.floor(NEAR_SHARE * cellCount));
    this.#block = block;
    this.#track = track;
    this.#mounting = mounting;
    this.#rangeM = swath.groundRangeM.slice(firstCell);
    this.#binSize = (0.7 * block.cellLengthM) / track.crs.metresPerUnit;
    const used = this.#rangeM.length;
    this.#values = new Float32Array(beamCount * used);
    for (let cell = 0; cell < used; cell++) {
      let sum = 0;
      for (let beam = 0; beam < beamCount; beam++) sum += counts[beam * cellCount + firstCell + cell];
      for (let beam = 0; beam < beamCount; beam++)
        this.#values[beam * used + cell] = counts[beam * cellCount + firstCell + cell] - sum / beamCount;
    }
  }

  /** What consecutive beams differ by. No clock offset can bring repeated looks closer than this. */
  floor(): Disagreement {
    const [values, used] = [this.#values, this.#rangeM.length];
    let sumOfSquares = 0;
    for (let at = used; at < values.length; at++) sumOfSquares += (values[at] - values[at - used]) ** 2 / 2;
    return { sumOfSquares, freedom: Math.max(values.length - used, 0) };
  }

  /** With `cellStep`, only every so-manyth cell counts: quicker, and noisier. */
  disagreementAt(offsetS: number, cellStep = 1): Disagreement {
    const { beamCount, timeS, angleDeg } = this.#block;
    const [rangeM, values] = [this.#rangeM, this.#values];
    const rays = placeBeams(
      timeS.map((time) => time - offsetS),
      angleDeg,
      this.#track,
      this.#mounting,
    );
    const { originX, originY, stepX, stepY } = rays;
    const box = emptyBox();
    for (let beam = 0; beam < beamCount; beam++) {
      for (const end of [rangeM[0], rangeM[rangeM.length - 1]])
        extendBox(box, originX[beam] + end * stepX[beam], originY[beam] + end * stepY[beam]);
    }
    const perUnit = 1 / this.#binSize;
    const [width, height] = [box[2] - box[0], box[3] - box[1]].map((side) => Math.floor(side * perUnit) + 2);
    if (!(width > 0 && width * height <= MAX_BINS)) return { sumOfSquares: 0, freedom: 0 };
    // For each bin, the number of looks and their sum.
    if (this.#bins.length < 2 * width * height) this.#bins = new Float64Array(Math.ceil(2.5 * width * height));
    const bins = this.#bins.fill(0, 0, 2 * width * height);
    let [sumOfSquares, freedom] = [0, 0];
    for (let beam = 0; beam < beamCount; beam++) {
      if (!isPlaced(rays, beam)) continue;
      // The bins move with the beams, so that a mere shift along the track changes nothing.
      const column = (originX[beam] - box[0]) * perUnit + 0.5;
      const row = (originY[beam] - box[1]) * perUnit + 0.5;
      const columnsPerM = stepX[beam] * perUnit;
      const rowsPerM = stepY[beam] * perUnit;
      for (let cell = 0; cell < rangeM.length; cell += cellStep) {
        const at = 2 * (((row + rangeM[cell] * rowsPerM) | 0) * width + ((column + rangeM[cell] * columnsPerM) | 0));
        const value = values[beam * rangeM.length + cell];
        const looks = bins[at]++;
        if (looks > 0) {
          const difference = value * looks - bins[at + 1];
          sumOfSquares += (difference * difference) / (looks * (looks + 1));
          freedom++;
        }
        bins[at + 1] += value;
      }
    }
    return { sumOfSquares, freedom };
  }
}
