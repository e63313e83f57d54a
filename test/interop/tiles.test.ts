import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { serve } from '../../server/serve.ts';
import { processed, simulate, TARGETS, variantOf } from '../support/scene.ts';
import { pythonJson, run } from './outside.ts';

it("draws tiles as gdalwarp does, and keeps a user's title as text", async ({ onTestFinished }) => {
  const title = '<b>Tom & "Jerry"</b>';
  const { workspace, folder, item } = await processed(
    variantOf(simulate(), (text) => `${text}    title: '${title}'\n`),
  );
  const raster = join(folder, 'amplitude.tif');
  expect(JSON.parse(run('gdalinfo', ['-json', raster])).metadata[''].TITLE).toBe(`${title} (simulated)`);
  const xml = pythonJson('from PIL import Image\nprint(json.dumps(Image.open(given).tag_v2[42112]))', raster);
  expect(run('xmllint', ['--xpath', 'count(//b)', '-'], xml).trim()).toBe('0');

  const server = await serve({ workspace, port: 0 });
  onTestFinished(server.close);
  const { layers } = await (await fetch(`${server.url}/layers`)).json();
  for (const [name, { url, crs, origin, span, maxzoom }] of Object.entries(
    layers.find((layer) => layer.name === 'AAA-amplitude').tiles,
  )) {
    const [x, y] = run('gdaltransform', ['-s_srs', 'EPSG:31467', '-t_srs', crs], `${TARGETS[1].x} ${TARGETS[1].y}\n`)
      .split(' ')
      .map(Number);
    const side = span / 2 ** (maxzoom + 1);
    const [column, row] = [Math.floor((x - origin[0]) / side), Math.floor((origin[1] - y) / side)];
    const tile = join(workspace, `${name}.png`);
    writeFileSync(
      tile,
      Buffer.from(
        await (
          await fetch(`${url.replace('{z}/{x}/{y}', `${maxzoom + 1}/${column}/${row}`)}?style=grey`)
        ).arrayBuffer(),
      ),
    );
    const box = [
      origin[0] + column * side,
      origin[1] - (row + 1) * side,
      origin[0] + (column + 1) * side,
      origin[1] - row * side,
    ];
    const [meanDifference, shiftedDifference, maskMismatch] = pythonJson(
      `import numpy as np
from osgeo import gdal
from PIL import Image
raster, tile, crs, box, (low, high) = given
gk3 = "+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel +nadgrids=BETA2007.gsb"
theirs = gdal.Warp("", raster, format="MEM", srcSRS=gk3, dstSRS=gk3 if crs == "EPSG:31467" else crs, outputBounds=box, width=256, height=256, resampleAlg="bilinear").ReadAsArray()
theirs = np.clip((theirs - low) / (high - low), 0, 1) * 255
ours = np.array(Image.open(tile).convert("RGBA")).astype(float)
print(json.dumps([np.nanmean(abs(ours[..., 0] - theirs)), np.nanmean(abs(ours[1:, :, 0] - theirs[:-1])), np.mean((ours[..., 3] == 0) != np.isnan(theirs))]))`,
      [raster, tile, crs, box, item.assets.amplitude['radarscan:stretch']],
    );
    // In grey levels of 255. The second shows that a shift of one pixel would be noticed.
    expect(
      [meanDifference < 0.5, shiftedDifference > 1, maskMismatch < 0.001],
      `${name} ${[meanDifference, shiftedDifference, maskMismatch]}`,
    ).toEqual([true, true, true]);
  }
});
