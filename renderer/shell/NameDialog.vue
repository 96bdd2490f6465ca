<script setup lang="ts">
import { ref } from 'vue';
import FormDialog from '../ui/FormDialog.vue';
import FormField from '../ui/FormField.vue';
import type { NamePrompt } from './store';

const { prompt } = defineProps<{ prompt: NamePrompt }>();
const name = ref(prompt.initial);
</script>

<template>
  <FormDialog :title="prompt.title" :confirm="prompt.confirm" :submit="() => prompt.submit(name)">
    <FormField v-slot="control" label="Name"><input v-model="name" v-bind="control" /></FormField>
  </FormDialog>
</template>
