import fc from 'fast-check';
import { expect, it } from 'vitest';
import { patternMatcher } from './pattern';

it('matches as a regular expression would', () => {
  const text = (...letters: string[]) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 6 });
  const property = fc.property(text('a', 'b', '*'), text('a', 'b'), (pattern, name) => {
    expect(patternMatcher(pattern)(name)).toBe(new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(name));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

it('takes every other character as itself', () => {
  expect(['a.(b', 'ax(b'].map(patternMatcher('a.(*'))).toEqual([true, false]);
});

it('ends on a pattern that would make a regular expression backtrack for years', () => {
  expect(patternMatcher(`${'*a'.repeat(60)}*b*`)('a'.repeat(200))).toBe(false);
});
