import { test as base, expect } from '@playwright/test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LabWindow } from '../pages/lab-window';

/** `lab` is the app on a new database. Any console error or uncaught exception in its page fails the test. */
export const test = base.extend<{ lab: LabWindow }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  lab: async ({}, use, info) => {
    const folder = mkdtempSync(join(tmpdir(), 'vidmm-lab-e2e-'));
    const lab = new LabWindow(folder);
    try {
      await lab.start();
      await use(lab);
      if (info.status !== info.expectedStatus) await lab.page.screenshot({ path: info.outputPath('failure.png') });
    } finally {
      await lab.app?.close();
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    }
    expect(lab.consoleErrors).toEqual([]);
  },
});

export { expect };
