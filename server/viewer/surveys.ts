import type { LayerEntry } from '../clients/layer-list-types.ts';
import type { Shown, State } from './state.ts';

/** One step in time. */
export interface Survey {
  id: string;
  title: string;
  entries: LayerEntry[];
}

/** The days on which profiles were recorded; or the profiles themselves, if all are of one day. */
export function surveysOf(entries: LayerEntry[]): Survey[] {
  const dated = entries
    .filter(({ profile }) => profile && profile.verdict !== 'unusable')
    .sort((a, b) => Date.parse(a.start ?? '') - Date.parse(b.start ?? ''));
  const dayOf = ({ start = '' }: LayerEntry) => start.slice(0, 10);
  const isOneDay = new Set(dated.map(dayOf)).size === 1;
  const surveys = new Map<string, Survey>();
  for (const entry of dated) {
    const id = isOneDay ? (entry.profile?.id ?? '') : dayOf(entry);
    const title = isOneDay ? `${id}, ${dayOf(entry)} ${entry.start?.slice(11, 16)}` : id;
    surveys.set(id, { id, title, entries: [...(surveys.get(id)?.entries ?? []), entry] });
  }
  return [...surveys.values()];
}

/** A layer as it is drawn. */
export interface Drawn extends Shown {
  /** Of a server's mosaic. */
  time?: string;
  side?: 'left' | 'right';
}

/** The stack at the chosen time: each sort of radar layer that is on the map is taken from that survey. */
export function drawnLayers({ stack, swipe, survey: id }: State, entries: LayerEntry[]): Drawn[] {
  const survey = id === undefined ? undefined : surveysOf(entries).find((candidate) => candidate.id === id);
  const seen = new Set<string>();
  return stack.flatMap((shown): Drawn[] => {
    const { name, content, profile, archive } = shown.entry;
    const side = (['left', 'right'] as const).find((candidate) => swipe?.[candidate] === name);
    const ofSurvey = (sort: string) => survey?.entries.filter((entry) => entry.content === sort) ?? [];
    if (survey && content === 'mosaic') {
      // A published mosaic has all times in one archive.
      if (archive) return ofSurvey('normalized').map((entry) => ({ ...shown, entry, stretch: undefined, side }));
      const middles = ofSurvey('normalized').map(({ start = '', end = '' }) =>
        new Date((Date.parse(start) + Date.parse(end)) / 2).toISOString(),
      );
      return [{ ...shown, side, time: `${middles[0]}/${middles.toSorted().at(-1)}` }];
    }
    if (!survey || !profile || side) return [{ ...shown, side }];
    return seen.has(content) ? [] : seen.add(content) && ofSurvey(content).map((entry) => ({ ...shown, entry }));
  });
}

/** The look of a layer as the server's parameters. */
export function lookQuery({ style, stretch, rule, time }: Drawn): string {
  const given = Object.entries({ style, stretch: stretch?.join(), rule, time }).filter(([, value]) => value);
  return given.length > 0 ? `?${given.map((pair) => pair.join('=')).join('&')}` : '';
}
