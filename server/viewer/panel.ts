import { counted, timeSpanText } from '../../processing/wording.ts';
import { FEATURE_STYLES } from '../../styles/features.ts';
import { cssGradient, RAMPS } from '../../styles/ramps.ts';
import type { MapSymbol } from '../../styles/symbols.ts';
import type { LayerEntry } from '../clients/layer-list-types.ts';
import { element } from './dom.ts';
import type { RadarMap } from './radar-map.ts';

const LABELS: Record<string, string> = {
  amplitude: 'Amplitude',
  normalized: 'Normalised',
  features: 'Features',
  mosaic: 'All usable profiles',
};

function legend({ stretch, unit }: LayerEntry, map: RadarMap): HTMLElement | undefined {
  if (!stretch) return undefined;
  const bar = element('div', { className: 'bar' });
  bar.style.background = cssGradient(RAMPS[map.ramp]);
  const [low, high] = stretch.map((value) => String(Number(value.toPrecision(3))));
  return element(
    'div',
    { className: 'legend' },
    bar,
    element(
      'div',
      { className: 'row' },
      element('span', {}, low),
      element('span', {}, `${high} ${unit === 'count' ? 'counts' : unit}`),
    ),
  );
}

function layerRow(entry: LayerEntry, map: RadarMap): HTMLElement {
  const key = legend(entry, map);
  const checkbox = element('input', { type: 'checkbox', name: entry.name, checked: map.visible.has(entry.name) });
  if (key) key.hidden = !checkbox.checked;
  checkbox.onchange = () => {
    if (checkbox.checked) map.visible.add(entry.name);
    else map.visible.delete(entry.name);
    if (key) key.hidden = !checkbox.checked;
    map.redraw();
  };
  const download =
    entry.file &&
    element(
      'a',
      { href: entry.file, download: `${entry.name}.${entry.type === 'raster' ? 'tif' : 'geojson'}` },
      entry.type === 'raster' ? 'GeoTIFF' : 'GeoJSON',
    );
  return element(
    'div',
    {},
    element('div', { className: 'row' }, element('label', {}, checkbox, ` ${LABELS[entry.content]}`), download),
    key,
  );
}

function ruleChoice(rules: readonly string[], map: RadarMap): HTMLElement {
  const select = element(
    'select',
    { id: 'rule' },
    ...rules.map((value) => element('option', { value, selected: value === map.rule }, value)),
  );
  select.onchange = () => {
    map.rule = select.value;
    map.redraw();
  };
  return element('div', { className: 'settings' }, element('label', {}, 'Overlaps', select));
}

function card(entries: LayerEntry[], map: RadarMap, zoomTo: (entries: LayerEntry[]) => void): HTMLElement {
  const [{ profile, title, start, end, rules }] = entries;
  const name = profile?.title ?? title;
  const warnings = profile?.warnings ?? [];
  return element(
    'section',
    { className: 'card' },
    element(
      'header',
      {},
      element('h3', {}, name),
      element('button', { type: 'button', ariaLabel: `Zoom to ${name}`, onclick: () => zoomTo(entries) }, 'Zoom'),
    ),
    start && end && element('p', {}, timeSpanText(Date.parse(start) / 1000, Date.parse(end) / 1000)),
    profile &&
      element(
        'p',
        {},
        element('a', { href: profile.qualityPage, className: profile.verdict }, `Quality: ${profile.verdict}`),
        profile.reasons.length > 0 && ` (${profile.reasons.join('; ')})`,
      ),
    ...entries.map((entry) => layerRow(entry, map)),
    rules && ruleChoice(rules, map),
    warnings.length > 0 &&
      element(
        'details',
        {},
        element('summary', {}, counted(warnings.length, 'warning')),
        element('ul', {}, ...warnings.map((warning) => element('li', {}, warning))),
      ),
  );
}

/** A card for each profile, under its campaign. */
export function layerPanel(
  entries: LayerEntry[],
  map: RadarMap,
  zoomTo: (entries: LayerEntry[]) => void,
): HTMLElement[] {
  const distinct = <Value>(values: Value[]) => [...new Set(values)];
  const ofProfiles = entries.filter(({ profile }) => profile);
  const campaigns = distinct(ofProfiles.map(({ profile }) => profile?.campaign)).flatMap((campaign) => {
    const own = ofProfiles.filter(({ profile }) => profile?.campaign === campaign);
    const cards = distinct(own.map(({ profile }) => profile?.id)).map((id) =>
      card(
        own.filter(({ profile }) => profile?.id === id),
        map,
        zoomTo,
      ),
    );
    return [element('h2', {}, campaign ?? 'Profiles'), ...cards];
  });
  return [...entries.filter(({ profile }) => !profile).map((entry) => card([entry], map, zoomTo)), ...campaigns];
}

export function featureKey(): HTMLElement[] {
  return Object.entries<MapSymbol>(FEATURE_STYLES).map(([kind, { title, colour, dashPx }]) => {
    const sample = element('span', { className: kind === 'target' ? 'ring' : 'line' });
    Object.assign(sample.style, { borderColor: colour, borderTopStyle: dashPx ? 'dashed' : 'solid' });
    return element('li', {}, sample, title);
  });
}
