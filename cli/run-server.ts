import { type ServeOptions, serve } from '../server/serve.ts';
import { note, print } from './output.ts';

/** Serves until the process is told to stop. */
export async function runServer(options: ServeOptions, what: string): Promise<void> {
  const server = await serve({ ...options, warn: (message) => note(`warning: ${message}`) });
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
  print(`Serving ${what} at ${server.url}/ (Ctrl+C stops)`);
}
