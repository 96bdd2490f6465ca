import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { openDatabase } from '.';
import { InputError } from '../shared/errors';
import { backupsIn, databaseIn, execute, hashOf, libraryOf, namesIn, open } from './testing/library';
import { query, temporaryFolder } from './testing/library';
import { bundleChild, runChild, startChild } from './testing/processes';

beforeAll(bundleChild);

describe('a process that is killed', () => {
  async function killWhileSaving(folder, name, { afterFirstSave, withinMs }) {
    const child = await startChild('saveUntilKilled', folder, name);
    child.go();
    if (afterFirstSave) await child.nextLine();
    await delay(Math.random() * withinMs);
    child.kill();
    const { signal, lines } = await child.ended;
    expect(signal).toBe('SIGKILL');
    return lines;
  }

  function expectWhole(folder, acknowledged) {
    const db = openDatabase(folder);
    const [profiles, runs] = [new Set(namesIn(db.profiles)), new Set(namesIn(db.runs))];
    const latest = acknowledged.length > 0 ? db.profiles.findByName(acknowledged.at(-1)) : undefined;
    db.close();
    expect(db.notices).toEqual([]);
    expect(acknowledged.filter((name) => !profiles.has(name))).toEqual([]);
    expect(latest?.profile.name).toBe(acknowledged.at(-1));
    // Each profile was saved in one transaction with a run.
    expect([...runs].sort()).toEqual([...profiles].sort());
  }

  it('loses no acknowledged save, at 200 random moments', { timeout: 600_000 }, async () => {
    const lanes = [1, 2, 3, 4].map(async () => {
      const [folder, acknowledged] = [temporaryFolder(), [] as string[]];
      for (let kill = 0; kill < 50; kill++) {
        acknowledged.push(...(await killWhileSaving(folder, `k${kill}`, { afterFirstSave: true, withinMs: 40 })));
        expectWhole(folder, acknowledged);
      }
      expect(acknowledged.length).toBeGreaterThanOrEqual(50);
      const backups = backupsIn(folder).filter((file) => file.endsWith('.db'));
      expect(backups.length).toBeGreaterThan(0);
      for (const backup of backups) expect(query(backup, 'PRAGMA integrity_check')).toEqual(['ok']);
    });
    await Promise.all(lanes);
  });

  it('leaves a library that opens, when killed while creating it', async () => {
    for (let kill = 0; kill < 15; kill++) {
      const folder = temporaryFolder();
      expectWhole(folder, await killWhileSaving(folder, 'k', { afterFirstSave: false, withinMs: 40 }));
    }
  });

  it('has its log set aside with the file, if the file is then emptied', async () => {
    const folder = temporaryFolder();
    await runChild('saveAndDie', folder, 'Only in the log');
    const log = hashOf(`${databaseIn(folder)}-wal`);
    truncateSync(databaseIn(folder));
    expect(open(folder).notices).toHaveLength(1);
    const kept = readdirSync(folder).filter((name) => /damaged.*-wal$/.test(name));
    expect(kept.map((name) => hashOf(join(folder, name)))).toEqual([log]);
  });

  it('has its log left alone, if the database is newer', async () => {
    const folder = libraryOf('Saved');
    await runChild('saveAndDie', folder, 'Only in the log');
    const hashes = () => ['', '-wal'].map((end) => hashOf(databaseIn(folder) + end));
    const before = hashes();
    expect(() => openDatabase(folder, [])).toThrow(/newer/);
    expect(hashes()).toEqual(before);
  });
});

