<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import { DropdownMenu } from 'reka-ui/namespaced';
import type { MenuItem } from './menu';

defineProps<{ label: string; items: MenuItem[] }>();
</script>

<template>
  <DropdownMenu.Root :modal="false">
    <DropdownMenu.Trigger>{{ label }}<ChevronDown /></DropdownMenu.Trigger>
    <DropdownMenu.Portal>
      <DropdownMenu.Content class="menu" align="start" :side-offset="3" :collision-padding="8">
        <template v-for="(item, index) in items" :key="item.label">
          <DropdownMenu.Separator v-if="item.startsGroup && index > 0" class="menu-rule" />
          <DropdownMenu.Item class="menu-item row" @select="item.run()">
            <span class="grow">{{ item.label }}</span>
            <span v-if="item.keys" class="muted" aria-hidden="true">{{ item.keys }}</span>
          </DropdownMenu.Item>
        </template>
      </DropdownMenu.Content>
    </DropdownMenu.Portal>
  </DropdownMenu.Root>
</template>

<style>
/* Not scoped: the menu is drawn at the end of the body. */
.menu {
  z-index: 15;
  padding: 4px;
  border: 1px solid var(--line);
  border-radius: 6px;
  outline: none;
  background: var(--raised);
  box-shadow: var(--shadow);
}
.menu-item {
  gap: 24px;
  padding: 4px 10px;
  border-radius: 4px;
  outline: none;
  cursor: pointer;
}
.menu-item[data-highlighted] {
  background: var(--chosen);
}
.menu-rule {
  margin: 4px 0;
  border-top: 1px solid var(--line);
}
</style>
