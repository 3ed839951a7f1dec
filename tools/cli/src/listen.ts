import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { UsageError } from '@am186/launch';
import { systemCause } from './errors.js';

const HOST = '127.0.0.1';

/** Listens on loopback, and returns the address. Error messages begin with the flag's name. */
export async function listen(
  server: Server,
  port: number,
  flag: string,
  onError: (error: UsageError) => void,
): Promise<string> {
  const listenError = (cause: unknown) =>
    new UsageError(`${flag}: ${HOST}:${port}: ${systemCause(cause as NodeJS.ErrnoException)}`);
  await once(server.listen(port, HOST), 'listening').catch((cause) => {
    throw listenError(cause);
  });
  server.on('error', (cause) => onError(listenError(cause)));
  return `${HOST}:${(server.address() as AddressInfo).port}`;
}
