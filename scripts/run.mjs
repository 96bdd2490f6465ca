/** Every npm script starts here, on whatever Node the user has: `run.mjs TASK [ARGS]`. The tasks are in tasks.mjs. */
import { realpathSync } from 'node:fs';
import { install, NODE_24 } from './install.mjs';
import { run } from './processes.mjs';
import { TASKS } from './tasks.mjs';

/** @returns {Promise<number>} */
async function main(/** @type {string[]} */ [script, task, ...args]) {
  // Our own `npm ci` calls `prepare`, which would otherwise start another.
  if (task === 'prepare' && process.env.VIDMM_LAB_INSTALLING) return 0;
  await install();
  const isOnNode24 = realpathSync.native(process.execPath) === realpathSync.native(NODE_24);
  return isOnNode24 ? TASKS[task](args) : run(NODE_24, [script, task, ...args]);
}

try {
  process.exitCode = await main(process.argv.slice(1));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
