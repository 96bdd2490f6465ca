import type { Connection } from '../connection';
import { decoded } from './store';

export class SettingStore {
  constructor(private readonly connection: Connection) {}

  /** `undefined` where it was never set. */
  get(key: string): unknown {
    const row = this.connection.one<{ value: string }>('SELECT value FROM settings WHERE key = :key', { key });
    return row && decoded(`setting ${key}`, () => JSON.parse(row.value));
  }

  set(key: string, value: unknown): void {
    this.connection.run('REPLACE INTO settings VALUES (:key, :value)', { key, value: JSON.stringify(value ?? null) });
  }
}
