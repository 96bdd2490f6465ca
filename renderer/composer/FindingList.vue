<script setup lang="ts">
import type { Finding } from '../../shared/findings';
import DocLink from '../ui/DocLink.vue';

defineProps<{ findings: Finding[] }>();
</script>

<template>
  <ul v-if="findings.length > 0" class="stack" aria-label="Findings">
    <li v-for="({ rule, severity, message, fix, doc }, index) in findings" :key="index" :data-severity="severity">
      <b :class="severity">{{ severity }}</b> <span class="mono muted">{{ rule }}</span>
      <p>{{ message }} {{ fix }} <DocLink :href="doc" /></p>
    </li>
  </ul>
</template>

<style scoped>
ul {
  gap: 4px;
  padding: 0;
  list-style: none;
}
li {
  padding: 4px 8px;
  border-radius: 4px;
  background: var(--sunken);
  font-size: 11px;
  overflow-wrap: anywhere;
}
[data-severity='error'] {
  background: var(--bad-ground);
}
[data-severity='warning'] {
  background: var(--warn-ground);
}
b {
  text-transform: capitalize;
}
</style>
