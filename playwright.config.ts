import { defineConfig } from '@playwright/test';
import { chooseDriver } from './e2e/support/driver';

const driver = chooseDriver();

export default defineConfig({
  testDir: 'e2e',
  globalSetup: './e2e/support/global-setup.ts',
  // e2e/desktop is about what only Electron has: its menus, its sandbox and its processes.
  testMatch: driver === 'electron' ? ['window/*.spec.ts', 'desktop/*.spec.ts'] : 'window/*.spec.ts',
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  // Guards against hangs only. Speed is measured in `npm run bench`.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  reporter: process.env.PLAYWRIGHT_JSON_OUTPUT_FILE ? [['list'], ['json']] : 'list',
});
