<script setup lang="ts">
import { counted, formatSize } from '../../shared/units';

defineProps<{ bytes: number }>();
</script>

<template>
  <data :value="bytes" :title="counted(bytes, 'byte')">{{ formatSize(bytes) }}</data>
</template>
