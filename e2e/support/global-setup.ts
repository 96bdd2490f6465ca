import { chooseDriver, findChromium } from './driver';

/** Finds the browser before the workers start, since two of them unpacking it at once would break it. */
export default async function globalSetup() {
  if (chooseDriver() === 'serve') {
    process.env.VIDMM_LAB_CHROMIUM = await findChromium();
    console.log(`Chromium is ${process.env.VIDMM_LAB_CHROMIUM}`);
  }
}
