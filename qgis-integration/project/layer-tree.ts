import { type Markup, xml } from '../../processing/markup.ts';
import { isUsable } from '../../processing/workspace/item.ts';
import type { Layer } from '../../server/layers/layer.ts';
import type { MapLayer } from './map-layers.ts';

/** By their content, from the top of the map down: lines over radar, and radar over what it is held against. */
const STACK = [
  'compare',
  'change',
  'features',
  'lines',
  'contours',
  'isobaths',
  'flank',
  'normalized',
  'amplitude',
  'slope',
  'dzdy',
  'dem',
  'relief',
  'chart',
  'map',
];
const SHOWN_AT_FIRST = ['features', 'lines', 'contours', 'normalized', 'map'];

export interface TreeEntry {
  layer: Layer;
  mapLayers: MapLayer[];
}

const checked = (isShown: boolean) => (isShown ? 'Qt::Checked' : 'Qt::Unchecked');

function stacked(entries: TreeEntry[]): TreeEntry[] {
  // The newest survey lies on top.
  const [rank, startS] = [
    ({ layer }: TreeEntry) => STACK.indexOf(layer.content),
    ({ layer }: TreeEntry) => layer.timeSpan?.[0] ?? 0,
  ];
  return entries.toSorted((a, b) => rank(a) - rank(b) || startS(b) - startS(a));
}

function isShown({ content, profile }: Layer, hasMap: boolean): boolean {
  if (profile && !isUsable(profile)) return false;
  return SHOWN_AT_FIRST.includes(content) || (content === 'chart' && !hasMap);
}

function nodes(entries: TreeEntry[], depth: number, hasMap: boolean): Markup[] {
  const groupOf = ({ layer }: TreeEntry) => layer.groups.at(depth);
  return entries.flatMap((entry) => {
    const group = groupOf(entry);
    if (!group)
      return entry.mapLayers.map(
        ({ id, title, source, provider }) =>
          xml`<layer-tree-layer id="${id}" name="${title}" source="${source}" providerKey="${provider}" checked="${checked(isShown(entry.layer, hasMap))}" expanded="0"/>\n`,
      );
    const members = entries.filter((other) => groupOf(other)?.id === group.id);
    return members[0] === entry
      ? xml`<layer-tree-group name="${group.title}" checked="${checked(true)}" expanded="${Number(depth === 0)}">\n${nodes(members, depth + 1, hasMap)}</layer-tree-group>\n`
      : [];
  });
}

/** Grouped by campaign and profile. The order of drawing is its own, or one profile's raster would hide another's lines. */
export function layerTree(entries: TreeEntry[]): Markup {
  const sorted = stacked(entries);
  const hasMap = entries.some(({ layer }) => layer.content === 'map');
  const order = sorted.flatMap(({ mapLayers }) => mapLayers.map(({ id }) => xml`<item>${id}</item>`));
  return xml`<layer-tree-group>\n${nodes(sorted, 0, hasMap)}<custom-order enabled="1">${order}</custom-order></layer-tree-group>`;
}
