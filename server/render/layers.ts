import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { type Box, boxAround, boxOutline } from '../../processing/geodesy/box.ts';
import type { Warn } from '../../processing/reporter.ts';
import type { ProfileItem } from '../../processing/workspace/item.ts';
import type { Workspace } from '../../processing/workspace/workspace.ts';
import { type MosaicRule, mosaicStretch, sampleMosaic } from './mosaic.ts';
import { type ProfileRasters, profileRasters } from './raster-source.ts';
import type { View } from './view.ts';
import { warp } from './warp.ts';

interface LayerBase {
  name: string;
  title: string;
  /** In WGS 84. */
  bbox: Box;
  /** The profiles that it shows. */
  items: ProfileItem[];
  /** Changes whenever its content does. */
  version: string;
}

export interface RasterLayer extends LayerBase {
  type: 'raster';
  content: 'amplitude' | 'normalized' | 'mosaic';
  unit: string;
  stretch: [low: number, high: number];
  /** Its values at the pixels of a view; undefined if the view misses it. */
  sample(view: View, rule?: MosaicRule): Promise<Float32Array | undefined>;
}

export interface FeatureLayer extends LayerBase {
  type: 'vector';
  content: 'features';
}

export type Layer = RasterLayer | FeatureLayer;

interface LoadedProfile {
  version: string;
  /** Absent if the profile is damaged. */
  source?: ProfileRasters;
  layers: Layer[];
}

const TITLES = { amplitude: 'amplitude', normalized: 'normalised amplitude', features: 'features' };

function profileLayers({ item, rasters }: ProfileRasters, version: string): Layer[] {
  const base = (content: keyof typeof TITLES): LayerBase => ({
    name: `${item.id}-${content}`,
    title: `${item.properties.title}: ${TITLES[content]}`,
    bbox: item.bbox,
    items: [item],
    version,
  });
  const raster = (content: 'amplitude' | 'normalized'): RasterLayer => {
    const asset = item.assets[content];
    return {
      ...base(content),
      type: 'raster',
      content,
      unit: asset.unit,
      stretch: asset['radarscan:stretch'],
      sample: (view) => warp(rasters[content], view),
    };
  };
  return [raster('amplitude'), raster('normalized'), { ...base('features'), type: 'vector', content: 'features' }];
}

function mosaicLayer(profiles: LoadedProfile[]): RasterLayer[] {
  const members = profiles.flatMap(({ source }) =>
    source && source.item.properties['radarscan:quality'].verdict !== 'unusable' ? [source] : [],
  );
  if (members.length === 0) return [];
  const items = members.map(({ item }) => item);
  const title = items.some((item) => item.properties['radarscan:simulated']) ? 'Mosaic (simulated)' : 'Mosaic';
  const version = createHash('sha256')
    .update(profiles.map((profile) => profile.version).join())
    .digest('hex');
  const bbox = boxAround(
    items.flatMap(({ bbox: [west, south, east, north] }) =>
      boxOutline(west < east ? [west, south, east, north] : [-180, south, 180, north], 1),
    ),
  );
  return [
    {
      name: 'mosaic',
      title,
      bbox,
      items,
      version,
      type: 'raster',
      content: 'mosaic',
      unit: 'σ',
      stretch: mosaicStretch(items),
      sample: (view, rule) => sampleMosaic(members, view, rule),
    },
  ];
}

/** A folder that is swapped in is another inode, and one whose entries change has another time. */
function folderVersion(folder: string): string {
  const stats = statSync(folder, { throwIfNoEntry: false, bigint: true });
  return `${stats?.ino}-${stats?.mtimeNs}`;
}

/** The layers of a workspace as it is now: profiles that are processed meanwhile appear without a restart. */
export class LayerCatalog {
  readonly workspace: Workspace;
  readonly #warn: Warn;
  #version = '';
  #profiles = new Map<string, LoadedProfile>();
  #layers = new Map<string, Layer>();

  constructor(workspace: Workspace, warn: Warn) {
    this.workspace = workspace;
    this.#warn = warn;
  }

  all(): Layer[] {
    return [...this.#current().values()];
  }

  named(name: string): Layer | undefined {
    return this.#current().get(name);
  }

  #current(): Map<string, Layer> {
    const version = folderVersion(join(this.workspace.folder, 'profiles'));
    if (version === this.#version) return this.#layers;
    this.#version = version;
    this.#profiles = new Map(this.workspace.profileIds().map((id) => [id, this.#load(id)]));
    const profiles = [...this.#profiles.values()];
    const layers = [...mosaicLayer(profiles), ...profiles.flatMap((profile) => profile.layers)];
    this.#layers = new Map(layers.map((layer) => [layer.name, layer]));
    return this.#layers;
  }

  #load(id: string): LoadedProfile {
    const folder = this.workspace.profileFolder(id);
    const version = folderVersion(folder);
    const known = this.#profiles.get(id);
    if (known?.version === version) return known;
    try {
      const item = this.workspace.readItem(id);
      const source = item && profileRasters(item, folder);
      if (source) return { version, source, layers: profileLayers(source, version) };
    } catch {
      // Reported below: one damaged profile must not take the others down.
    }
    this.#warn(`${folder}: the profile is damaged, and is left out. Process it again.`);
    return { version, layers: [] };
  }
}
