/** `npm run bench [TOPIC…]`: runs each benchmark whose name starts with a topic, or all, each in a process of its own. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';

const SUFFIX = '.bench.ts';
const known = readdirSync(__dirname)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length))
  .sort();
const topics = process.argv.slice(2);

const unknown = topics.find((topic) => !known.some((name) => name.startsWith(topic)));
if (unknown) {
  console.error(`There is no benchmark named "${unknown}". There are: ${known.join(', ')}`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${process.platform}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of known.filter((name) => topics.length === 0 || topics.some((topic) => name.startsWith(topic)))) {
  console.log(`\n${name}`);
  const args = ['--expose-gc', '--import', 'tsx', join(__dirname, name + SUFFIX)];
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
