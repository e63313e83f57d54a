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

/** Below this confidence a feature is drawn dotted. */
const DOUBTFUL_BELOW = 0.5;

/** The style for a feature's properties; undefined for a kind that has none. */
export function featureStyleOf({ kind, confidence }: Record<string, unknown>): FeatureStyle | undefined {
  const style = Object.entries<FeatureStyle>(FEATURE_STYLES).find(([name]) => name === kind)?.[1];
  return style && Number(confidence) < DOUBTFUL_BELOW ? { ...style, dashPx: [1, 4] } : style;
}
