import type { AllocationRow, Failure } from '../../shared/report';
import { quote } from '../../shared/spelling';
import { counted, formatSize } from '../../shared/units';

const MOST_NAMED = 20;

interface Incident {
  step: number;
  /** Such as `hibernate, cycle 3`. */
  occasion: string;
  row: AllocationRow;
}

function failureOf({ step, occasion, row }: Incident): Failure {
  const { bytes, cause } = row.corruption!;
  const message = `${quote(row.name)} was corrupted at ${occasion}: ${formatSize(bytes)} of its ${formatSize(row.size)} did not survive. ${cause}`;
  return { kind: 'corruption', step, message, expected: 'intact', actual: 'corrupted' };
}

/** Each allocation that was ever corrupted fails the run, unless an `expect` names it as corrupted. */
export class CorruptionLedger {
  /** By name: the first time that it happened, or null once it is excused. */
  private readonly incidents = new Map<string, Incident | null>();

  record(step: number, occasion: string, rows: readonly AllocationRow[]): void {
    for (const row of rows) if (!this.incidents.has(row.name)) this.incidents.set(row.name, { step, occasion, row });
  }

  excuse(name: string): void {
    this.incidents.set(name, null);
  }

  failures(): Failure[] {
    const open = [...this.incidents.values()].filter((incident) => incident !== null);
    const failures = open.slice(0, MOST_NAMED).map(failureOf);
    if (open.length > MOST_NAMED) {
      const message = `… and ${counted(open.length - MOST_NAMED, 'more corrupted allocation')}`;
      failures.push({ kind: 'corruption', step: open[MOST_NAMED].step, message });
    }
    return failures;
  }
}
