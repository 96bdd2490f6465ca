<script setup lang="ts">
import { counted } from '../../shared/units';
import ByteSize from '../ui/ByteSize.vue';
import { useFilter } from './store';

defineProps<{ noun: string; total: number; bytes: number }>();
const store = useFilter();
</script>

<template>
  <p class="row muted footer">
    <span
      ><data :value="total">{{ counted(total, noun) }}</data
      >, <ByteSize :bytes="bytes"
    /></span>
    <slot />
    <button v-if="store.isSet" class="plain" @click="store.clear">Clear the filter</button>
  </p>
</template>

<style scoped>
.footer {
  flex: none;
  height: 23px;
  padding: 0 10px;
  border-top: 1px solid var(--line);
  background: var(--panel);
}
button {
  height: 20px;
  color: var(--accent);
}
</style>
