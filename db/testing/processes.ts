import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { build } from 'vite';

let outDir: string;

/** Bundled once, since hundreds of starts through tsx would take minutes. Gives the clean-up. */
export async function bundleChild() {
  outDir = mkdtempSync(join(tmpdir(), 'vidmm-child-'));
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true, external: ['better-sqlite3'] },
    build: {
      ssr: 'db/testing/child.ts',
      outDir,
      rollupOptions: { output: { format: 'cjs', entryFileNames: 'child.cjs' } },
    },
  });
  return () => rmSync(outDir, { recursive: true });
}

/** Resolves when the child has loaded. It does nothing more until `go`. */
export async function startChild(role: string, folder: string, name: string, wrapper: string[] = []) {
  const [command, ...args] = [...wrapper, process.execPath, join(outDir, 'child.cjs'), role, folder, name];
  const child = spawn(command, args, {
    env: { ...process.env, NODE_PATH: resolve('node_modules') },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const reader = createInterface(child.stdout);
  const closed = once(child, 'close');
  const nextLine = () => Promise.race([once(reader, 'line'), closed]);
  await nextLine();
  const lines: any[] = [];
  reader.on('line', (line) => lines.push(JSON.parse(line)));
  return {
    nextLine,
    go: () => child.stdin.end('.'),
    kill: () => child.kill('SIGKILL'),
    ended: closed.then(([code, signal]) => ({ code, signal, lines })),
  };
}

export async function runChild(...args: Parameters<typeof startChild>) {
  const child = await startChild(...args);
  child.go();
  return child.ended;
}
