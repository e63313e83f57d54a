import { type Box, type Point, padBox } from '../../processing/geodesy/box.ts';
import { clipLine, clipRing, isInBox, type Piece } from '../../processing/vector/clip.ts';
import type { Shape } from '../../processing/vector/shape.ts';
import { CASING, type MapSymbol, POINT_RADIUS_PX, ruleFor, type SymbolRule } from '../../styles/symbols.ts';
import type { VectorLayer } from '../layers/layer.ts';
import { type Pen, painted } from './canvas.ts';
import { boxWithMargin, inPixels, type View } from './view.ts';

/** A symbol beyond the edge may still reach into the picture, by up to this. */
const SYMBOL_MARGIN_PX = 12;

function trace(pen: Pen, points: Point[]): void {
  pen.moveTo(...points[0]);
  for (let i = 1; i < points.length; i++) pen.lineTo(points[i][0], points[i][1]);
}

/** Draws shapes that are given in pixels, as far as they lie in `box`. `scale` enlarges the symbol. */
export function drawShapes(pen: Pen, shapes: Shape[], symbol: MapSymbol, box: Box, scale: number): void {
  const { colour, widthPx, dashPx = [], fill, isCased, radiusPx = POINT_RADIUS_PX } = symbol;
  const points = shapes
    .flatMap(({ type, parts }) => (type === 'point' ? parts.flat() : []))
    .filter((point) => isInBox(point, box));
  const pieces: Piece[] = shapes.flatMap(({ parts }) => parts.flatMap((part) => clipLine(part, box)));
  const traceRing = ([x, y]: Point) => pen.arc(x, y, radiusPx * scale, 0, 2 * Math.PI);
  const path = (traceIt: () => void) => {
    pen.beginPath();
    traceIt();
  };
  if (fill) {
    pen.fillStyle = fill;
    // In one path, so that areas which share a border show no hairline along it.
    const rings = shapes.flatMap(({ type, parts }) =>
      type === 'area' ? parts.map((ring) => clipRing(ring, box)) : [],
    );
    pen.beginPath();
    for (const ring of rings) if (ring.length > 0) trace(pen, ring);
    pen.fill();
    for (const point of points) {
      path(() => traceRing(point));
      pen.fill();
    }
  }
  const stroke = (strokeStyle: string, lineWidthPx: number, dashes: number[]) => {
    Object.assign(pen, { strokeStyle, lineWidth: lineWidthPx * scale, lineJoin: 'round', lineCap: 'round' });
    pen.setLineDash(dashes.map((lengthPx) => lengthPx * scale));
    const period = scale * dashes.reduce((sum, lengthPx) => sum + lengthPx, 0);
    for (const { points, startDistance } of pieces) {
      pen.lineDashOffset = startDistance % period || 0;
      path(() => trace(pen, points));
      pen.stroke();
    }
    pen.lineDashOffset = 0;
    for (const point of points) {
      path(() => traceRing(point));
      pen.stroke();
    }
  };
  if (isCased) stroke(CASING.colour, widthPx + CASING.extraWidthPx, []);
  if (widthPx > 0) stroke(colour, widthPx, dashPx);
}

/** A vector layer as RGBA, anti-aliased. Undefined if no feature is near the view. */
export function drawFeatures({ source, symbology }: VectorLayer, view: View, scale: number): Uint8Array | undefined {
  const marginPx = SYMBOL_MARGIN_PX * scale;
  const byRule = new Map<SymbolRule | undefined, Shape[]>(symbology.map((rule) => [rule, []]));
  const near = source.near(view.crs, boxWithMargin(view, marginPx));
  if (near.length === 0) return undefined;
  for (const { feature, shape } of near)
    byRule.get(ruleFor(symbology, feature.properties ?? {}))?.push(inPixels(shape, view));
  const box = padBox([0, 0, view.width, view.height], marginPx);
  return painted(view.width, view.height, (pen) => {
    for (const rule of symbology.toReversed()) drawShapes(pen, byRule.get(rule) ?? [], rule, box, scale);
  });
}