describe('six processes that start at the same instant', () => {
  async function race(folder) {
    const children = await Promise.all([...'abcdef'].map((name) => startChild('saveBesideOthers', folder, name)));
    children.forEach((child) => child.go());
    const ends = await Promise.all(children.map((child) => child.ended));
    expect(ends.map(({ code }) => code)).toEqual([0, 0, 0, 0, 0, 0]);
    const db = open(folder);
    expect(db.profiles.list().total).toBe(6 * 25 + 1);
    // Each added one 25 times, by read, edit and save. A stale edit that got through would lose one.
    expect(db.profiles.findByName('Counter')!.profile.transferRate).toBe(1 + 6 * 25);
    return ends.flatMap(({ lines }) => lines);
  }

  it('create one library, and lose no save and no edit', { repeats: 2 }, async () => {
    expect(await race(join(temporaryFolder(), 'not', 'there', 'yet'))).toEqual([]);
  });

  it('set a damaged database aside once', async () => {
    const folder = libraryOf('Saved');
    writeFileSync(databaseIn(folder), 'not a database'.repeat(100));
    expect(await race(folder)).toEqual([expect.stringContaining('damaged')]);
    expect(readdirSync(folder).filter((name) => name.includes('damaged'))).toHaveLength(1);
  });
});

describe.runIf(process.platform !== 'win32')('a read-only folder', () => {
  function protect(folder, folderMode, modeOf) {
    for (const name of readdirSync(folder)) if (name !== 'backups') chmodSync(join(folder, name), modeOf(name));
    chmodSync(folder, folderMode);
    onTestFinished(() => chmodSync(folder, 0o700));
  }

  it.each([
    ['that is empty', () => temporaryFolder(), ''],
    ['that holds a library', () => libraryOf('Saved'), ''],
    ['above the data folder', () => temporaryFolder(), 'data'],
  ])('%s is named, with the cause', async (_, make, below) => {
    const folder = make();
    protect(folder, 0o555, () => 0o444);
    const { lines } = await runChild('saveUnprivileged', join(folder, below), 'Edit');
    expect(lines).toEqual([expect.stringMatching(/^InputError: Cannot (open|save to) the library in .*read-only/)]);
    expect(lines[0]).toContain(folder);
  });

  it('or file refuses the save and is not taken for damage', async () => {
    const folder = libraryOf('Saved');
    const before = hashOf(databaseIn(folder));
    protect(folder, 0o777, (name) => (name.endsWith('.db') ? 0o444 : 0o666));
    const { lines } = await runChild('saveUnprivileged', folder, 'Edit');
    expect(lines).toEqual([expect.stringMatching(/^InputError: Cannot save to .*read-only/)]);
    expect(hashOf(databaseIn(folder))).toBe(before);
  });
});

// A 4 MiB tmpfs that only the child sees, and that goes with it.
const onSmallDisk = (folder) => [
  'unshare',
  '-rm',
  'sh',
  '-c',
  'mount -t tmpfs -o size=4m small "$0" && exec "$@"',
  folder,
];
const [unshare, ...probe] = [...onSmallDisk(tmpdir()), 'true'];

describe.runIf(spawnSync(unshare, probe).status === 0)('a full disk', () => {
  it('refuses the save with the cause, and takes the same save once there is room', async () => {
    const folder = temporaryFolder();
    const { lines } = await runChild('saveOnFullDisk', folder, 'Edit', onSmallDisk(folder));
    expect(lines).toEqual([
      expect.stringContaining('ENOSPC'),
      expect.stringMatching(/^InputError: Cannot save to the library in .*the disk is full/),
      'done',
      [1, 100_000],
    ]);
  });

  it('turns a failed backup into a notice, and keeps the save', async () => {
    const folder = temporaryFolder();
    const { lines } = await runChild('backUpOnFullDisk', folder, 'Edit', onSmallDisk(folder));
    expect(lines.slice(1)).toEqual([[expect.stringMatching(/backup failed.*the disk is full/)], 'tidy', 1_000_000]);
  });
});

describe('a data folder that cannot be one', () => {
  it('is refused by name', () => {
    const file = join(temporaryFolder(), 'a-file');
    writeFileSync(file, '');
    expect(() => openDatabase(file)).toThrow(InputError);
    expect(() => openDatabase(file)).toThrow(/a-file: it is not a folder/);
  });

  it("is refused untouched where it holds another program's database", () => {
    const file = databaseIn(temporaryFolder());
    execute(file, 'CREATE TABLE recipes (name TEXT)');
    const before = hashOf(file);
    expect(() => openDatabase(join(file, '..'))).toThrow(/another program's database/);
    expect(hashOf(file)).toBe(before);
  });
});
