import { expect, test } from '../support/fixture';

const MiB = 2 ** 20;

test('first launch: one click on Hibernate shows kept and evicted rows without scrolling', async ({ lab }) => {
  await lab.app.resize(1280, 720);
  await lab.click('Hibernate');
  await expect(lab.memory.row('desktop-primary')).toContainText('kept');
  await expect(lab.memory.row('photo-canvas')).toContainText(/evicted.*Straddles SystemMemoryEndAddress 0x0FFFFFFF/);
  for (const name of ['desktop-primary', 'photo-canvas'])
    await expect(lab.memory.row(name)).toBeInViewport({ ratio: 0.9 });
  await expect(lab.memory.result.getByRole('status')).toContainText('nothing was corrupted');
});

test('RosKmd claims nothing, so each transition purges it; with 1/0/0 only standby keeps it', async ({ lab }) => {
  await lab.open('Profiles', /^RosKmd/);
  await lab.steps.take(
    { allocate: { name: 'texture', size: '16 MiB', at: { segment: 2, offset: '32 MiB' } } },
    { allocate: { name: 'dma', size: '1 MiB', segments: [1] } },
  );
  for (const transition of ['Standby', 'Hibernate', 'Hybrid sleep']) {
    await lab.click(transition);
    await expect(lab.memory.result.getByRole('status')).toContainText(transition);
    expect(await lab.memory.column('Fate')).toEqual({ texture: 'evicted', dma: 'unmapped' });
    expect(await lab.memory.total('evictedBytes')).toBe(16 * MiB);
  }

  await lab.composer.segments.nth(1).click();
  await lab.composer.setFlag('PreservedDuringStandby');
  for (const [transition, fate] of Object.entries({
    Standby: 'kept',
    Hibernate: 'evicted',
    'Hybrid sleep': 'evicted',
  })) {
    await lab.click(transition);
    expect(await lab.memory.column('Fate')).toEqual({ texture: fate, dma: 'unmapped' });
  }
});

test('what stays in a segment whose hardware is not stated is not called intact', async ({ lab }) => {
  await lab.composer.hardware('Not stated');
  await lab.click('Standby');
  expect((await lab.memory.column('Content'))['desktop-primary']).toBe('intact?');
  await expect(lab.memory.result).toContainText('not checked');
  await expect(lab.memory.result).not.toContainText('nothing was corrupted');
});

test('a workload comes from the menu, and an allocation can be freed', async ({ lab }) => {
  await lab.open('Profiles', 'Discrete card, 8 GiB');
  await expect(lab.page.getByRole('heading', { name: 'No allocations' })).toBeVisible();
  await lab.menu('Workload', 'Game');
  const { count } = await lab.memory.counted();
  expect(count).toBeGreaterThan(10);

  const [{ Name: name }] = await lab.memory.rows();
  await lab.memory.row(name).click();
  await lab.click('Free', lab.memory.inspector);
  expect((await lab.memory.counted()).count).toBe(count - 1);
  await expect(lab.memory.row(name)).toHaveCount(0);
});

test('a bad size or a step that cannot be carried out names its cause, and changes nothing', async ({ lab }) => {
  await lab.click('Add allocation…');
  await lab.steps.field('Size').fill('12 potatoes');
  await lab.click('Add', lab.dialog);
  await expect(lab.steps.field('Size')).toHaveAccessibleDescription(/Expected a size.*"12 potatoes"/);

  await lab.steps.field('Size').fill('1 MiB');
  await lab.steps.field('Place').selectOption({ value: '1' });
  await lab.click('Add', lab.dialog);
  await expect(lab.dialog.getByRole('alert')).toContainText('desktop-primary');
  await lab.click('Cancel', lab.dialog);
  expect((await lab.memory.counted()).count).toBe(14);
  await expect(lab.page.getByText('Step 15 of 15')).toBeVisible();
});

test('a name that looks like markup stays text', async ({ lab }) => {
  const name = '<img src=x onerror="console.error(1)">';
  await lab.open('Profiles', 'Discrete card, 8 GiB');
  await lab.steps.take({ allocate: { name, size: '1 MiB', process: name } });
  await lab.memory.row(name).click();
  await expect(lab.memory.inspector.getByRole('heading').first()).toHaveText(name);
  await expect(lab.page.locator('img')).toHaveCount(0);
});
