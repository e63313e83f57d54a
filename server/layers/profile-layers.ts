import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { boxCentre } from '../../processing/geodesy/box.ts';
import type { TimeSpan } from '../../processing/numeric/time-span.ts';
import { spanAround, spansMeet } from '../../processing/numeric/time-span.ts';
import type { Warn } from '../../processing/reporter.ts';
import { FEATURES_FILE, isUsable, timeSpanOfItem } from '../../processing/workspace/item.ts';
import { RADAR_SYMBOLS } from '../../styles/features.ts';
import { RADAR_RAMPS } from '../../styles/ramps.ts';
import { mosaicStretch, sampleMosaic } from '../render/mosaic.ts';
import type { ProfileRasters } from '../render/raster-source.ts';
import { withoutOldRepeats } from '../render/repeats.ts';
import { partOfView } from '../render/view.ts';
import { pixelAt, warp } from '../render/warp.ts';
import type { Layer, RasterLayer } from './layer.ts';
import { vectorLayer } from './vector-layer.ts';

const REMEMBERED_TIMES = 32;

const CONTENTS = {
  amplitude: { title: 'amplitude', description: 'Radar amplitude as recorded' },
  normalized: { title: 'normalised amplitude', description: 'Radar amplitude above the sea at the same range' },
  features: {
    title: 'features',
    description: "Lines, areas and targets found in the radar image, and the ship's track",
  },
};

export function profileLayers({ item, rasters }: ProfileRasters, folder: string, version: string, warn: Warn): Layer[] {
  const { id, properties } = item;
  const campaign = properties['radarscan:campaign'];
  const base = (content: keyof typeof CONTENTS, file: string) => ({
    name: `${id}-${content}`,
    title: `${properties.title}: ${CONTENTS[content].title}`,
    description: CONTENTS[content].description,
    content,
    groups: [
      { id: `campaign ${campaign ?? ''}`, title: campaign ?? 'Profiles' },
      { id, title: properties.title },
    ],
    isSimulated: properties['radarscan:simulated'],
    timeSpan: timeSpanOfItem(item),
    file: `profiles/${id}/${file}`,
    profile: item,
  });
  const { footprint } = rasters.amplitude;
  const raster = (content: 'amplitude' | 'normalized'): RasterLayer => ({
    ...base(content, `${content}.tif`),
    type: 'raster',
    footprints: [footprint],
    version,
    quantity: 'amplitude',
    unit: item.assets[content].unit,
    stretch: item.assets[content]['radarscan:stretch'],
    ramps: RADAR_RAMPS,
    sample: (view) => warp(rasters[content], view),
    valueAt: (view) => pixelAt(rasters[content], view.crs, boxCentre(view.box)),
  });
  const path = join(folder, FEATURES_FILE);
  const features = vectorLayer({ ...base('features', FEATURES_FILE), path, symbology: RADAR_SYMBOLS, footprint }, warn);
  return [raster('amplitude'), raster('normalized'), features];
}

/** Undefined if no profile is usable. */
export function mosaicLayer(profiles: { source: ProfileRasters; version: string }[]): RasterLayer | undefined {
  const usable = profiles.filter(({ source }) => isUsable(source.item));
  if (usable.length === 0) return undefined;
  const members = usable
    .map(({ source }) => ({ ...source, timeSpan: timeSpanOfItem(source.item) }))
    .sort((a, b) => a.timeSpan[0] - b.timeSpan[0]);
  const items = members.map(({ item }) => item);
  const isSimulated = items.some((item) => item.properties['radarscan:simulated']);
  const within = (times?: TimeSpan[]) =>
    times ? members.filter(({ timeSpan }) => times.some((span) => spansMeet(span, timeSpan))) : members;
  const shown = new LRUCache<string, Promise<ProfileRasters[]>, TimeSpan[] | undefined>({
    max: REMEMBERED_TIMES,
    memoMethod: (_key, _stale, { context: times }) => withoutOldRepeats(within(times)),
  });
  const sample: RasterLayer['sample'] = async (view, { rule, times } = {}) =>
    sampleMosaic(
      rule === 'mean' || rule === 'maximum' ? within(times) : await shown.memo(String(times), { context: times }),
      view,
      rule,
    );
  return {
    name: 'mosaic',
    title: isSimulated ? 'Mosaic (simulated)' : 'Mosaic',
    description: 'All usable profiles, in standard deviations of the speckle above the sea',
    content: 'mosaic',
    groups: [],
    footprints: members.map(({ rasters }) => rasters.normalized.footprint),
    version: createHash('sha256')
      .update(usable.map(({ version }) => version).join())
      .digest('base64url'),
    isSimulated,
    timeSpan: spanAround(members.map(({ timeSpan }) => timeSpan)),
    type: 'raster',
    quantity: 'amplitude',
    unit: 'σ',
    stretch: mosaicStretch(items),
    ramps: RADAR_RAMPS,
    members: items,
    sample,
    async valueAt(view, choice) {
      // A speck of a view is read from no overview.
      const speck = { ...partOfView(view, view.width / 2, view.height / 2, 1e-4, 1e-4), width: 1, height: 1 };
      return (await sample(speck, choice))?.[0] ?? Number.NaN;
    },
  };
}
