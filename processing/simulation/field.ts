import type { Box } from '../geodesy/box.ts';
import { clamp } from '../numeric/statistics.ts';

export type Field = (x: number, y: number) => number;

/** A costly function of place, evaluated once on a lattice and interpolated from there. */
export function tabulate(field: Field, [west, south, east, north]: Box, stepM: number): Field {
  const width = Math.ceil((east - west) / stepM) + 1;
  const height = Math.ceil((north - south) / stepM) + 1;
  const values = new Float32Array(width * height);
  for (let i = 0; i < values.length; i++)
    values[i] = field(west + (i % width) * stepM, south + Math.floor(i / width) * stepM);
  return (x, y) => {
    const u = clamp((x - west) / stepM, 0, width - 1.001);
    const v = clamp((y - south) / stepM, 0, height - 1.001);
    const at = (v | 0) * width + (u | 0);
    const across = u - (u | 0);
    const lower = values[at] + across * (values[at + 1] - values[at]);
    const upper = values[at + width] + across * (values[at + width + 1] - values[at + width]);
    return lower + (v - (v | 0)) * (upper - lower);
  };
}
