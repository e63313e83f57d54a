import type { Command } from 'commander';
import type { ServeOptions } from '../../server/serve.ts';
import { portOption, workspaceOption } from '../options.ts';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve a workspace as map tiles, with a viewer')
    .addOption(workspaceOption().makeOptionMandatory())
    .addOption(portOption())
    .option('--host <address>', 'the address to listen on; 0.0.0.0 opens the server to the network', '127.0.0.1')
    .option('--public-url <url>', 'the address that clients use, where a proxy stands in front')
    .action(async (options: ServeOptions) => {
      const { runServer } = await import('../run-server.ts');
      await runServer(options, options.workspace);
    });
}
