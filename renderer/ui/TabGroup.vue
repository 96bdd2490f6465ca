<script setup lang="ts" generic="Tab extends string">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui';

defineProps<{ label: string; tabs: readonly Tab[]; counts?: Partial<Record<Tab, number>> }>();
const chosen = defineModel<Tab>({ required: true });
// The value becomes part of an id, which may hold no space.
const valueOf = (tab: Tab): string => tab.replaceAll(' ', '-');
</script>

<template>
  <TabsRoot
    class="pane"
    :model-value="valueOf(chosen)"
    @update:model-value="(value) => (chosen = tabs.find((tab) => valueOf(tab) === value) ?? chosen)"
  >
    <div class="row bar">
      <TabsList class="list" :aria-label="label">
        <TabsTrigger v-for="tab in tabs" :key="tab" :value="valueOf(tab)">
          {{ tab }}<span v-if="counts?.[tab]" class="count">{{ counts[tab] }}</span>
        </TabsTrigger>
      </TabsList>
      <slot name="aside" />
    </div>
    <TabsContent :key="chosen" class="pane" :value="valueOf(chosen)" tabindex="-1"><slot /></TabsContent>
  </TabsRoot>
</template>

<style scoped>
.bar {
  flex: none;
  gap: 2px;
  padding: 0 6px 0 4px;
  border-bottom: 1px solid var(--line);
}
.list {
  display: flex;
  flex: 1;
}
.list button {
  height: 30px;
  margin-bottom: -1px;
  padding: 0 8px;
  border: 0;
  border-bottom: 2px solid transparent;
  border-radius: 0;
  background: none;
  color: var(--muted);
}
.list button[aria-selected='true'] {
  border-color: var(--accent);
  color: var(--text);
}
.count {
  padding: 0 5px;
  border-radius: 8px;
  background: var(--bad-ground);
  color: var(--bad);
}
[role='tabpanel'] {
  outline: none;
}
</style>
