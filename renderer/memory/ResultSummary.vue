<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../shared/units';
import type { SimulationView } from '../../shared/views';
import { useShell } from '../shell/store';
import { useMemory } from './store';
import TotalsList from './TotalsList.vue';

const { simulation } = defineProps<{ simulation: SimulationView }>();
const [memory, shell] = [useMemory(), useShell()];

const transition = computed(() => (memory.moment === 'transition' ? simulation.transition : null));
const isCorrupted = computed(() => (transition.value?.totals.corruptedBytes ?? 0) > 0);
const sentence = computed(() => {
  if (transition.value) return transition.value.sentence;
  if (simulation.allocationCount === 0)
    return 'Nothing is allocated yet. Pick a workload or add an allocation, then sleep.';
  return `${counted(simulation.allocationCount, 'allocation')} live. Choose Standby, Hibernate or Hybrid sleep to see what is purged.`;
});
const failure = computed(() => simulation.failures.items.find(({ kind }) => kind !== 'corruption'));
</script>

<template>
  <section class="stack summary" :class="{ corrupted: isCorrupted }" aria-label="Result">
    <div class="row">
      <p class="grow sentence" role="status">{{ sentence }}</p>
      <button v-if="isCorrupted" @click="shell.view = 'Advice'">What to set instead</button>
    </div>
    <p v-if="failure" class="error clip" :title="failure.message">
      Step {{ failure.step }} fails: {{ failure.message }}
    </p>
    <TotalsList v-if="transition" :totals="transition.totals" />
    <details v-if="transition?.notes?.length">
      <summary class="muted clip">{{ counted(transition.notes.length, 'note') }}: {{ transition.notes[0] }}</summary>
      <ul class="bullets muted" tabindex="0">
        <li v-for="note in transition.notes" :key="note">{{ note }}</li>
      </ul>
    </details>
  </section>
</template>

<style scoped>
.summary {
  flex: none;
  gap: 4px;
  padding: 6px 10px;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}
.corrupted {
  background: var(--bad-ground);
}
.sentence {
  font-weight: 600;
}
ul {
  max-height: 84px;
  overflow: auto;
}
</style>
