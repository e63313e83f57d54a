/** How a point, a line or an area is drawn. A point is a ring, filled if there is a fill. */
export interface MapSymbol {
  title: string;
  colour: string;
  /** 0 draws no line. */
  widthPx: number;
  /** Lengths of dash and gap; solid if absent. */
  dashPx?: number[];
  fill?: string;
  /** Of a point's ring. */
  radiusPx?: number;
  /** Whether `CASING` is drawn under the line. */
  isCased?: boolean;
  /** The shape that stands for it in a legend. Default: a line. */
  sample?: 'point' | 'area';
}

export interface SymbolRule extends MapSymbol {
  /** The feature's `kind`. Absent for any. */
  kind?: string;
  /** Only where this property is a number below this one. */
  where?: { property: string; below: number };
}

/** A feature takes the first rule that fits. Earlier rules are drawn on top, as in a legend. */
export type Symbology = readonly SymbolRule[];

/** Drawn under a line, so that it shows on bright and on dark ground. */
export const CASING = { colour: '#101820', extraWidthPx: 2 };

export const POINT_RADIUS_PX = 6;

export function ruleFor(symbology: Symbology, properties: Record<string, unknown>): SymbolRule | undefined {
  return symbology.find(({ kind, where }) => {
    const value = where && properties[where.property];
    return (
      (kind === undefined || kind === properties.kind) && (!where || (typeof value === 'number' && value < where.below))
    );
  });
}
