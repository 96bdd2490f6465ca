import type { Locator } from '@playwright/test';
import type { LabWindow } from './lab-window';

export class Composer {
  constructor(private readonly lab: LabWindow) {}

  get pane(): Locator {
    return this.lab.page.getByRole('region', { name: 'Composer' });
  }
  get segments(): Locator {
    return this.pane.getByRole('listbox', { name: 'Segments' }).getByRole('option');
  }
  get findings(): Locator {
    return this.pane.getByRole('list', { name: 'Findings' }).getByRole('listitem');
  }

  field(label: string): Locator {
    return this.pane.getByLabel(label, { exact: true });
  }

  flag(name: string): Locator {
    return this.pane.getByRole('checkbox', { name, exact: true });
  }

  async fill(label: string, text: string) {
    await this.field(label).fill(text);
    await this.lab.idle();
  }

  async setFlag(name: string, set = true) {
    await this.flag(name).setChecked(set);
    await this.lab.idle();
  }

  async hardware(preset: string) {
    await this.field('Hardware').selectOption(preset);
    await this.lab.idle();
  }
}
