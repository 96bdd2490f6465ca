import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '../../shared/errors';
import { makeReport, type Report, type RunResult } from '../../shared/report';
import { parseProfile } from '../../shared/schema/profile';
import { scenarioToFile, type Scenario, type ScenarioFile } from '../../shared/schema/scenario';
import { parseSteps } from '../../shared/schema/steps';
import { quote } from '../../shared/spelling';
import type { Page } from '../../shared/views';
import type { Connection } from '../connection';
import { decoded, keyOf, Store, type Query } from './store';

interface RunRow<Passed = boolean> {
  id: number;
  name: string;
  profileName: string;
  scenarioId: number | null;
  /** ISO 8601. */
  at: string;
  passed: Passed;
  failureCount: number;
}

export interface SavedRun extends RunRow {
  scenario: Scenario;
  result: RunResult;
}

const COLUMNS =
  'id, name, profile_name AS profileName, scenario_id AS scenarioId, at, passed, failure_count AS failureCount';
// The subquery leaves the run without a scenario, rather than unsaved, if that was purged while it ran.
const INSERT = `
  INSERT INTO runs (name, profile_name, search_key, scenario_id, at, passed, failure_count, scenario, report)
  VALUES (:name, :profileName, :searchKey, (SELECT id FROM scenarios WHERE id = :scenarioId), :at, :passed,
    :failureCount, :scenario, :report)`;

function pack(document: ScenarioFile | Report): Buffer {
  try {
    return gzipSync(JSON.stringify(document), { level: constants.Z_BEST_SPEED });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError('This run is too large to keep: its report is above 512 MiB');
  }
}

function unpack<Document>(bytes: Buffer): Document {
  return JSON.parse(gunzipSync(bytes).toString());
}

function unpackScenario(bytes: Buffer): Scenario {
  const { format, profile, steps, ...heading } = unpack<ScenarioFile>(bytes);
  return { ...heading, profile: parseProfile(profile), steps: parseSteps(steps) };
}

function withVerdict(row: RunRow<number>): RunRow {
  return { ...row, passed: row.passed === 1 };
}

/** Each run keeps its own copy of the profile and steps, so later edits never change history. */
export class RunStore extends Store {
  constructor(connection: Connection) {
    super(connection, 'run');
  }

  add({ scenarioId, scenario, result }: { scenarioId: number | null; scenario: Scenario; result: RunResult }): number {
    const { lastInsertRowid } = this.connection.run(INSERT, {
      name: result.name,
      profileName: scenario.profile.name,
      searchKey: keyOf(`${result.name}\n${scenario.profile.name}`),
      scenarioId,
      at: new Date().toISOString(),
      passed: Number(result.passed),
      failureCount: result.failures.length,
      scenario: pack(scenarioToFile(scenario)),
      report: pack(makeReport([result])),
    });
    return Number(lastInsertRowid);
  }

  /** Newest first. The search looks in the run's name and its profile's. */
  list(query: Query & { scenarioId?: number } = {}): Page<RunRow> {
    const where = query.scenarioId === undefined ? undefined : 'scenario_id = :scenarioId';
    const listing = { columns: COLUMNS, searchIn: 'search_key', order: 'id DESC', where };
    const { total, items } = this.page<RunRow<number>>(listing, query);
    return { total, items: items.map(withVerdict) };
  }

  get(id: number): SavedRun | undefined {
    const sql = `SELECT ${COLUMNS}, scenario, report FROM runs WHERE id = :id AND deleted_at IS NULL`;
    const found = this.connection.one<RunRow<number> & { scenario: Buffer; report: Buffer }>(sql, { id });
    if (!found) return undefined;
    const { scenario, report, ...row } = found;
    return decoded(`run ${quote(row.name)}`, () => ({
      ...withVerdict(row),
      scenario: unpackScenario(scenario),
      result: unpack<Report>(report).runs[0],
    }));
  }
}
