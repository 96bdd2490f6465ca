<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ label: string; icon: Component }>();
</script>

<template>
  <button type="button" class="plain" :aria-label="label" :title="label"><component :is="icon" /></button>
</template>

<style scoped>
button {
  justify-content: center;
  width: 24px;
  height: 24px;
  padding: 0;
}
</style>
