<script setup lang="ts">
defineProps<{ href: string }>();
</script>

<template>
  <a :href="href" :title="href" target="_blank" rel="noreferrer">Microsoft’s page</a>
</template>
