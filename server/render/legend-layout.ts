import type { SymbolRule } from '../../styles/symbols.ts';
import type { Layer, VectorLayer } from '../layers/layer.ts';

export const LEGEND = { widthPx: 220, rampHeightPx: 56, rowPx: 20, paddingPx: 6 };

/** The rules for the kinds that a layer has. */
export function legendRules({ symbology, classes }: VectorLayer): SymbolRule[] {
  return symbology.filter(({ kind }) => kind === undefined || classes.some((known) => known.kind === kind));
}

/** Known without drawing, since the capabilities state it. */
export function legendSize(layer: Layer): [width: number, height: number] {
  const { widthPx, rampHeightPx, rowPx, paddingPx } = LEGEND;
  return [widthPx, layer.type === 'vector' ? rowPx * legendRules(layer).length + 2 * paddingPx : rampHeightPx];
}
