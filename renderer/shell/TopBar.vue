<script setup lang="ts">
import { CircleQuestionMark, Moon, MoonStar, Power, Redo2, Undo2 } from '@lucide/vue';
import type { Command } from '../../shared/commands';
import { TRANSITIONS } from '../../shared/power';
import { useBench } from '../bench/store';
import IconButton from '../ui/IconButton.vue';
import MenuButton from '../ui/MenuButton.vue';
import { menuItem, runCommand, sleep } from './commands';
import { exportBenchReport, reportMenu } from './exports';

const PROFILE_COMMANDS: Command[] = [
  'rename',
  'duplicate',
  'revert',
  'deleteProfile',
  'exportYaml',
  'exportJson',
  'exportC',
  'copyC',
];
const OTHER_TRANSITIONS = [
  ...(['modern-standby', 'hybrid-sleep-power-loss', 'fast-startup'] as const).map((kind) => ({
    label: TRANSITIONS[kind].label,
    run: () => sleep(kind),
  })),
  { ...menuItem('customTransition'), startsGroup: true },
];

const bench = useBench();
</script>

<template>
  <header class="row">
    <h1 class="clip" :title="bench.profile?.name">{{ bench.profile?.name ?? 'VidMm Lab' }}</h1>
    <template v-if="bench.view">
      <span class="status" :class="bench.view.unsaved ? 'warning' : 'muted'">{{
        bench.view.unsaved ? 'Edited' : 'Saved'
      }}</span>
      <button :disabled="!bench.view.unsaved" @click="runCommand('save')">Save</button>
      <MenuButton label="Profile" :items="PROFILE_COMMANDS.map(menuItem)" />
      <IconButton label="Undo" :icon="Undo2" :disabled="!bench.view.canUndo" @click="runCommand('undo')" />
      <IconButton label="Redo" :icon="Redo2" :disabled="!bench.view.canRedo" @click="runCommand('redo')" />
    </template>
    <span class="grow" />
    <fieldset class="row transitions" :disabled="!bench.simulation" aria-label="Transitions">
      <button class="primary" title="F6" @click="runCommand('standby')"><Moon />Standby</button>
      <button class="primary" title="F7" @click="runCommand('hibernate')"><Power />Hibernate</button>
      <button class="primary" title="F8" @click="runCommand('hybridSleep')"><MoonStar />Hybrid sleep</button>
      <MenuButton label="More transitions" :items="OTHER_TRANSITIONS" />
    </fieldset>
    <MenuButton v-if="bench.view" label="Report" :items="reportMenu(exportBenchReport)" />
    <IconButton label="Shortcuts and about" :icon="CircleQuestionMark" @click="runCommand('help')" />
  </header>
</template>

<style scoped>
header {
  flex: none;
  height: 42px;
  padding: 0 10px 0 12px;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}
h1 {
  font-size: 15px;
}
.status {
  flex: none;
  width: 46px;
  text-align: center;
}
.transitions {
  flex: none;
  margin-right: 8px;
}
</style>
