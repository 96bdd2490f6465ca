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
const notes = computed(() => transition.value?.notes ?? []);
const assumptions = computed(() => notes.value.filter((note) => note.startsWith('Assumed')));
const warnings = computed(() => notes.value.filter((note) => !assumptions.value.includes(note)));
const failure = computed(() => simulation.failures.items.find(({ kind }) => kind !== 'corruption'));
</script>

<template>
  <section class="stack summary" :class="{ corrupted: isCorrupted }" aria-label="Result">
    <div class="row">
      <p class="grow" role="status">{{ sentence }}</p>
      <button v-if="isCorrupted" @click="shell.view = 'Advice'">What to set instead</button>
    </div>
    <p v-if="failure" class="error">Step {{ failure.step }} fails: {{ failure.message }}</p>
    <TotalsList v-if="transition" :totals="transition.totals" />
    <p v-for="warning in warnings.slice(0, 1)" :key="warning" class="warning" role="note">{{ warning }}</p>
    <details v-if="assumptions.length > 0">
      <summary class="muted">This result rests on {{ counted(assumptions.length, 'assumption') }}</summary>
      <ul class="bullets muted" tabindex="0">
        <li v-for="assumption in assumptions" :key="assumption">{{ assumption }}</li>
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
ul {
  max-height: 84px;
  overflow: auto;
}
</style>
