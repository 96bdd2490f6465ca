import { expect, test } from '../support/fixture';

const MiB = 2 ** 20;

test.beforeEach(async ({ lab }) => {
  await lab.tab('Timeline');
  await lab.click('Clear all steps');
  await lab.tab('Allocations');
  await lab.steps.take(
    { allocate: { name: 'low', size: '128 MiB', process: 'one.exe', priority: 'minimum' } },
    { allocate: { name: 'high', size: '128 MiB', process: 'two.exe', at: { segment: 1, offset: '320 MiB' } } },
    { transition: 'hibernate' },
  );
});

test('the map shows before, asleep and after, by colour and pattern, and each segment’s figures', async ({ lab }) => {
  const { memory } = lab;
  const [kept, evicted, ground] = await Promise.all(
    ['--kept', '--evicted', '--sunken'].map((name) => memory.themeColour(name)),
  );
  const lanes = (share: number) => Promise.all([0, 1, 2].map((lane) => memory.paintAt(1, share, lane)));
  expect(await lanes(0.2)).toEqual(Array(3).fill({ colour: kept, shades: 1 }));
  const high = await lanes(0.8);
  expect(high.map(({ colour }) => colour)).toEqual([evicted, ground, evicted]);
  expect(high[0].shades).toBeGreaterThan(1);
  await expect(memory.map(1)).toContainText('used 256 MiB · free 256 MiB · largest hole 192 MiB');
  await expect(memory.map(1)).toContainText('partially-purged');
});

test('it is coloured by process or priority', async ({ lab }) => {
  const { memory } = lab;
  const legend = lab.page.getByRole('list', { name: 'Legend' });
  const swatch = async (label: string) => {
    const rgb = await legend
      .getByRole('listitem')
      .filter({ hasText: label })
      .locator('svg')
      .evaluate((svg) => getComputedStyle(svg).backgroundColor);
    return `#${rgb
      .match(/\d+/g)
      ?.map((part) => Number(part).toString(16).padStart(2, '0'))
      .join('')}`;
  };
  for (const [by, low, high] of [
    ['process', 'one.exe', 'two.exe'],
    ['priority', 'minimum', 'normal'],
  ]) {
    await memory.choose('Colour by', by);
    expect(await swatch(low)).not.toBe(await swatch(high));
    expect((await memory.paintAt(1, 0.2)).colour).toBe(await swatch(low));
    expect((await memory.paintAt(1, 0.8)).colour).toBe(await swatch(high));
  }
});

test('hover gives exact figures, and a click selects in the map, the table and the log', async ({ lab }) => {
  const { memory, page } = lab;
  await page.mouse.move(...(await memory.point(1, 0.7)));
  await expect(page.getByRole('tooltip')).toContainText(/high.*0x14000000–0x1BFFFFFF.*134,217,728 bytes, evicted/);
  await page.mouse.click(...(await memory.point(1, 0.7)));
  await expect(memory.row('high')).toHaveAttribute('aria-current', 'true');
  await expect(memory.row('low')).toHaveAttribute('aria-current', 'false');
  await lab.tab('Paging log');
  await expect(memory.row('high', 'Paging log').first()).toHaveAttribute('aria-current', 'true');

  const atStartOfLow = async () => (await memory.paintAt(1, 0)).shades;
  const plain = await memory
    .map(1)
    .locator('canvas')
    .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  await memory.row('low', 'Paging log').first().click();
  expect(await atStartOfLow()).toBeGreaterThan(1);
  expect(
    await memory
      .map(1)
      .locator('canvas')
      .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL()),
  ).not.toBe(plain);
});

test('it zooms and pans down to one page, and marks an allocation under a pixel', async ({ lab }) => {
  const { memory, page } = lab;
  const canvas = memory.map(1).locator('canvas');
  const darkAtTop = () =>
    canvas.evaluate((element: HTMLCanvasElement) => {
      const { data } = element.getContext('2d')!.getImageData(element.width * 0.375 - 3, 1, 7, 1);
      return data.some((part, index) => index % 4 === 0 && part < 60);
    });
  await memory.choose('Moment shown', 'now');
  expect(await darkAtTop()).toBe(false);
  await lab.steps.take({ allocate: { name: 'speck', size: 4096, at: { segment: 1, offset: '192 MiB' } } });
  expect(await darkAtTop()).toBe(true);

  await canvas.press('+');
  await expect(canvas).toHaveAccessibleName('Addresses 0x08000000 to 0x17FFFFFF');
  await canvas.press('ArrowLeft');
  await expect(canvas).toHaveAccessibleName('Addresses 0x04000000 to 0x13FFFFFF');
  for (let times = 0; times < 20; times++) await canvas.press('+');
  await expect(canvas).toHaveAccessibleName('Addresses 0x0BFFF800 to 0x0C0007FF');
  await page.mouse.move(...(await memory.point(1, 0.75)));
  await expect(page.getByRole('tooltip')).toContainText('speck');

  await page.mouse.down();
  await page.mouse.move(...(await memory.point(1, 0.25)), { steps: 4 });
  await page.mouse.up();
  await expect(canvas).toHaveAccessibleName(/^Addresses 0x0(C00000|BFFFFF)/);
  await lab.click('Show the whole segment', memory.map(1));
  await page.mouse.move(...(await memory.point(1, 0.5)));
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -100);
  await expect(canvas).not.toHaveAccessibleName('Addresses 0x00000000 to 0x1FFFFFFF');
});

test('dragging the hibernate boundary changes the outcome, and is undone as one', async ({ lab }) => {
  const { memory, page } = lab;
  await page.getByRole('slider').hover();
  await page.mouse.down();
  await page.mouse.move(...(await memory.point(1, 0.95)), { steps: 6 });
  await page.mouse.up();
  expect(await memory.column('Fate')).toEqual({ low: 'kept', high: 'kept' });
  // The hardware still keeps only the first 256 MiB.
  expect(await memory.total('corruptedBytes')).toBe(128 * MiB);
  await expect(lab.composer.field('SystemMemoryEndAddress')).toHaveValue(/^0x1E.FFFFF$/);

  await lab.click('Undo');
  await expect(lab.composer.field('SystemMemoryEndAddress')).toHaveValue('0x0FFFFFFF');
  expect(await memory.column('Fate')).toEqual({ low: 'kept', high: 'evicted' });
});
