<script setup lang="ts">
import type { Totals } from '../../shared/report';
import { formatTotal, TOTAL_LABELS } from '../../shared/totals';
import { counted } from '../../shared/units';

defineProps<{ totals: Totals }>();

const TONES: Partial<Record<keyof Totals, string>> = { corruptedBytes: 'error', shortfallBytes: 'warning' };
</script>

<template>
  <dl>
    <div v-for="(label, name) in TOTAL_LABELS" :key="name" :class="totals[name] > 0 ? TONES[name] : 'muted'">
      <dt>{{ label }}</dt>
      <dd>
        <data
          :value="totals[name]"
          :data-total="name"
          :title="name.endsWith('Ms') ? 'An estimate, from the transfer rate' : counted(totals[name], 'byte')"
          >{{ formatTotal(name, totals[name]) }}</data
        >
      </dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: flex;
  flex-wrap: wrap;
  justify-content: space-between;
  gap: 0 12px;
  max-width: 820px;
  line-height: 1.25;
}
dt {
  font-size: 11px;
}
dd {
  font-size: 13px;
}
</style>
