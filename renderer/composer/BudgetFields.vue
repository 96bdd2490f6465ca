<script setup lang="ts">
import { Plus } from '@lucide/vue';
import type { Budget } from '../../shared/schema/profile';
import { BUDGET_GROUPS } from '../memory/budget-groups';
import { NAME, optional, SIZE } from './codecs';
import ValueField from './ValueField.vue';

const { budgets } = defineProps<{ budgets: Budget[] }>();
const emit = defineEmits<{ edit: [budgets: Budget[], typing?: string] }>();

function set<Field extends keyof Budget>(index: number, field: Field, value: Budget[Field]): void {
  emit('edit', budgets.with(index, { ...budgets[index], [field]: value }), `budget ${index} ${field}`);
}
</script>

<template>
  <fieldset class="stack">
    <legend class="caption">Budgets</legend>
    <div v-for="(budget, index) in budgets" :key="index" class="card stack">
      <div class="pair">
        <ValueField label="Process, or *" :codec="NAME" :value="budget.process" @edit="set(index, 'process', $event)" />
        <ValueField
          v-for="(label, group) in BUDGET_GROUPS"
          :key="group"
          :label="label"
          :codec="optional(SIZE)"
          :value="budget[group]"
          @edit="set(index, group, $event)"
        />
      </div>
      <div><button @click="emit('edit', budgets.toSpliced(index, 1))">Remove budget</button></div>
    </div>
    <div>
      <button @click="emit('edit', [...budgets, { process: '*' }])"><Plus />Add budget</button>
    </div>
  </fieldset>
</template>
