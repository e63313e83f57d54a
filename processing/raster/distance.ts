/**
 * For each pixel, the distance in pixels to the nearest one where `isSource` holds, up to `limit`.
 * Two sweeps of a 3 × 3 chamfer, good to 8 %.
 */
export function distanceTo(
  isSource: (pixel: number) => boolean,
  width: number,
  height: number,
  limit: number,
  beyondEdge = limit,
): Float32Array {
  const distance = new Float32Array(width * height);
  for (let pixel = 0; pixel < distance.length; pixel++) distance[pixel] = isSource(pixel) ? 0 : limit;
  for (const direction of [1, -1]) {
    const rowStep = direction * width;
    for (let i = 0, pixel = direction > 0 ? 0 : distance.length - 1; i < height; i++) {
      for (let j = 0; j < width; j++, pixel += direction) {
        if (distance[pixel] === 0) continue;
        const behind = j > 0 ? distance[pixel - direction] : beyondEdge;
        const above = i > 0 ? distance[pixel - rowStep] : beyondEdge;
        const diagonal =
          i > 0 && j > 0 && j < width - 1
            ? Math.min(distance[pixel - rowStep - 1], distance[pixel - rowStep + 1])
            : limit;
        distance[pixel] = Math.min(distance[pixel], behind + 1, above + 1, diagonal + Math.SQRT2);
      }
    }
  }
  return distance;
}
