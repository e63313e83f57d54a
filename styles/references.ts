import type { Symbology, SymbolRule } from './symbols.ts';

const INK = '#2b2b2b';
const BUOYANT = { red: '#d7263d', green: '#1a9850', yellow: '#f2c500' };

function marks(kind: string, title: string, marker: SymbolRule['marker']): SymbolRule[] {
  const mark = { kind, marker, colour: INK, widthPx: 0.8, radiusPx: 5, sample: 'point' } as const;
  return [
    ...Object.entries(BUOYANT).map(([is, fill]) => ({
      ...mark,
      title: `${title}, ${is}`,
      where: { property: 'colour', is },
      fill,
    })),
    { ...mark, title: `${title}, other`, fill: '#ffffff' },
  ];
}

function depthArea(title: string, fill: string, below?: number): SymbolRule {
  const where = below === undefined ? undefined : { property: 'min_depth_m', below };
  return { kind: 'depth-area', title, where, fill, colour: fill, widthPx: 0, sample: 'area' };
}

/** The colours of a paper chart. It is not S-52. */
export const CHART_SYMBOLS: Symbology = [
  ...marks('buoy', 'Buoy', 'diamond'),
  ...marks('beacon', 'Beacon', 'triangle'),
  { kind: 'light', title: 'Light', colour: '#c026a8', widthPx: 2, radiusPx: 8, sample: 'point' },
  {
    kind: 'sounding',
    title: 'Sounding, in metres',
    colour: '#34495a',
    widthPx: 0,
    marker: 'none',
    label: 'depth_m',
    sample: 'point',
  },
  { kind: 'coastline', title: 'Coastline', colour: INK, widthPx: 1.2 },
  {
    kind: 'construction',
    title: 'Quay, pier or sea wall',
    colour: '#4d4d4d',
    widthPx: 0.7,
    fill: '#cdbd8a',
    radiusPx: 1.5,
    sample: 'area',
  },
  { kind: 'depth-contour', title: 'Depth contour', colour: '#3f7aa6', widthPx: 0.9, label: 'depth_m' },
  { kind: 'lake', title: 'Lake', colour: '#6b93ad', widthPx: 0.6, fill: '#b7d9ee', sample: 'area' },
  { kind: 'land', title: 'Land', colour: '#8a7a4a', widthPx: 0, fill: '#f0dfa3', radiusPx: 2, sample: 'area' },
  depthArea('Dries', '#aecb8f', 0),
  depthArea('From 0 m', '#8cc3ea', 4.99),
  depthArea('From 5 m', '#c6e2f5', 8.99),
  // Charts in fathoms have their contour at 9.1 m.
  depthArea('From 9 m', '#f7fbfe'),
];

export const ISOBATH_SYMBOLS: Symbology = [
  { kind: 'isobath', title: 'Isobath, in metres', colour: '#5fb0e8', widthPx: 1.1, label: 'depth_m' },
];

/** A chart's lines, to lay over the radar. */
export const CONTOUR_SYMBOLS: Symbology = [
  { kind: 'coastline', title: 'Charted coastline', colour: '#ffd93b', widthPx: 1.5, isCased: true },
  {
    kind: 'depth-contour',
    title: 'Charted depth contour',
    colour: '#8cf5b0',
    widthPx: 1.2,
    label: 'depth_m',
    isCased: true,
  },
];

function flank(kind: string, title: string, colour: string): SymbolRule[] {
  const line = { kind, colour, widthPx: 1.5, isCased: true };
  return [
    { ...line, title: `${title}, by slope`, where: { property: 'criterion', is: 'slope' } },
    { ...line, title: `${title}, by dz/dy`, dashPx: [5, 4] },
  ];
}

export const FLANK_SYMBOLS: Symbology = [
  // Every dune has flanks, and they would drown those of the banks.
  { title: 'On land', where: { property: 'depth_m', below: -1.5 }, colour: '#9c8a66', widthPx: 0.5 },
  ...flank('flank-top', 'Top of flank', '#ff8c1a'),
  ...flank('flank-foot', 'Foot of flank', '#b48cff'),
];

export const LINE_SYMBOLS: Symbology = [
  { title: 'Reference feature', colour: '#ffd93b', widthPx: 1.5, radiusPx: 4, isCased: true },
];
