import AxeBuilder from '@axe-core/playwright';
import { expect, test } from '../support/fixture';
import { tour } from '../support/tour';

const GROUNDS = { light: 'rgb(255, 255, 255)', dark: 'rgb(22, 25, 31)' };

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing serious in any view, in the ${colorScheme} theme`, async ({ lab }) => {
    test.slow();
    await lab.page.emulateMedia({ colorScheme });
    await expect(lab.page.locator('body')).toHaveCSS('background-color', GROUNDS[colorScheme]);
    await tour(lab, 2, async (view) => {
      // Legacy mode stays in the one page. The default opens a second, which the app does not allow.
      const { violations } = await new AxeBuilder({ page: lab.page })
        .setLegacyMode()
        .options({ preload: false })
        .analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect
        .soft(
          serious.map(
            ({ id, nodes }) =>
              `${id}: ${nodes
                .slice(0, 3)
                .map((node) => node.html)
                .join(' ')}`,
          ),
          view,
        )
        .toEqual([]);
    });
  });
}
