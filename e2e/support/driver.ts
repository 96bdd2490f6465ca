import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

export const ROOT = resolve(__dirname, '..', '..');

function findElectron(): { path?: string; reason?: string } {
  const finder = pathToFileURL(join(ROOT, 'scripts', 'find-electron.mjs')).href;
  const script = `console.log(JSON.stringify((await import(${JSON.stringify(finder)})).findElectron()))`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }));
}

/** Decides once, says which, and leaves the answer in the environment for Playwright's workers. */
export function chooseDriver(): 'electron' | 'serve' {
  const { env } = process;
  if (env.VIDMM_LAB_CHOSEN_ELECTRON === undefined) {
    const wanted = env.VIDMM_LAB_DRIVER;
    if (wanted && wanted !== 'electron' && wanted !== 'serve') throw new Error('VIDMM_LAB_DRIVER is electron or serve');
    const { path, reason } =
      wanted === 'serve' ? { path: undefined, reason: 'VIDMM_LAB_DRIVER says so' } : findElectron();
    if (wanted === 'electron' && !path) throw new Error(`VIDMM_LAB_DRIVER is electron, but ${reason}`);
    console.log(path ? `Driving Electron at ${path}` : `Driving \`serve\` in Chromium, since ${reason}`);
    env.VIDMM_LAB_CHOSEN_ELECTRON = path ?? '';
  }
  return env.VIDMM_LAB_CHOSEN_ELECTRON ? 'electron' : 'serve';
}

const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe', 'msedge.exe'];

/** From the setting, from PATH or a usual place, or else the Linux build that the npm package carries. */
export async function findChromium(): Promise<string> {
  const { env } = process;
  if (env.VIDMM_LAB_CHROMIUM) return env.VIDMM_LAB_CHROMIUM;
  const folders = [
    ...(env.PATH ?? '').split(delimiter),
    join(env['ProgramFiles(x86)'] ?? '', 'Microsoft/Edge/Application'),
  ];
  const candidates = BROWSERS.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = [...candidates, '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'].find(existsSync);
  if (found) return found;
  if (process.platform !== 'linux') throw new Error('No Chromium was found. Name one in VIDMM_LAB_CHROMIUM.');
  return (await import('@sparticuz/chromium')).default.executablePath();
}
