import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { profile } from './testing/cli';
import { folderWith } from './testing/files';

/** A run that fails, with a report far larger than a pipe holds. */
function start() {
  const path = folderWith({
    's.yaml': 'steps: [{ allocate: { name: a, size: 1, count: 20000 } }, { transition: hibernate }]',
  });
  const words = ['run', path('s.yaml'), '--profile', profile('false-hibernate-claim'), '--json'];
  const child = spawn(process.execPath, ['--import', 'tsx', 'electron/cli/main.ts', ...words]);
  return { child, ended: Promise.all([once(child, 'close'), text(child.stderr)]) };
}

it('writes all of a large report to a pipe before it exits', async () => {
  const { child, ended } = start();
  expect(JSON.parse(await text(child.stdout)).runs[0].transitions[0].allocations).toHaveLength(20_000);
  expect(await ended).toEqual([[1, null], '']);
});

it('ends quietly when the pipe is closed', async () => {
  const { child, ended } = start();
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await ended).toEqual([[1, null], '']);
});
