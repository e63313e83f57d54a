import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

export const MAIN = join(import.meta.dirname, '..', '..', 'dist', 'cli', 'main.js');

// With this set, Node reads every certificate at each start.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function radarscan(...args) {
  return spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8', env });
}

/** For a command that talks to a server in this process, which must keep running meanwhile. */
export function radarscanAsync(args, variables) {
  return new Promise((resolve) => {
    execFile(process.execPath, [MAIN, ...args], { env: { ...env, ...variables } }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** Starts a command that serves, and waits for its address. */
export async function started(...args) {
  const child = spawn(process.execPath, [MAIN, ...args, '--port', '0'], { env });
  let output = '';
  const exited = once(child, 'close');
  const url = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        output += text;
        const address = /at (http:\S+)\/ /.exec(output);
        if (address) resolve(address[1]);
      });
    }
    exited.then(() => reject(new Error(output)));
  });
  const stop = async () => {
    child.kill('SIGTERM');
    return (await exited)[0];
  };
  return { url, stop, output: () => output, pid: child.pid };
}
