import { InvalidArgumentError, Option } from 'commander';

export function workspaceOption(): Option {
  return new Option('-w, --workspace <dir>', 'the workspace folder');
}

export function portOption(): Option {
  return new Option('--port <n>', 'the port to listen on; 0 picks a free one').default(8080).argParser((text) => {
    if (!/^\d{1,5}$/.test(text) || Number(text) > 65535)
      throw new InvalidArgumentError('Give a number from 0 to 65535.');
    return Number(text);
  });
}

/** For an option that may be given more than once. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
