<script setup lang="ts">
defineProps<{ title: string; text: string }>();
</script>

<template>
  <div class="empty stack">
    <h2>{{ title }}</h2>
    <p class="muted">{{ text }}</p>
    <div v-if="$slots.default" class="row wrap"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  align-items: center;
  max-width: 480px;
  margin: auto;
  padding: 14px;
  text-align: center;
}
</style>
