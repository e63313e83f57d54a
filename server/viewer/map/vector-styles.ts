import type { FeatureLike } from 'ol/Feature.js';
import { LineString } from 'ol/geom.js';
import { Circle, Fill, RegularShape, Stroke, Style, Text } from 'ol/style.js';
import {
  CASING,
  hasRoom,
  LABEL,
  labelColoursOf,
  MARKER_CORNERS,
  type MapSymbol,
  POINT_RADIUS_PX,
  ruleFor,
  type Symbology,
} from '../../../styles/symbols.ts';

function stylesOf(
  { colour, widthPx, dashPx, fill: fillColour, isCased, marker, radiusPx = POINT_RADIUS_PX }: MapSymbol,
  zIndex: number,
): Style[] {
  const strokes = [
    ...(isCased ? [new Stroke({ color: CASING.colour, width: widthPx + CASING.extraWidthPx })] : []),
    widthPx > 0 ? new Stroke({ color: colour, width: widthPx, lineDash: dashPx }) : undefined,
  ];
  return strokes.map((stroke, i) => {
    const fill = fillColour && i === 0 ? new Fill({ color: fillColour }) : undefined;
    const mark = { radius: radiusPx, stroke, fill, declutterMode: 'none' as const };
    const image =
      marker === 'none'
        ? undefined
        : marker
          ? new RegularShape({ ...mark, points: MARKER_CORNERS[marker] })
          : new Circle(mark);
    return new Style({ stroke, fill, image, zIndex: zIndex + i });
  });
}

function labelStyle(symbol: MapSymbol, text: string, isLine: boolean, zIndex: number): Style {
  const [ink, halo] = labelColoursOf(symbol);
  const alongLine = isLine && {
    placement: 'line' as const,
    repeat: LABEL.repeatPx,
    maxAngle: 0.6,
    stroke: new Stroke({ color: halo, width: 3 }),
  };
  return new Style({
    zIndex,
    text: new Text({
      text,
      font: `${LABEL.sizePx}px sans-serif`,
      fill: new Fill({ color: ink }),
      ...alongLine,
    }),
  });
}

/** An OpenLayers style function. `pixelM` gives the present size of a pixel on the ground. */
export function styleFunctionOf(
  symbols: Symbology,
  pixelM: () => number,
): (feature: FeatureLike, resolution: number) => Style[] | undefined {
  const zIndexOf = (rule: MapSymbol) => -3 * symbols.indexOf(rule);
  const styles = new Map(symbols.map((rule) => [rule, stylesOf(rule, zIndexOf(rule))]));
  return (feature, resolution) => {
    const properties = feature.getProperties();
    const rule = hasRoom(properties, pixelM()) && ruleFor(symbols, properties);
    if (!rule) return undefined;
    const [own = [], text] = [styles.get(rule), rule.label && properties[rule.label]?.toString()];
    const geometry = feature.getGeometry();
    const isShort = geometry instanceof LineString && geometry.getLength() < (resolution * LABEL.repeatPx) / 2;
    return text && !isShort ? [...own, labelStyle(rule, text, rule.sample !== 'point', zIndexOf(rule) + 2)] : own;
  };
}
