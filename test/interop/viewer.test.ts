import { afterAll, beforeAll, expect, it } from 'vitest';
import { started } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';
import { launchChromium, openPage, radarShares, screenshot } from './browser.ts';
import { radarscanOk, shared } from './outside.ts';

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

async function expectRadarInBothGrids(page, name, grid) {
  for (const choice of ['WebMercatorQuad', grid]) {
    await page.selectOption('#grid', choice);
    const { coloured, strong } = await radarShares(page, `${name}-${choice}`);
    expect(coloured).toBeGreaterThan(0.15);
    expect(strong).toBeGreaterThan(0.002);
    expect(strong).toBeLessThan(coloured / 4);
  }
  for (const box of await page.locator('#layers input:checked').elementHandles()) await box.click();
  expect((await radarShares(page, `${name}-off`)).coloured).toBe(0);
}

it('shows the real HALO recording', async ({ onTestFinished }) => {
  const workspace = folderWith();
  radarscanOk('process', shared('data/halo/harlingen.pcap.gz'), '-w', workspace, '--id', 'HALO');
  const server = await started('serve', '-w', workspace);
  onTestFinished(server.stop);
  const { page, complaints } = await openPage(browser, server.url);
  await expectRadarInBothGrids(page, 'halo', 'EPSG31466');
  await page.hover('#map');
  expect(await page.textContent('#position')).toMatch(/53\.1[78]\d+° N {2}5\.2[67]\d+° E/);
  expect([await page.isVisible('#simulated'), complaints]).toEqual([false, []]);
});

it('shows the demo, labelled as simulated', async ({ onTestFinished }) => {
  const server = await started('demo', '-w', folderWith());
  onTestFinished(server.stop);
  const { page, complaints } = await openPage(browser, server.url);
  expect((await radarShares(page, 'demo')).coastline).toBeGreaterThan(0.0005);
  await expectRadarInBothGrids(page, 'demo', 'EPSG31467');
  expect([await page.isVisible('#simulated'), complaints]).toEqual([true, []]);
  expect(server.output()).toContain('This demo is simulated');

  await page.getByRole('link', { name: 'Quality: unusable' }).click();
  expect(await page.textContent('h1')).toBe('SIMB, late stamps as they are (simulated)');
  await screenshot(page, 'quality', { fullPage: true });
  await page.getByRole('link', { name: 'All profiles' }).click();
  expect([await page.locator('.badge').allTextContents(), complaints]).toEqual([
    ['usable', 'usable', 'unusable', 'usable'],
    [],
  ]);
});
