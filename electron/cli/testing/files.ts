import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from '../../../db/testing/library';
import { InputError } from '../../../shared/errors';

/** A folder that holds these files and lasts for one test. Gives a function from a name to its path. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = temporaryFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (name = '') => join(folder, name);
}

/** The problems that `work` is refused with. Anything else that it throws, or success, fails the test. */
export function problemsOf(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
  throw new Error('It was not refused');
}
