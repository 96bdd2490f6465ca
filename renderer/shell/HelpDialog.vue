<script setup lang="ts">
import { COMMAND_LIST } from '../../shared/commands';
import FormDialog from '../ui/FormDialog.vue';
import { keysText } from './commands';
import { useShell } from './store';

const SHORTCUTS = [
  ...COMMAND_LIST.flatMap(([, { label, keys }]) => (keys ? [[label.replace('…', ''), keysText(keys)]] : [])),
  ['Zoom a map', '+, -, 0 or Ctrl+wheel'],
  ['Pan a map', '←, → or drag'],
];
const shell = useShell();
</script>

<template>
  <FormDialog title="Shortcuts and about" wide>
    <p>
      VidMm Lab simulates Windows’ video memory manager from Microsoft’s documentation. It has not been compared with a
      real machine, and says so where a result rests on an assumption.
    </p>
    <dl>
      <div v-for="[label, keys] in SHORTCUTS" :key="label" class="row">
        <dt class="grow">{{ label }}</dt>
        <dd class="mono">{{ keys }}</dd>
      </div>
    </dl>
    <p class="muted">
      To report a fault, attach <span class="mono">{{ shell.logFile }}</span>
    </p>
  </FormDialog>
</template>

<style scoped>
dl {
  columns: 2;
  column-gap: 32px;
  line-height: 1.8;
}
</style>
