import { DOCS } from '../docs';
import { isAperture } from '../flags';
import { graphicsShare, memoryTotals } from '../memory';
import type { Profile } from '../schema/profile';
import { counted, formatSize } from '../units';
import { atLeast } from '../wddm';
import type { Rule } from './rule';

/** Assumed: an allocation's segment preference has five bits for the id. */
const MOST_SEGMENTS = 31;

/** The rules about the adapter as a whole. */
export const ADAPTER_RULES: readonly Rule<Profile>[] = [
  {
    rule: 'segment-count',
    severity: 'error',
    field: 'segments',
    doc: DOCS.segmentPreference,
    cause: ({ segments: { length } }) =>
      length === 0
        ? 'The adapter has no segment.'
        : length > MOST_SEGMENTS && `The adapter has ${length} segments, but segment ids stop at ${MOST_SEGMENTS}.`,
    fix: `Report from 1 to ${MOST_SEGMENTS} segments.`,
  },
  {
    rule: 'paging-buffer-segment',
    severity: 'error',
    field: 'pagingBufferSegmentId',
    doc: DOCS.querySegmentOut,
    cause: ({ pagingBufferSegmentId: id, segments }) => {
      if (id === 0) return false;
      if (id > segments.length) return `PagingBufferSegmentId is ${id}, but there is no such segment.`;
      return !isAperture(segments[id - 1].flags) && `PagingBufferSegmentId is ${id}, which is a memory segment.`;
    },
    fix: 'Give an aperture’s id, counted from 1, or 0 for contiguous system memory.',
  },
  {
    rule: 'aperture-count',
    severity: 'warning',
    field: 'segments',
    doc: DOCS.gpuSegments,
    cause: ({ segments, wddm }) => {
      const count = segments.filter(({ flags }) => isAperture(flags)).length;
      return (
        atLeast(wddm, '2.0') &&
        count !== 1 &&
        `The adapter has ${counted(count, 'aperture')}, but WDDM ${wddm} expects exactly one.`
      );
    },
    fix: 'Report one aperture segment. A compute-only device may have none.',
  },
  {
    rule: 'dedicated-system-too-large',
    severity: 'warning',
    field: 'systemMemory',
    doc: DOCS.graphicsMemory,
    cause: (profile) => {
      const [dedicated, share] = [memoryTotals(profile).dedicatedSystem, graphicsShare(profile)];
      return (
        dedicated > share &&
        `Segments populated from system memory take ${formatSize(dedicated)}, above the ${formatSize(share)} that graphics may use.`
      );
    },
    fix: 'Shrink those segments, or state the machine’s real system memory.',
  },
];
