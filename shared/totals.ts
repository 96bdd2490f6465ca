import type { TotalName } from './schema/steps';
import { formatMs, formatSize } from './units';

export const TOTAL_LABELS: Record<TotalName, string> = {
  keptBytes: 'Kept',
  evictedBytes: 'Evicted',
  discardedBytes: 'Discarded',
  unmappedBytes: 'Unmapped',
  corruptedBytes: 'Corrupted',
  shortfallBytes: 'Shortfall',
  suspendMs: 'Suspend (est.)',
  resumeMs: 'Resume (est.)',
};

export function formatTotal(name: TotalName, value: number): string {
  return name.endsWith('Ms') ? formatMs(value) : formatSize(value);
}
