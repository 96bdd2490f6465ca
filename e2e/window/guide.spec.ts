import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../support/driver';
import { expect, test } from '../support/fixture';
import { CLI } from '../support/launch';

/** `npm run screenshots` sets this, so that the guide's pictures come from following it. */
const IMAGES = process.env.VIDMM_LAB_IMAGES;

test('the guide leads from first launch to a bug that is found, fixed and reported', async ({ lab }) => {
  const { memory, page } = lab;
  const picture = async (name: string) => {
    if (!IMAGES) return;
    await page.mouse.move(0, 0);
    await expect(lab.button('Dismiss')).toHaveCount(0);
    await lab.idle();
    await page.screenshot({ path: join(IMAGES, `${name}.png`) });
  };
  await lab.app.resize(1440, 860);

  await lab.click('Hibernate');
  await picture('hibernate');
  await memory.row('photo-canvas').click();
  await expect(memory.inspector).toContainText('evicted, intact');

  await lab.open('Profiles', 'False hibernate claim');
  await expect(lab.composer.field('Hardware')).toHaveValue('Self-refreshing VRAM');
  await lab.menu('Workload', 'Desktop');
  await lab.click('Hybrid sleep');
  expect(await memory.total('corruptedBytes')).toBe(0);
  await expect(memory.result.getByRole('note')).toContainText(/power/);
  await lab.click('Hibernate');
  await memory.table().getByRole('row').filter({ hasText: 'corrupted' }).first().click();
  await expect(memory.inspector).toContainText(/bytes died.*PreservedDuringHibernate/);
  await picture('corruption');
  expect(await lab.exported('bug.html', () => lab.menu('Report', 'HTML report…'))).toContain('corrupted');

  await lab.click('What to set instead');
  await picture('advice');
  await lab.click('Apply');
  await lab.tab('Memory');
  await expect(memory.result).toContainText('nothing was corrupted');
  await lab.click('Save');

  await lab.click('Expect this result');
  await lab.click('Save as scenario…');
  await lab.giveName('Cursor', 'Save');
  await lab.click('Run');
  await expect(page.getByText('Passed', { exact: true })).toBeVisible();
  await lab.exported('cursor.yaml', () => lab.click('Export…'));
  const buggy = join(ROOT, 'examples', 'profiles', 'false-hibernate-claim.yaml');
  const exitOf = (...more: string[]) =>
    spawnSync(process.execPath, [CLI, 'run', 'cursor.yaml', ...more], { cwd: lab.folder }).status;
  expect([exitOf(), exitOf('--profile', buggy, '--junit', 'results.xml')]).toEqual([0, 1]);
});
