import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError } from '../processing/errors.ts';
import type { Warn } from '../processing/reporter.ts';
import { quoted } from '../processing/wording.ts';
import { Workspace } from '../processing/workspace/workspace.ts';
import { createApp } from './app.ts';
import { LayerCatalog } from './render/layers.ts';

export interface ServeOptions {
  workspace: string;
  /** 0 picks a free one. Default 8080. */
  port?: number;
  /** Default 127.0.0.1: only this machine can connect. */
  host?: string;
  /** The address that clients use, where a proxy stands in front. */
  publicUrl?: string;
  warn?: Warn;
}

export interface RunningServer {
  url: string;
  close(): Promise<void>;
}

function checkedPublicUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return `${url.origin}${url.pathname}`.replace(/\/+$/, '');
  throw new InputError({
    problem: `${quoted(text)} is not a web address`,
    remedy: 'Give one such as https://maps.example.org/radar',
  });
}

function listenError(error: NodeJS.ErrnoException, host: string, port: number): InputError {
  if (error.code === 'EADDRINUSE')
    return new InputError({
      problem: `port ${port} on ${host} is taken`,
      remedy: 'Choose another with --port, or --port 0 for any free one',
    });
  return new InputError({
    problem: `cannot listen on ${host}, port ${port} (${error.code})`,
    remedy: 'Give an address of this machine with --host, and a port above 1023',
  });
}

/** Serves a workspace, which it only reads. */
export async function serve({
  workspace: folder,
  port = 8080,
  host = '127.0.0.1',
  publicUrl,
  warn = console.warn,
}: ServeOptions): Promise<RunningServer> {
  const workspace = new Workspace(folder);
  if (!workspace.exists) {
    throw new InputError({
      file: folder,
      problem: 'this is not a workspace: it has no catalog.json',
      remedy: 'Run "radarscan process" or "radarscan demo" with this -w first',
    });
  }
  const server = createServer(
    createApp(new LayerCatalog(workspace, warn), publicUrl && checkedPublicUrl(publicUrl), warn),
  );
  await once(server.listen(port, host), 'listening').catch((error) => {
    throw listenError(error, host, port);
  });
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = once(server.close(), 'close');
      // Requests under way get a moment to finish.
      const deadline = setTimeout(() => server.closeAllConnections(), 2000);
      await closed;
      clearTimeout(deadline);
    },
  };
}
