<script setup lang="ts">
import { X } from '@lucide/vue';
import IconButton from '../ui/IconButton.vue';
import JobProgress from './JobProgress.vue';
import { useNotices, type Notice } from './notices';

const store = useNotices();

async function act(notice: Notice, run: () => unknown): Promise<void> {
  store.dismiss(notice);
  await run();
}
</script>

<template>
  <section class="stack notices" aria-label="Notices" aria-live="polite">
    <JobProgress />
    <div v-for="notice in store.notices" :key="notice.text" class="card row wrap" :class="{ failed: notice.isError }">
      <p class="grow" :role="notice.isError ? 'alert' : undefined" :tabindex="notice.isError ? 0 : undefined">
        {{ notice.text }}
      </p>
      <div class="row">
        <button v-for="{ label, run } in notice.actions" :key="label" @click="act(notice, run)">{{ label }}</button>
        <IconButton label="Dismiss" :icon="X" @click="store.dismiss(notice)" />
      </div>
    </div>
  </section>
</template>

<style scoped>
.notices {
  position: fixed;
  z-index: 10;
  bottom: 10px;
  left: 10px;
  width: 440px;
}
.notices :deep(.card) {
  justify-content: end;
  padding: 6px 6px 6px 12px;
  background: var(--raised);
  box-shadow: var(--shadow);
}
.notices .failed {
  border-color: var(--bad);
  background: var(--bad-ground);
}
p {
  flex-basis: 260px;
  max-height: 180px;
  overflow: auto;
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
