import type { Symbology, SymbolRule } from './symbols.ts';

/** From the most negative to the most positive. */
export const RESULT_COLOURS = {
  negative: ['#b2182b', '#ef6548', '#fdbb84'],
  neutral: '#d9d9d9',
  positive: ['#a6d4ea', '#4393c3', '#1b4f9c'],
};

const WIDTH_PX = 3;

/** Three classes on either side of zero, parted at one and two steps. */
function classes(
  property: string,
  step: number,
  unit: string,
  kinds: [negative: string, positive: string],
): SymbolRule[] {
  const limits = [-2, -1, 0, 1, 2].map((steps) => Number((steps * step).toPrecision(3)));
  const text = (value: number) => (value > 0 ? `+${value}` : String(value).replace('-', '−'));
  return [...RESULT_COLOURS.negative, ...RESULT_COLOURS.positive].map((colour, i) => ({
    kind: kinds[i < 3 ? 0 : 1],
    title: `${i === 0 ? `< ${text(limits[0])}` : i === 5 ? `≥ ${text(limits[4])}` : `${text(limits[i - 1])} … ${text(limits[i])}`} ${unit}`,
    where: i < 5 ? { property, below: limits[i] } : undefined,
    colour,
    widthPx: WIDTH_PX,
  }));
}

/** Each runs from the reference to the radar's line. Only the first comparison of each kind of feature is drawn. */
export function offsetSymbols(stepM: number): Symbology {
  return [
    ...classes('offset_m', stepM, 'm', ['offset', 'offset']),
    { kind: 'unmatched', title: 'No match', colour: '#9aa5ad', widthPx: 1, radiusPx: 2, sample: 'point' },
  ];
}

/** Transects, by their net movement. */
export function rateSymbols(stepM: number): Symbology {
  return [
    ...classes('NSM', stepM, 'm', ['retreat', 'advance']),
    { kind: 'stable', title: 'Stable', colour: RESULT_COLOURS.neutral, widthPx: WIDTH_PX },
    { kind: 'undetermined', title: 'No result', colour: '#9aa5ad', widthPx: 1, dashPx: [3, 3] },
  ];
}
