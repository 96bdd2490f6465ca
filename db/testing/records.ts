import type { RunResult } from '../../shared/report';
import { parseProfile } from '../../shared/schema/profile';

export function profileNamed(name: string, fields = {}) {
  return parseProfile({ name, wddm: '2.7', segments: [{ flags: ['CpuVisible'], size: '512 MiB' }], ...fields });
}

export function runNamed(name: string, { scenarioId = null as number | null, passed = true } = {}) {
  const failures = passed ? [] : [{ kind: 'step' as const, step: 1, message: 'No room' }];
  const result: RunResult = { name, passed, findings: [], failures, transitions: [] };
  return { scenarioId, scenario: { name, profile: profileNamed('Adapter'), steps: [] }, result };
}
