import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Box } from '../../processing/geodesy/box.ts';
import type { Warn } from '../../processing/reporter.ts';
import { gridOfItem, type ProfileItem } from '../../processing/workspace/item.ts';
import type { Workspace } from '../../processing/workspace/workspace.ts';
import { RasterSource } from './raster-source.ts';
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
  content: 'amplitude' | 'normalized';
  unit: string;
  stretch: [low: number, high: number];
  /** Its values at the pixels of a view; undefined if the view misses it. */
  sample(view: View): Promise<Float32Array | undefined>;
}

export interface FeatureLayer extends LayerBase {
  type: 'vector';
  content: 'features';
}

export type Layer = RasterLayer | FeatureLayer;

const TITLES = { amplitude: 'amplitude', normalized: 'normalised amplitude', features: 'features' };

function profileLayers(item: ProfileItem, folder: string, version: string): Layer[] {
  const base = (content: Layer['content']): LayerBase => ({
    name: `${item.id}-${content}`,
    title: `${item.properties.title}: ${TITLES[content]}`,
    bbox: item.bbox,
    items: [item],
    version,
  });
  const raster = (content: RasterLayer['content']): RasterLayer => {
    const asset = item.assets[content];
    const source = new RasterSource(join(folder, `${content}.tif`), gridOfItem(item));
    return {
      ...base(content),
      type: 'raster',
      content,
      unit: asset.unit,
      stretch: asset['radarscan:stretch'],
      sample: (view) => warp(source, view),
    };
  };
  return [raster('amplitude'), raster('normalized'), { ...base('features'), type: 'vector', content: 'features' }];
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
  #profiles = new Map<string, { version: string; layers: Layer[] }>();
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
    const layers = [...this.#profiles.values()].flatMap((profile) => profile.layers);
    this.#layers = new Map(layers.map((layer) => [layer.name, layer]));
    return this.#layers;
  }

  #load(id: string): { version: string; layers: Layer[] } {
    const folder = this.workspace.profileFolder(id);
    const version = folderVersion(folder);
    const known = this.#profiles.get(id);
    if (known?.version === version) return known;
    try {
      const item = this.workspace.readItem(id);
      if (item)
        return {
          version,
          layers: profileLayers(item, folder, `${item.properties['radarscan:fingerprint']}-${version}`),
        };
    } catch {
      // Reported below: one damaged profile must not take the others down.
    }
    this.#warn(`${folder}: the profile is damaged, and is left out. Process it again.`);
    return { version, layers: [] };
  }
}
