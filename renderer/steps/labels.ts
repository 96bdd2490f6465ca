import type { Action, WorkloadName } from '../../shared/schema/steps';

export const WORKLOAD_LABELS: Record<WorkloadName, string> = {
  desktop: 'Desktop',
  game: 'Game',
  video: 'Video playback',
  compute: 'Compute',
};

export const ACTION_LABELS: Record<Action, string> = {
  use: 'Use',
  write: 'Write',
  evict: 'Evict',
  free: 'Free',
  offer: 'Offer',
  reclaim: 'Reclaim',
  pin: 'Pin',
  unpin: 'Unpin',
  lock: 'Lock',
  unlock: 'Unlock',
};
