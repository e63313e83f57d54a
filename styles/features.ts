import type { MapSymbol, Symbology } from './symbols.ts';

/** By a feature's `kind`. */
export const FEATURE_STYLES = {
  target: { title: 'Target', colour: '#ffffff', widthPx: 1.5, sample: 'point' },
  coastline: { title: 'Coastline', colour: '#ff5a5a', widthPx: 2 },
  'dune-edge': { title: 'Dune edge', colour: '#ffa94d', widthPx: 1.5 },
  'current-edge': { title: 'Current edge', colour: '#66e0ff', widthPx: 2 },
  slick: { title: 'Slick', colour: '#f783ff', widthPx: 1.5, sample: 'area' },
  track: { title: "Ship's track", colour: '#ffffff', widthPx: 1.5, dashPx: [6, 5] },
} satisfies Record<string, MapSymbol>;

const DOUBTFUL = { where: { property: 'confidence', below: 0.5 }, dashPx: [1, 4] };

export const RADAR_SYMBOLS: Symbology = Object.entries<MapSymbol>(FEATURE_STYLES).flatMap(([kind, symbol]) => {
  const rule = { ...symbol, kind, isCased: true };
  return kind === 'track' ? [rule] : [{ ...rule, ...DOUBTFUL, title: `${symbol.title}, doubtful` }, rule];
});
