<script setup lang="ts">
import { useId } from 'vue';

defineProps<{ label: string; error?: string; hint?: string }>();
const id = useId();
</script>

<template>
  <div class="field">
    <label :for="id">{{ label }}</label>
    <slot
      v-bind="{ id, 'aria-invalid': Boolean(error), 'aria-describedby': error || hint ? `${id}-more` : undefined }"
    />
    <p v-if="error" :id="`${id}-more`" role="alert" class="error">{{ error }}</p>
    <p v-else-if="hint" :id="`${id}-more`" class="muted">{{ hint }}</p>
  </div>
</template>

<style scoped>
.field {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 2px;
  align-content: start;
  min-width: 0;
}
label {
  color: var(--muted);
}
p {
  font-size: 11px;
  overflow-wrap: anywhere;
}
</style>
