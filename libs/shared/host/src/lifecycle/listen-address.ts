import { once } from 'node:events';
import { createServer } from 'node:net';
import { messageOf, type PlatformSettings, StartupError } from '@cleave/shared/application';

export interface ListenAddress {
  readonly host: string;
  readonly port: number;
}

export function listenAddressOf({ host, port, isProduction }: PlatformSettings): ListenAddress {
  return { host: host ?? (isProduction ? '0.0.0.0' : '127.0.0.1'), port };
}

/** Tried before anything else starts, so that the commonest failure is also the quickest. */
export async function checkAvailable(address: ListenAddress): Promise<void> {
  const server = createServer().listen(address);
  await once(server, 'listening').catch((error: unknown) => {
    throw cannotListen(address, error);
  });
  await once(server.close(), 'close');
}

export function cannotListen({ host, port }: ListenAddress, error: unknown): StartupError {
  return new StartupError(
    (error as NodeJS.ErrnoException).code === 'EADDRINUSE'
      ? `Port ${port} is already in use on ${host}. Stop the program that has it, or set PORT.`
      : `Cannot listen on ${host}:${port}: ${messageOf(error)}. Check HOST and PORT.`,
  );
}
