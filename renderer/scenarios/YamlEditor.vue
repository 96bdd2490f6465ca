<script setup lang="ts">
import { EditorView } from '@codemirror/view';
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import { describeProblem, type Problem } from '../../shared/errors';
import { editorState, goTo, markProblems } from './editor';

const { text, problems } = defineProps<{ text: string; problems: Problem[] }>();
const emit = defineEmits<{ edit: [text: string] }>();

const host = useTemplateRef('host');
const fresh = (): ReturnType<typeof editorState> => editorState(text, (edited) => emit('edit', edited));
const view = new EditorView({ state: fresh() });

onMounted(() => host.value?.append(view.dom));
onBeforeUnmount(() => view.destroy());
watch(
  () => text,
  () => text !== view.state.doc.toString() && view.setState(fresh()),
);
watch(
  () => problems,
  () => markProblems(view, problems),
  { immediate: true },
);
</script>

<template>
  <div class="pane">
    <div ref="host" class="host" />
    <ul v-if="problems.length > 0" aria-label="Problems">
      <li v-for="(problem, index) in problems" :key="index">
        <button class="plain error" @click="goTo(view, problem)">{{ describeProblem(problem) }}</button>
      </li>
    </ul>
  </div>
</template>

<style scoped>
.host {
  flex: 1;
  min-height: 0;
}
ul {
  flex: none;
  max-height: 96px;
  padding: 2px;
  overflow: auto;
  background: var(--bad-ground);
  list-style: none;
}
button {
  height: auto;
  text-align: left;
  white-space: normal;
  overflow-wrap: anywhere;
}
</style>
