import type { Command } from 'commander';
import { workspaceOption } from '../options.ts';
import { alignedRows, note, print } from '../output.ts';

export function addLayersCommand(program: Command): void {
  program
    .command('layers')
    .description("list a workspace's layers")
    .addOption(workspaceOption().makeOptionMandatory())
    .option('--json', 'as the route /layers has them, with paths relative to the workspace')
    .option('--qgis', 'with --json, add how the QGIS plugin is to show each')
    .action(async ({ workspace, json, qgis }: { workspace: string; json?: boolean; qgis?: boolean }) => {
      const { listLayers } = await import('../../server/clients/layer-list.ts');
      const layers = listLayers({ workspace, qgis, warn: (message) => note(`warning: ${message}`) });
      if (json) return print(JSON.stringify({ layers }, null, 2));
      const rows = layers.map(({ name, content, start, title }) => [name, content, start?.slice(0, 10) ?? '', title]);
      alignedRows(rows, Infinity).forEach(print);
      (await import('../outdated.ts')).noteOutdatedReports(workspace);
      if (rows.length === 0) note('The workspace has no layers.');
    });
}
