import { InputError } from '../errors.ts';
import { quoted } from '../wording.ts';
import { updateCampaignPage } from './campaign.ts';
import { SHELVES, type Shelf } from './shelved-item.ts';
import { Workspace } from './workspace.ts';

/** Removes a reference layer, a report or a profile with all its layers. Files that the user put in its folder stay. */
export function removeLayer(name: string, options: { workspace: string }): Shelf | 'profiles' {
  const workspace = Workspace.existing(options.workspace);
  workspace.recover();
  const shelf = SHELVES.find((candidate) => workspace.namesOn(candidate).includes(name));
  if (shelf) {
    workspace.unshelve(shelf, name);
    return shelf;
  }
  const ids = workspace.profileIds();
  if (!ids.includes(name)) {
    const names = [...SHELVES.flatMap((candidate) => workspace.namesOn(candidate)), ...ids];
    const owner = names.findLast((known) => name.startsWith(`${known}-`));
    throw new InputError({
      file: workspace.folder,
      problem: `it has no reference layer, report or profile ${quoted(name)}`,
      remedy: owner ? `Remove ${owner}, which takes all its layers with it` : '"radarscan layers" lists what it has',
    });
  }
  workspace.removeProfile(name);
  updateCampaignPage(workspace, (failures) => failures.filter(({ id }) => id !== name));
  return 'profiles';
}
