import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { InputError } from '../shared/errors';
import { MIGRATIONS } from './migrations';
import { backupsIn, databaseIn, execute, hashOf, libraryOf, namesIn, open, query } from './testing/library';
import { temporaryFolder } from './testing/library';
import { profileNamed } from './testing/records';

const LATEST = MIGRATIONS.length;
const SHOUT = 'UPDATE profiles SET name = upper(name)';
const versionOf = (file) => query(file, 'PRAGMA user_version')[0];

it('makes a new database at the latest version, with a write-ahead log', () => {
  const folder = temporaryFolder();
  open(folder).close();
  expect(versionOf(databaseIn(folder))).toBe(LATEST);
  expect(query(databaseIn(folder), 'PRAGMA journal_mode')).toEqual(['wal']);
});

it('applies each migration once and in order, with a backup before each', () => {
  const folder = libraryOf('Alpha');
  const migrations = [...MIGRATIONS, SHOUT, "UPDATE profiles SET name = name || ' v'"];
  open(folder, migrations).close();
  expect(namesIn(open(folder, migrations).profiles)).toEqual(['ALPHA v']);
  const backups = backupsIn(folder).filter((file) => /-version-\d+\.db$/.test(file));
  expect(backups.map((file) => [versionOf(file), ...query(file, 'SELECT name FROM profiles')])).toEqual([
    [LATEST, 'Alpha'],
    [LATEST + 1, 'ALPHA'],
  ]);
});

it('rolls a failed migration back whole, and runs none after it', () => {
  const folder = libraryOf('Alpha');
  expect(() => open(folder, [...MIGRATIONS, `${SHOUT}; DROP TABLE nothing_of_the_kind`, SHOUT])).toThrow(
    /no such table/,
  );
  expect(versionOf(databaseIn(folder))).toBe(LATEST);
  expect(namesIn(open(folder).profiles)).toEqual(['Alpha']);
});

it('does not migrate without a backup', () => {
  const folder = libraryOf('Alpha');
  rmSync(join(folder, 'backups'), { recursive: true });
  writeFileSync(join(folder, 'backups'), 'in the way');
  expect(() => open(folder, [...MIGRATIONS, SHOUT])).toThrow(InputError);
  expect(versionOf(databaseIn(folder))).toBe(LATEST);
});

it('refuses a newer database untouched', () => {
  const folder = libraryOf('Alpha');
  execute(databaseIn(folder), `PRAGMA user_version = ${LATEST + 1}`);
  const state = () => [hashOf(databaseIn(folder)), readdirSync(folder, { recursive: true })];
  const before = state();
  expect(() => open(folder)).toThrow(InputError);
  expect(() => open(folder)).toThrow(`newer VidMm Lab: it has version ${LATEST + 1}`);
  expect(state()).toEqual(before);
});

it('stops saving once a newer release has migrated the open database', () => {
  const folder = libraryOf('Alpha');
  const older = open(folder);
  open(folder, [...MIGRATIONS, SHOUT]);
  expect(() => older.profiles.add(profileNamed('Beta'))).toThrow(/newer VidMm Lab/);
});

it('says what to do on a Node that would crash, before it makes anything', ({ onTestFinished }) => {
  const versions = vi.spyOn(process, 'versions', 'get').mockReturnValue({ node: '20.20.2', napi: '9' } as any);
  onTestFinished(() => versions.mockRestore());
  const folder = temporaryFolder();
  expect(() => open(join(folder, 'data'))).toThrow(/this is Node 20\.20\.2\. Install Node 24/);
  expect(readdirSync(folder)).toEqual([]);
});
