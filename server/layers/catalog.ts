import { realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { Warn } from '../../processing/reporter.ts';
import { quoted } from '../../processing/wording.ts';
import { FEATURES_FILE, ITEM_FILE, RASTER_NAMES } from '../../processing/workspace/item.ts';
import type { Workspace } from '../../processing/workspace/workspace.ts';
import { Refusal } from '../refusal.ts';
import { type ProfileRasters, profileRasters } from '../render/raster-source.ts';
import type { Layer } from './layer.ts';
import { mosaicLayer, profileLayers } from './profile-layers.ts';
import { versionOfListing, versionOfPath } from './versions.ts';

interface Loaded {
  version: string;
  /** Absent if the profile is damaged. */
  source?: ProfileRasters;
  layers: Layer[];
}

/** Swapping a folder in takes two renames, and between them it is missing. */
const SWAP_MS = 25;
const PROFILE_FILES = [ITEM_FILE, FEATURES_FILE, ...RASTER_NAMES.map((name) => `${name}.tif`)];

/** The layers of a workspace as it is now: what is stored meanwhile appears without a restart. */
export class LayerCatalog {
  readonly workspace: Workspace;
  readonly #warn: Warn;
  #version = '';
  #profiles = new Map<string, Loaded>();
  #layers = new Map<string, Layer>();

  constructor(workspace: Workspace, warn: Warn) {
    this.workspace = workspace;
    this.#warn = warn;
  }

  all(): Layer[] {
    return [...this.#current().values()];
  }

  find(name: string): Layer | undefined {
    return this.#current().get(name);
  }

  named(name: string, parameter = 'LAYER'): Layer {
    const layer = this.find(name);
    if (layer) return layer;
    const names = [...this.#layers.keys()];
    throw new Refusal({
      problem: `there is no layer ${quoted(name)}`,
      remedy:
        names.length === 0
          ? 'Process a profile first'
          : `Choose among ${names.slice(0, 12).join(', ')}${names.length > 12 ? ' and more' : ''}`,
      code: 'LayerNotDefined',
      parameter,
      status: 404,
    });
  }

  /** For one who knows that the workspace has changed. */
  refresh(): void {
    this.#version = '';
  }

  #current(): Map<string, Layer> {
    const version = versionOfListing(join(this.workspace.folder, 'profiles'));
    if (version === this.#version) return this.#layers;
    this.#version = version;
    const load = () => new Map(this.workspace.profileIds().map((id) => [id, this.#loadProfile(id)]));
    let profiles = load();
    if ([...this.#profiles].some(([id, { source }]) => source && !profiles.get(id)?.source)) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, SWAP_MS);
      profiles = load();
    }
    const changed = [...profiles].filter(([id, loaded]) => this.#profiles.get(id) !== loaded);
    if (changed.length === 0 && profiles.size === this.#profiles.size) return this.#layers;
    for (const [id] of changed.filter(([, { source }]) => !source))
      this.#warn(
        `${this.workspace.profileFolder(id)}: the profile is damaged, or links out of the workspace, and is left out. Process it again.`,
      );
    this.#profiles = profiles;
    const loaded = [...profiles.values()];
    const mosaic = mosaicLayer(loaded.flatMap(({ source, version }) => (source ? [{ source, version }] : [])));
    const layers = [...(mosaic ? [mosaic] : []), ...loaded.flatMap(({ layers }) => layers)];
    this.#layers = new Map(layers.map((layer) => [layer.name, layer]));
    return this.#layers;
  }

  #holds(path: string): boolean {
    return realpathSync(path).startsWith(realpathSync(this.workspace.folder) + sep);
  }

  #loadProfile(id: string): Loaded {
    const folder = this.workspace.profileFolder(id);
    const version = versionOfPath(folder);
    const known = this.#profiles.get(id);
    if (known?.version === version) return known;
    try {
      const item = PROFILE_FILES.every((name) => this.#holds(join(folder, name))) && this.workspace.readItem(id);
      const source = item && profileRasters(item, folder);
      if (source) return { version, source, layers: profileLayers(source, folder, version, this.#warn) };
    } catch {
      // One damaged profile must not take the others down.
    }
    return { version, layers: [] };
  }
}
