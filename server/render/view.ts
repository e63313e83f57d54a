import type { Box } from '../../processing/geodesy/box.ts';
import type { Crs } from '../../processing/geodesy/crs.ts';

/** A picture to draw. The box runs along the outer edges of its pixels. */
export interface View {
  crs: Crs;
  box: Box;
  width: number;
  height: number;
}
