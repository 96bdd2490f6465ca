import { expect, it } from 'vitest';
import { quote, wordReader } from './spelling';

const read = wordReader('transition', ['standby', 'hybrid-sleep']);

it.each(['hybrid-sleep', 'Hybrid Sleep', 'HYBRID_SLEEP', ' hybridSleep ', 'ｈｙｂｒｉｄ－ｓｌｅｅｐ'])(
  'reads %j',
  (word) => {
    expect(read(word)).toBe('hybrid-sleep');
  },
);

it('refuses another word with the nearest, and a list with all', () => {
  expect(() => read('hybird-slep')).toThrow('Unknown transition "hybird-slep". Did you mean "hybrid-sleep"?');
  expect(() => read(['standby'])).toThrow('Expected one of standby, hybrid-sleep, but found a list');
});

it('quotes a value on one short line', () => {
  expect([quote('a\nb'), quote(null), quote({}), quote('x'.repeat(99))]).toEqual([
    '"a\\nb"',
    'nothing',
    'a mapping',
    `"${'x'.repeat(60)}…"`,
  ]);
});
