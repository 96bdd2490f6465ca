import type { Locator } from '@playwright/test';
import { expect, test } from '../support/fixture';

test('the main job is done by keyboard alone', async ({ lab }) => {
  const { page, composer } = lab;
  const press = async (...keys: string[]) => {
    for (const key of keys) {
      await page.keyboard.press(key);
      await lab.idle();
    }
  };
  const tabTo = async (target: Locator) => {
    for (
      let presses = 0;
      presses < 150 && !(await target.evaluate((element) => element === document.activeElement));
      presses++
    ) {
      await page.keyboard.press('Tab');
    }
    await expect(target).toBeFocused();
  };

  await press('ControlOrMeta+n');
  await page.keyboard.type('By keys');
  await press('Enter');
  for (const flag of ['PreservedDuringStandby', 'PreservedDuringHibernate']) {
    await tabTo(composer.flag(flag));
    await press('Space');
  }
  await tabTo(composer.field('Survives standby'));
  await page.keyboard.type('all');
  await press('Tab');
  await page.keyboard.type('none');

  await press('ControlOrMeta+l');
  await page.keyboard.type('cursor');
  await press('Enter', 'F7');
  await tabTo(page.getByRole('group', { name: 'Allocations, rows' }));
  await press('ArrowDown');
  await expect(lab.memory.inspector).toContainText('kept, corrupted');

  await press('ControlOrMeta+2');
  await tabTo(lab.button('Apply'));
  await press('Enter', 'ControlOrMeta+1', 'ControlOrMeta+s');
  expect(await lab.memory.rows()).toMatchObject([{ Name: 'cursor', Fate: 'evicted', Content: 'intact' }]);
  expect(lab.cli('profiles', 'show', 'By keys')).toContain('PreservedDuringStandby');

  await tabTo(page.getByRole('listbox', { name: 'Profiles' }));
  await press('ArrowDown');
  await expect(lab.title).toHaveText('CosKmd, GPU VA');
});
