import { boxesMeet, padBox } from '../../processing/geodesy/box.ts';
import type { Stretch } from '../../processing/raster/colourise.ts';
import type { RampName } from '../../styles/ramps.ts';
import type { LayerEntry, LayerList } from '../clients/layer-list-types.ts';

export const WEB_MERCATOR_GRID = 'WebMercatorQuad';

/** A layer on the map. */
export interface Shown {
  entry: LayerEntry;
  opacity: number;
  style?: RampName;
  stretch?: Stretch;
  rule?: string;
}

/** All that the address keeps. */
export interface State {
  grid: string;
  /** The lowest first. */
  stack: Shown[];
  swipe?: { left: string; right: string; share: number };
  /** The id of the one survey that is shown. */
  survey?: string;
  hasBackdrop: boolean;
  place?: { lonDeg: number; latDeg: number; pixelM: number };
}

/** Opening more than these would make the first view slow. */
const MAX_OPENING_FEATURE_LAYERS = 40;

/** What hides more lies lower. */
function heightOf({ type, content, profile }: LayerEntry): number {
  if (content === 'features') return 5;
  if (type === 'vector') return content === 'chart' ? 1 : 4;
  return profile || content === 'mosaic' ? 3 : type === 'picture' ? 0 : 2;
}

/** Puts a layer on the map, on top of those of its own sort. */
export function show({ stack }: State, entry: LayerEntry): void {
  if (stack.some((shown) => shown.entry === entry)) return;
  const below = stack.findLastIndex((shown) => heightOf(shown.entry) <= heightOf(entry));
  stack.splice(below + 1, 0, { entry, opacity: entry.content === 'relief' ? 0.5 : 1 });
}

export function hide(state: State, entry: LayerEntry): void {
  state.stack = state.stack.filter((shown) => shown.entry !== entry);
  if ([state.swipe?.left, state.swipe?.right].includes(entry.name)) state.swipe = undefined;
}

/** The layers within about a degree of the first profile, so that the opening view is not half the globe. */
export function firstArea(entries: LayerEntry[]): LayerEntry[] {
  const near = padBox((entries.find(({ profile }) => profile) ?? entries[0]).bbox, 1);
  return entries.filter(({ bbox, content }) => content !== 'mosaic' && boxesMeet(near, bbox));
}

/** The mosaic with its features, over the first map or chart that lies there. */
export function openingState(entries: LayerEntry[]): State {
  const state: State = { grid: WEB_MERCATOR_GRID, stack: [], hasBackdrop: false };
  const [near, mosaic] = [firstArea(entries), entries.find(({ content }) => content === 'mosaic')];
  const ground = ['map', 'chart', 'dem'].map((kind) => near.find(({ content }) => content === kind)).find(Boolean);
  const features = near.filter(
    ({ content, profile }) => content === 'features' && (!mosaic || profile?.verdict !== 'unusable'),
  );
  const radar = mosaic ? [mosaic] : near.filter(({ content }) => content === 'normalized');
  for (const entry of [ground, ...radar, ...features.slice(-MAX_OPENING_FEATURE_LAYERS)]) if (entry) show(state, entry);
  if (state.stack.length === 0) show(state, entries[0]);
  return state;
}

/** The state, and those who draw it. */
export class Store {
  readonly list: LayerList;
  state: State;
  readonly #listeners: ((isSlight: boolean) => void)[] = [];

  constructor(list: LayerList, state: State) {
    this.list = list;
    this.state = state;
  }

  /** Calls `draw` now and after each change. */
  follow(draw: (isSlight: boolean) => void): void {
    this.#listeners.push(draw);
    draw(false);
  }

  /** A slight change, such as a slider's, leaves the controls in place. */
  change(mutate: (state: State) => unknown, isSlight = false): void {
    mutate(this.state);
    for (const draw of this.#listeners) draw(isSlight);
  }
}
