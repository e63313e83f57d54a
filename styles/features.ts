export interface FeatureStyle {
  title: string;
  colour: string;
  widthPx: number;
  /** Lengths of dash and gap; solid if absent. */
  dashPx?: number[];
}

/** Drawn under each line, so that it shows on bright and on dark echoes. */
export const CASING = { colour: '#101820', extraWidthPx: 2 };

/** By a feature's `kind`. */
export const FEATURE_STYLES = {
  coastline: { title: 'Coastline', colour: '#ff5a5a', widthPx: 2 },
  'dune-edge': { title: 'Dune edge', colour: '#ffa94d', widthPx: 1.5 },
  'current-edge': { title: 'Current edge', colour: '#66e0ff', widthPx: 2 },
  slick: { title: 'Slick', colour: '#f783ff', widthPx: 1.5 },
  target: { title: 'Target', colour: '#ffffff', widthPx: 1.5 },
  track: { title: "Ship's track", colour: '#ffffff', widthPx: 1.5, dashPx: [6, 5] },
} satisfies Record<string, FeatureStyle>;
