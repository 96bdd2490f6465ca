<script setup lang="ts">
defineProps<{ state: string }>();

const TONES: Record<string, string> = {
  kept: 'good',
  passed: 'good',
  exact: 'good',
  evicted: 'warning',
  purged: 'warning',
  'partially-purged': 'warning',
  'under-claims': 'warning',
  lost: 'warning',
  corrupted: 'error',
  invalid: 'error',
  failed: 'error',
  'over-claims': 'error',
};
</script>

<template>
  <span :class="TONES[state]">{{ state }}</span>
</template>

<style scoped>
.error {
  font-weight: 600;
}
</style>
