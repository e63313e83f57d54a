import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { PNG } from 'pngjs';
import { run } from './outside.ts';

export function launchChromium() {
  return chromium.launch({ executablePath: process.env.RADARSCAN_CHROMIUM ?? run('which', ['chromium']).trim() });
}

/** A page, and its complaints: console errors, failed requests, and any request that leaves the server. */
export async function openPage(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const complaints = [];
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  await page.route('**/*', (route) => {
    if (new URL(route.request().url()).origin === new URL(url).origin) return route.continue();
    complaints.push(`asked for ${route.request().url()}`);
    return route.abort();
  });
  await page.goto(url);
  return { page, complaints };
}

/** Kept for a look if RADARSCAN_SCREENSHOTS names a folder. */
export async function screenshot(target, name, options) {
  const bytes = await target.screenshot(options);
  if (process.env.RADARSCAN_SCREENSHOTS) {
    mkdirSync(process.env.RADARSCAN_SCREENSHOTS, { recursive: true });
    writeFileSync(join(process.env.RADARSCAN_SCREENSHOTS, `${name}.png`), bytes);
  }
  return PNG.sync.read(bytes);
}
