import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

async function complaints(filePath: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.filter(({ ruleId }) => ruleId?.startsWith('no-restricted-')).length;
}

test.each([
  ['shared/x.ts', 'node:fs', './units'],
  ['shared/rules/x.ts', '../../db', '../units'],
  ['renderer/map/x.ts', '../../electron/vidmm', '../../shared/units'],
  ['renderer/map/x.ts', 'electron', 'vue'],
  ['db/x.ts', '../electron/formats/text', '../shared/errors'],
  ['electron/vidmm/x.ts', 'fs', '../../shared/flags'],
  ['electron/vidmm/x.ts', '../analysis/advise', './segment'],
  ['electron/analysis/x.ts', '../formats/text', '../vidmm'],
  ['electron/formats/x.ts', '../../db', 'node:fs'],
  ['electron/lab/x.ts', 'electron', '../../db'],
  ['electron/lab/x.ts', 'better-sqlite3', '../vidmm'],
  ['electron/lab/x.ts', './testing/test-lab', './log'],
  ['electron/cli/x.ts', '../desktop/menu', '../lab/lab'],
  ['electron/desktop/x.ts', '../vidmm', 'electron'],
])('%s may not import %s, but may import %s', async (file, barred, allowed) => {
  expect(await complaints(file, `import '${barred}';`)).toBe(1);
  expect(await complaints(file, `import '${allowed}';`)).toBe(0);
});

test('raw IPC is for the two files that derive it from the contract', async () => {
  const code = "import { ipcMain } from 'electron';";
  expect(await complaints('electron/desktop/menu.ts', code)).toBeGreaterThan(0);
  expect(await complaints('electron/desktop/ipc.ts', code)).toBe(0);
});
