import { existsSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { cli, cliJson } from '../testing/cli';
import { folderWith } from '../testing/files';

function library() {
  const path = folderWith({
    'a.yaml': 'name: Mine\nwddm: 2\nsegments: [{ size: 4096, flags: 4 }]',
    'b.yaml': 'name: mine\nwddm: 3\nsegments: []',
    'bad.yaml': 'name: Mine\nwddm: 2\nsegments: [{ size: big }]',
  });
  const dataDir = ['--data-dir', path('data')];
  return {
    path,
    text: (...words: string[]) => cli(...dataDir, 'profiles', ...words),
    json: async (...words: string[]) => (await cliJson('profiles', ...words, ...dataDir)).json,
  };
}

it('adds, lists, shows and removes', async () => {
  const { path, text, json } = library();
  const names = async () => (await json('list')).profiles.map(({ name }) => name);
  expect(await text('add', path('a.yaml'))).toEqual({ code: 0, out: 'Added "Mine"\n', err: '' });
  expect(existsSync(path('data/vidmm-lab.db'))).toBe(true);
  expect(await names()).toEqual(expect.arrayContaining(['Mine', 'Integrated, split carve-out']));
  expect(await json('show', 'MINE')).toMatchObject({ name: 'Mine', segments: [{ size: 4096, flags: ['CpuVisible'] }] });
  expect(await text('show', 'Mind')).toMatchObject({ code: 2, err: expect.stringContaining('Did you mean "Mine"?') });
  expect((await text('remove', 'Mine')).code).toBe(0);
  expect(await names()).not.toContain('Mine');
});

it('harms nothing saved with a bad file or a taken name, and replaces only when told to', async () => {
  const { path, text, json } = library();
  await text('add', path('a.yaml'));
  expect((await text('add', path('bad.yaml'), '--replace')).code).toBe(2);
  expect((await text('add', path('b.yaml'))).code).toBe(2);
  await text('add', path('b.yaml'), '--name', 'Other');
  expect([(await json('show', 'Mine')).wddm, (await json('show', 'Other')).wddm]).toEqual(['2.0', '3.0']);
  await text('add', path('b.yaml'), '--replace');
  expect((await json('show', 'Mine')).wddm).toBe('3.0');
});

it('tells of a damaged database on standard error', async () => {
  const { path, text } = library();
  await text('list');
  writeFileSync(path('data/vidmm-lab.db'), 'not a database'.repeat(100));
  expect(await text('list')).toMatchObject({ code: 0, err: expect.stringContaining('damaged') });
});
