import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { campaignPage } from '../reports/campaign-page.ts';
import { writeIfChanged } from './atomic.ts';
import type { Failure } from './item.ts';
import { CAMPAIGN_PAGE } from './item.ts';
import { readJson, toJson } from './json.ts';
import { withLock } from './lock.ts';
import type { Workspace } from './workspace.ts';

const FAILURES_FILE = 'failures.json';

export function readFailures(workspace: Workspace): Failure[] {
  const stored = readJson(join(workspace.folder, FAILURES_FILE));
  return Array.isArray(stored) ? stored : [];
}

/** Writes the page that lists all profiles. `revise` brings the list of those that failed up to date. */
export function updateCampaignPage(workspace: Workspace, revise: (failures: Failure[]) => Failure[]): void {
  const file = join(workspace.folder, FAILURES_FILE);
  withLock(workspace.folder, () => {
    const failures = revise(readFailures(workspace));
    if (failures.length > 0) writeIfChanged(file, toJson(failures));
    else rmSync(file, { force: true });
    writeIfChanged(join(workspace.folder, CAMPAIGN_PAGE), campaignPage(workspace.readItems(), failures));
  });
}
