import Database from 'better-sqlite3';
import { existsSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../shared/errors';
import { isDamage } from './errors';

export type Sqlite = Database.Database;

export const DATABASE_FILE = 'vidmm-lab.db';
const LOCK_FILE = 'vidmm-lab.lock';
const BUSY_MS = 30_000;
/** What better-sqlite3's binary is built for. Node has it from 22.14; an older Node crashes on loading the binary. */
const NODE_API = 10;

/** better-sqlite3 loads its binary at the first connection, so call this before any. */
export function checkRuntime(): void {
  const { electron, napi, node } = process.versions;
  if (electron || Number(napi) >= NODE_API) return;
  throw new InputError(
    `The saved library needs Node 22.14 or later, and this is Node ${node}. Install Node 24, or use the desktop app. ` +
      'Commands that work on files, such as run and check, work on this Node',
  );
}

export function connect(file: string, options: Database.Options = {}): Sqlite {
  return new Database(file, { timeout: BUSY_MS, ...options });
}

/** Connects for as long as `work` lasts. */
export function using<Result>(file: string, options: Database.Options, work: (sqlite: Sqlite) => Result): Result {
  const sqlite = connect(file, options);
  try {
    return work(sqlite);
  } finally {
    sqlite.close();
  }
}

export function pragmaNumber(sqlite: Sqlite, name: 'user_version' | 'application_id'): number {
  return sqlite.pragma(name, { simple: true }) as number;
}

export function sizeOf(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.size ?? 0;
}

/** Reads a database and changes none of its bytes. Gives `undefined` where it is damaged. */
export function inspect<Result>(file: string, read: (sqlite: Sqlite) => Result): Result | undefined {
  try {
    // On closing, a writer folds a log that it found into the file, and a reader leaves behind a log that it made.
    return using(file, { fileMustExist: true, readonly: existsSync(`${file}-wal`) }, read);
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}

export function isIntact(sqlite: Sqlite): boolean {
  return sqlite.pragma('integrity_check(1)', { simple: true }) === 'ok';
}

/**
 * Lets one process at a time create, migrate, back up or set aside the database. The lock is SQLite's own, on an
 * empty file, so the system releases it when its holder is killed.
 */
export function withFolderLock<Result>(dataDir: string, work: () => Result): Result {
  const file = join(dataDir, LOCK_FILE);
  if (sizeOf(file) > 0) truncateSync(file);
  return using(file, {}, (lock) => {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return work();
  });
}
