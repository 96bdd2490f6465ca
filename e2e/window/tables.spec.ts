import { expect, test } from '../support/fixture';

test('the totals reconcile with the rows, filtered by fate, segment and process', async ({ lab }) => {
  const { memory } = lab;
  await lab.click('Hibernate');
  for (const fate of ['kept', 'evicted', 'discarded', 'unmapped']) {
    await memory.choose('Filter by fate', fate);
    const { bytes } = await memory.counted();
    expect(bytes).toBeGreaterThan(0);
    expect(bytes).toBe(await memory.total(`${fate}Bytes`));
  }
  await lab.click('Clear the filter');
  await memory.choose('Filter by segment', 'Segment 2');
  expect(await memory.column('Fate')).toEqual({ 'command-buffers': 'unmapped' });
  await lab.click('Clear the filter');
  await memory.choose('Filter by process', 'Photos.exe');
  expect(await memory.column('Fate')).toEqual({ 'photo-canvas': 'evicted', 'thumbnail-cache': 'discarded' });
});

test('search finds a name, an offset inside an allocation, or a GPU address', async ({ lab }) => {
  const found = async (text: string) => {
    await lab.memory.search(text);
    return (await lab.memory.rows()).map((row) => row.Name);
  };
  expect(await found('BROWSER')).toEqual(['browser-tiles', 'browser-swap-chain']);
  // photo-canvas is 64 MiB from 232 MiB, so this is its last byte.
  expect(await found('0x127FFFFF')).toEqual(['photo-canvas']);
  expect(await found('0xC0000010')).toEqual(['command-buffers']);
  expect(await found('nothing like it')).toEqual([]);
  await expect(lab.page.getByRole('heading', { name: 'No allocation matches' })).toBeVisible();
});

test('100,000 rows are sorted and scrolled with only a screenful drawn', async ({ lab }) => {
  const { memory, page } = lab;
  await lab.open('Profiles', 'Discrete card, 8 GiB');
  await lab.steps.take({ allocate: { name: 'tile', count: 100_000, size: '64 KiB' } }, { transition: 'hibernate' });
  await expect(memory.table()).toHaveAttribute('aria-rowcount', '100001');
  expect((await memory.rows()).length).toBeLessThan(60);

  await page.getByRole('group', { name: 'Allocations, rows' }).press('End');
  await expect(memory.row('tile-100000')).toHaveAttribute('aria-current', 'true');
  await page.getByRole('group', { name: 'Allocations, rows' }).press('Home');
  await lab.click('Offset');
  await lab.click('Offset');
  expect((await memory.rows())[0]).toMatchObject({ Name: 'tile-100000', Offset: '0x1869F0000' });

  await page.mouse.click(...(await memory.point(1, 0.4)));
  await expect(memory.table().locator('[aria-current=true]')).toContainText(/tile-52\d\d\d/);
});

test('the paging log lists each operation with its step, and can be filtered and sorted', async ({ lab }) => {
  const { memory } = lab;
  await lab.click('Hibernate');
  await lab.tab('Paging log');
  await memory.search('photo-canvas');
  const moves = async () => (await memory.rows('Paging log')).map((row) => [row.Step, row.Operation, row.From, row.To]);
  const expected = [
    ['3', 'VIRTUAL_FILL', 'backing store', '1:0x0E800000'],
    ['16', 'VIRTUAL_TRANSFER', '1:0x0E800000', 'backing store'],
    ['16', 'VIRTUAL_TRANSFER', 'backing store', '1:0x0E800000'],
  ];
  expect(await moves()).toEqual(expected);
  await lab.click('From');
  expect((await moves())[0]).toEqual(expected[1]);

  await lab.click('Clear the filter');
  await memory.choose('Filter by fate', 'discarded');
  expect((await moves()).map(([, operation]) => operation)).toContain('DISCARD_CONTENT');
  expect(new Set((await memory.rows('Paging log')).map((row) => row.Allocation))).toEqual(new Set(['thumbnail-cache']));
});

test('a selected allocation shows its history and why, down to the flag and the page', async ({ lab }) => {
  const { inspector } = lab.memory;
  await lab.click('Hibernate');
  await lab.memory.row('photo-canvas').click();
  await expect(inspector).toContainText('PartiallyPreservedDuringHibernate = 1');
  await expect(inspector).toContainText('Assumed:');
  await expect(inspector.getByRole('link')).toHaveAttribute(
    'href',
    /^https:\/\/learn\.microsoft\.com\/.*segmentdescriptor4/,
  );
  await expect(inspector.getByRole('list', { name: 'History' }).getByRole('listitem')).toHaveText([
    /Step 3/,
    /Step 16/,
    /Step 16/,
  ]);
});
