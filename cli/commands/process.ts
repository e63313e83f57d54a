import { type Command, Option } from 'commander';
import type { ProcessOptions } from '../../processing/process-survey.ts';
import { repeated, workspaceOption } from '../options.ts';

export function addProcessCommand(program: Command): void {
  program
    .command('process')
    .description('turn recordings into rasters and features in a workspace')
    .argument('<input>', 'a survey file, or a recording (file or folder) that carries its own navigation')
    .addOption(workspaceOption().makeOptionMandatory())
    .option('--id <id>', "the profile's id, where the input has just one")
    .option('--profile <id>', 'process only this profile of the survey; may be repeated', repeated)
    .option('--crs <crs>', 'the CRS of the rasters: EPSG:N, a PROJ string or WKT')
    .addOption(
      new Option('--timing <mode>', 'recover beam times from the data (default), or trust the file stamps').choices([
        'auto',
        'stamps',
      ]),
    )
    .option('--no-features', 'write only the track to features.geojson')
    .option('--heading-from-course', 'use course over ground where the heading is missing')
    .option('--skip-damaged', 'use what can be read of truncated or corrupt files')
    .option('--force', 'process even what has not changed')
    .action(async (input: string, { profile, ...options }: ProcessOptions & { profile?: string[] }) => {
      const { runProcess } = await import('../run-process.ts');
      await runProcess(input, { ...options, profiles: profile });
    });
}
