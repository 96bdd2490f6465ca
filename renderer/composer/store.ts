import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { useBench } from '../bench/store';

export const useComposer = defineStore('composer', () => {
  const bench = useBench();
  const chosen = ref(1);
  watch(
    () => bench.view?.profileId,
    () => (chosen.value = 1),
  );
  /** The segment being edited; 0 where there is none. */
  const segmentId = computed({
    get: () => Math.min(chosen.value, bench.profile?.segments.length ?? 0),
    set: (id) => (chosen.value = id),
  });
  return { segmentId };
});
