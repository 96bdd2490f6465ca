import { takeBackup } from './backups';
import { APPLICATION_ID } from './recovery';
import { pragmaNumber, type Sqlite } from './sqlite';

/** A migration that fails is rolled back and stops the rest. So does a backup that fails. Needs the folder lock. */
export function migrate(sqlite: Sqlite, dataDir: string, migrations: readonly string[]): void {
  const found = pragmaNumber(sqlite, 'user_version');
  for (let version = found; version < migrations.length; version++) {
    if (found > 0) takeBackup(sqlite, dataDir, `version-${version}`);
    const apply = sqlite.transaction(() => {
      sqlite.exec(migrations[version]);
      sqlite.pragma(`application_id = ${APPLICATION_ID}`);
      sqlite.pragma(`user_version = ${version + 1}`);
    });
    apply.immediate();
  }
}
