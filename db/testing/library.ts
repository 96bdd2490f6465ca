import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openDatabase } from '..';
import { using } from '../sqlite';
import { profileNamed } from './records';

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'vidmm-db-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Closed when the test ends, before its folder goes: those hooks run last to first. */
export function open(folder = temporaryFolder(), migrations?: readonly string[]) {
  const db = openDatabase(folder, migrations);
  onTestFinished(() => db.close());
  return db;
}

/** A closed library that holds these profiles. */
export function libraryOf(...names: string[]) {
  const folder = temporaryFolder();
  const db = openDatabase(folder);
  db.transaction(() => names.forEach((name) => db.profiles.add(profileNamed(name))));
  db.close();
  return folder;
}

export const namesIn = (store) => store.list().items.map(({ name }) => name);
export const databaseIn = (folder: string) => join(folder, 'vidmm-lab.db');
export const hashOf = (file: string) => createHash('sha256').update(readFileSync(file)).digest('hex');
export const backupsIn = (folder: string) =>
  readdirSync(join(folder, 'backups'))
    .sort()
    .map((name) => join(folder, 'backups', name));

/** The first column of each row, read without the stores. */
export const query = (file: string, sql: string) => using(file, {}, (sqlite) => sqlite.prepare(sql).pluck().all());
export const execute = (file: string, sql: string) => using(file, {}, (sqlite) => void sqlite.exec(sql));
