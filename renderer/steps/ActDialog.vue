<script setup lang="ts">
import { ref } from 'vue';
import type { Action } from '../../shared/schema/steps';
import { useMemory } from '../memory/store';
import FormDialog from '../ui/FormDialog.vue';
import FormField from '../ui/FormField.vue';
import { ACTION_LABELS } from './labels';
import { useStepForm } from './use-step-form';

const action = ref<Action>('use');
const targets = ref(useMemory().selected ?? '');
const { errors, submit } = useStepForm(() => ({
  [action.value]: targets.value.split(';').filter((part) => part.trim()),
}));
</script>

<template>
  <FormDialog title="Act on allocations" confirm="Apply" :submit="submit">
    <FormField v-slot="control" label="Action">
      <select v-model="action" v-bind="control">
        <option v-for="(label, value) in ACTION_LABELS" :key="value" :value="value">{{ label }}</option>
      </select>
    </FormField>
    <FormField
      v-slot="control"
      label="Names"
      hint="Names or patterns, parted by semicolons: cursor; tile-*"
      :error="errors[action]"
    >
      <input v-model="targets" v-bind="control" />
    </FormField>
  </FormDialog>
</template>
