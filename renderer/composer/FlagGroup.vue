<script setup lang="ts">
import { FLAGS, hasFlag, withFlag, type FlagGroup } from '../../shared/flags';
import { hex } from '../../shared/units';
import { atLeast, type WddmVersion } from '../../shared/wddm';

const { group } = defineProps<{ group: FlagGroup; value: number; wddm: WddmVersion }>();
const emit = defineEmits<{ edit: [value: number] }>();
const flags = FLAGS.filter((flag) => flag.group === group);
</script>

<template>
  <fieldset>
    <legend class="caption">{{ group }}</legend>
    <div v-for="{ name, mask, since, meaning } in flags" :key="name" class="flag">
      <label class="row" :title="hex(mask)">
        <input
          type="checkbox"
          :checked="hasFlag(value, name)"
          :aria-describedby="`flag-${name}`"
          @change="emit('edit', withFlag(value, name, !hasFlag(value, name)))"
        />
        {{ name }}
      </label>
      <p :id="`flag-${name}`" class="muted">
        {{ meaning }}<template v-if="!atLeast(wddm, since)">. From WDDM {{ since }}</template>
      </p>
    </div>
  </fieldset>
</template>

<style scoped>
.flag {
  margin-top: 4px;
}
p {
  padding-left: 19px;
  font-size: 11px;
  line-height: 1.25;
}
</style>
