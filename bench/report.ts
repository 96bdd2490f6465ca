export interface BenchRow {
  what: string;
  measured: number;
  /** The most that `measured` may be. */
  limit: number;
  unit: string;
  /** The raw figures behind it. */
  detail: string;
}

export function report(rows: BenchRow[]): void {
  for (const { what, measured, limit, unit, detail } of rows) {
    const holds = measured <= limit;
    if (!holds) process.exitCode = 1;
    console.log(`${holds ? 'ok  ' : 'MISS'} ${what}: ${measured.toFixed(2)} ${unit} (limit ${limit}; ${detail})`);
  }
}
