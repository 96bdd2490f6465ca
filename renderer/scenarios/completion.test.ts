import { expect, test } from 'vitest';
import { completionsFor } from './completion';

function offered(text: string) {
  const lines = text.split('\n');
  return completionsFor(lines.slice(0, -1), lines[lines.length - 1]).map(({ label }) => label);
}

test.each([
  ['', 'steps', 'allocate'],
  ['steps:\n  - ', 'allocate', 'steps'],
  ['steps:\n- use: a\n- ', 'allocate', 'steps'],
  ['steps:\n  - transition: ', 'hybrid-sleep', 'kind'],
  ['steps:\n  - transition: { kind: standby, ', 'cycles', 'standby'],
  ['steps:\n  - allocate: { name: a, at: { ', 'offset', 'size'],
  ['steps:\n  - allocate: { at: { segment: 1 }, flags: [Primary, ', 'Overlay', 'size'],
  ['steps:\n  - repeat:\n      steps:\n        - expect:\n            fate: { "tile-*": ', 'evicted', 'intact'],
  ['profile:\n  segments:\n    - size: 1 GiB\n      flags: [', 'DirectFlip', 'Overlay'],
])('after %j it offers %s, and not %s', (text, wanted, unwanted) => {
  expect(offered(text)).toContain(wanted);
  expect(offered(text)).not.toContain(unwanted);
});
