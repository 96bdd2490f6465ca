import { defineConfig } from '@playwright/test';
import { join } from 'node:path';
import base from '../../playwright.config';
import { ROOT } from '../support/driver';

process.env.VIDMM_LAB_IMAGES = join(ROOT, 'docs', 'images');

export default defineConfig(base, {
  testDir: '..',
  testMatch: ['window/guide.spec.ts', 'screenshots/*.shots.ts'],
  globalSetup: '../support/global-setup.ts',
  outputDir: '../../test-results',
  workers: 1,
});
