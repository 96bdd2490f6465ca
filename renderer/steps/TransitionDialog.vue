<script setup lang="ts">
import { ref } from 'vue';
import { TRANSITIONS, type TransitionKind } from '../../shared/power';
import FormDialog from '../ui/FormDialog.vue';
import FormField from '../ui/FormField.vue';
import { given, useStepForm } from './use-step-form';

const kind = ref<TransitionKind>('standby');
const cycles = ref('');
const restore = ref<'on-use'>();
const { errors, submit } = useStepForm(() => ({
  transition: { kind: kind.value, cycles: given(cycles.value), restore: restore.value },
}));
</script>

<template>
  <FormDialog title="Cycles and restore" confirm="Sleep" :submit="submit">
    <FormField v-slot="control" label="Transition">
      <select v-model="kind" v-bind="control">
        <option v-for="({ label, assumed }, value) in TRANSITIONS" :key="value" :value="value">
          {{ label }}{{ assumed ? ' (assumed)' : '' }}
        </option>
      </select>
    </FormField>
    <FormField v-slot="control" label="Cycles" :error="errors.cycles"
      ><input v-model="cycles" v-bind="control" placeholder="1"
    /></FormField>
    <FormField v-slot="control" label="Restore">
      <select v-model="restore" v-bind="control">
        <option :value="undefined">Everything, on waking</option>
        <option value="on-use">On use: only pinned allocations and primaries on waking</option>
      </select>
    </FormField>
  </FormDialog>
</template>
