// biome-ignore lint/complexity/useMathMinMax: Math.min is slower, for the sake of NaN and -0
const lesser = (a: number, b: number) => (a < b ? a : b);

/** One sweep, from the first pixel (1) or from the last (-1), that carries distances from the pixels already passed. */
function sweep(distance: Float32Array, width: number, direction: number, beyondEdge: number): void {
  const rowStep = direction * width;
  for (let i = 0, pixel = direction > 0 ? 0 : distance.length - 1; i < distance.length / width; i++) {
    for (let j = 0; j < width; j++, pixel += direction) {
      let nearest = distance[pixel];
      if (nearest === 0) continue;
      if (i === 0 || j === 0 || j === width - 1) {
        nearest = Math.min(
          nearest,
          beyondEdge + 1,
          j > 0 ? distance[pixel - direction] + 1 : nearest,
          i > 0 ? distance[pixel - rowStep] + 1 : nearest,
        );
      } else {
        const straight = lesser(distance[pixel - direction], distance[pixel - rowStep]) + 1;
        const diagonal = lesser(distance[pixel - rowStep - 1], distance[pixel - rowStep + 1]) + Math.SQRT2;
        nearest = lesser(nearest, lesser(straight, diagonal));
      }
      distance[pixel] = nearest;
    }
  }
}

/**
 * For each pixel, the distance in pixels to the nearest one that is set in `sources`, up to `limit`.
 * Two sweeps of a 3 × 3 chamfer, good to 8 %.
 */
export function distanceTo(
  sources: Uint8Array,
  width: number,
  height: number,
  limit: number,
  beyondEdge = limit,
): Float32Array {
  const distance = new Float32Array(width * height);
  for (let pixel = 0; pixel < distance.length; pixel++) distance[pixel] = sources[pixel] ? 0 : limit;
  sweep(distance, width, 1, beyondEdge);
  sweep(distance, width, -1, beyondEdge);
  return distance;
}
