import { createHash } from 'node:crypto';
import type { ProfileItem } from './item.ts';
import type { ShelvedItem } from './shelved-item.ts';
import type { Workspace } from './workspace.ts';

export type Source = ProfileItem | ShelvedItem;

const folderOf = ({ id, properties }: Source): string =>
  `${'radarscan:kind' in properties ? 'references' : 'profiles'}/${id}`;
const stampOf = (item: Source): string => createHash('sha256').update(JSON.stringify(item)).digest('hex').slice(0, 16);

/** What a report keeps of the profiles and reference layers that it was made from, by their folders. */
export function sourceStamps(sources: Source[]): Record<string, string> {
  return Object.fromEntries(sources.map((source) => [folderOf(source), stampOf(source)]));
}

/** A warning, if any source of a report is not among `present` as it was then. */
export function outdatedWarning({ id, properties }: ShelvedItem, present: Source[]): string | undefined {
  const then = properties['radarscan:sources'] ?? {};
  const now = sourceStamps(present.filter((source) => folderOf(source) in then));
  const changes = Object.keys(then)
    .filter((folder) => now[folder] !== then[folder])
    .map((folder) => `${folder} ${folder in now ? 'has changed' : 'is gone'}`);
  if (changes.length === 0) return undefined;
  return `The report ${id} is outdated: ${changes.join(', ')}. Write it again, or remove it.`;
}

export function outdatedReports(workspace: Workspace): string[] {
  const [reports, references] = (['reports', 'references'] as const).map((shelf) =>
    workspace.namesOn(shelf).flatMap((name) => workspace.readShelved(shelf, name) ?? []),
  );
  const present = reports.length > 0 ? [...workspace.readItems(), ...references] : [];
  return reports.flatMap((report) => outdatedWarning(report, present) ?? []);
}
