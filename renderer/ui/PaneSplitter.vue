<script setup lang="ts">
import { clamp } from '@vueuse/core';

const { min, max, across } = defineProps<{
  label: string;
  min: number;
  max: number;
  /** Lies across the window, and sets the height of the pane above it. */
  across?: boolean;
}>();
const size = defineModel<number>({ required: true });
const emit = defineEmits<{ settle: [] }>();

const KEY_STEPS: Record<string, number> = { ArrowLeft: -16, ArrowUp: -16, ArrowRight: 16, ArrowDown: 16 };
let origin: number | undefined;

const along = (event: PointerEvent): number => (across ? event.clientY : event.clientX);

function grab(event: PointerEvent): void {
  const splitter = event.currentTarget as HTMLElement;
  splitter.setPointerCapture(event.pointerId);
  // The pane may be smaller than `size` where its content or the window is.
  origin = along(event) - (across ? (splitter.previousElementSibling?.clientHeight ?? 0) : size.value);
}

function drag(event: PointerEvent): void {
  if (origin !== undefined) size.value = clamp(Math.round(along(event) - origin), min, max);
}

function release(): void {
  origin = undefined;
  emit('settle');
}

function nudge({ key }: KeyboardEvent): void {
  if (!(key in KEY_STEPS)) return;
  size.value = clamp(size.value + KEY_STEPS[key], min, max);
  emit('settle');
}
</script>

<template>
  <div
    role="separator"
    tabindex="0"
    :class="across ? 'across' : 'upright'"
    :aria-label="label"
    :aria-orientation="across ? 'horizontal' : 'vertical'"
    :aria-valuenow="size"
    :aria-valuemin="min"
    :aria-valuemax="max"
    @pointerdown.prevent="grab"
    @pointermove="drag"
    @lostpointercapture="release"
    @keydown="nudge"
  />
</template>

<style scoped>
div {
  z-index: 2;
  flex: none;
  border: 0 solid transparent;
  background: var(--line) padding-box;
  touch-action: none;
}
div:hover {
  background-color: var(--accent);
}
.upright {
  width: 7px;
  margin: 0 -3px;
  border-width: 0 3px;
  cursor: col-resize;
}
.across {
  height: 7px;
  margin: -3px 0;
  border-width: 3px 0;
  cursor: row-resize;
}
</style>
