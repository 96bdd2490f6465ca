import { createAdaptorServer } from '@hono/node-server';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf } from '../../shared/errors';
import { openLab } from '../lab/lab';
import { defaultDataDir } from '../lab/library';
import { pageServer } from '../lab/page';
import { createApp } from './server';

/** Starts listening on loopback, and gives the page's address. The server lasts until the process is told to end. */
export async function serve({
  port = 0,
  dataDir = defaultDataDir(),
}: {
  port?: number;
  dataDir?: string;
}): Promise<string> {
  const lab = openLab(dataDir);
  const token = randomBytes(24).toString('base64url');
  const uploadDir = mkdtempSync(join(tmpdir(), 'vidmm-lab-'));
  process.once('exit', () => {
    lab.close();
    rmSync(uploadDir, { recursive: true, force: true });
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(0));

  const boundPort = (): number => (server.address() as AddressInfo).port;
  const server = createAdaptorServer(createApp({ lab, token, uploadDir, port: boundPort, page: pageServer("'self'") }));
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    throw new InputError(`Cannot listen on port ${port}: ${messageOf(error)}. Try --port 0`);
  });
  return `http://127.0.0.1:${boundPort()}/?token=${token}`;
}
