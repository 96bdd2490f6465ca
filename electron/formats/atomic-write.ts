import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileError } from './file-errors';

type Data = string | Uint8Array;

function replace(path: string, data: Data, mode: number | undefined): void {
  const temporary = join(dirname(path), `.vidmm-lab-${randomBytes(6).toString('hex')}.tmp`);
  const descriptor = fs.openSync(temporary, 'wx', mode);
  try {
    try {
      fs.writeFileSync(descriptor, data);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** Leaves the old file or the new one, whole, whatever happens. A link is followed, and stays a link. */
export function writeFileAtomic(path: string, data: Data): void {
  try {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (!old) return replace(path, data, undefined);
    // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    if (!old.isFile()) return fs.writeFileSync(path, data);
    // A rename would replace a file that its owner made read-only.
    fs.accessSync(path, fs.constants.W_OK);
    replace(fs.realpathSync(path), data, old.mode);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
