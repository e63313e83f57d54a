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
  track: { title: "Ship's track", colour: '#ffffff', widthPx: 1.5, dashPx: [6, 5] },
} satisfies Record<string, FeatureStyle>;
