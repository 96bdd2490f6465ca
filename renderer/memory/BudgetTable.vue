<script setup lang="ts">
import type { BudgetUsage } from '../../shared/report';
import ByteSize from '../ui/ByteSize.vue';
import EmptyState from '../ui/EmptyState.vue';
import { BUDGET_GROUPS } from './budget-groups';

defineProps<{ budgets: BudgetUsage[] }>();
</script>

<template>
  <div v-if="budgets.length > 0" class="sheet" tabindex="0">
    <table class="sheet-table" aria-label="Budgets">
      <thead>
        <tr>
          <th>Process</th>
          <th>Group</th>
          <th>Used</th>
          <th>Budget</th>
          <th>To trim</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ process, group, usedBytes, budgetBytes, bytesToTrim }, index) in budgets" :key="index">
          <td>{{ process }}</td>
          <td>{{ BUDGET_GROUPS[group] }}</td>
          <td><ByteSize :bytes="usedBytes" /></td>
          <td>
            <ByteSize v-if="budgetBytes !== null" :bytes="budgetBytes" /><span v-else class="muted">not stated</span>
          </td>
          <td :class="bytesToTrim > 0 ? 'warning' : 'muted'"><ByteSize :bytes="bytesToTrim" /></td>
        </tr>
      </tbody>
    </table>
  </div>
  <EmptyState
    v-else
    title="Nothing counts toward a budget"
    text="Set a Budgets flag on a segment, and give allocations a process. Limits are under Adapter."
  />
</template>
