import { resolveCrs } from '../../processing/geodesy/crs.ts';
import { RAMPS, type RampName } from '../../styles/ramps.ts';
import type { LayerEntry, LayerList } from '../clients/layer-list-types.ts';
import { byId, element } from './dom.ts';
import { featureKey, layerPanel } from './panel.ts';
import { shortNameOf } from './projections.ts';
import { RadarMap, WEB_MERCATOR_GRID } from './radar-map.ts';

/** The layers within about a degree of the first, so that the opening view is not half the globe. */
function firstArea(entries: LayerEntry[]): LayerEntry[] {
  const [lonDeg, latDeg] = entries.find(({ profile }) => profile)?.bbox ?? entries[0].bbox;
  return entries.filter(
    ({ bbox, profile }) => profile && Math.abs(bbox[0] - lonDeg) < 1 && Math.abs(bbox[1] - latDeg) < 1,
  );
}

function show(entries: LayerEntry[]): void {
  const map = new RadarMap(byId('map'), byId('position'), entries);
  const [gridSelect, rampSelect] = [byId<HTMLSelectElement>('grid'), byId<HTMLSelectElement>('ramp')];
  const setGrid = (grid: string) => {
    gridSelect.value = grid;
    map.setGrid(grid);
  };
  const zoomTo = (chosen: LayerEntry[]) => {
    if (!chosen.some((entry) => map.tileSetOf(entry))) setGrid(WEB_MERCATOR_GRID);
    map.zoomTo(chosen);
  };
  const drawPanel = () => byId('layers').replaceChildren(...layerPanel(entries, map, zoomTo));

  const grids = new Map(entries.flatMap(({ tiles = {} }) => Object.entries(tiles)));
  gridSelect.append(
    ...Array.from(grids, ([value, { crs }]) => element('option', { value }, shortNameOf(resolveCrs(crs)))),
  );
  gridSelect.onchange = () => {
    map.setGrid(gridSelect.value);
    if (!map.shows(entries)) map.zoomTo(entries);
  };
  rampSelect.append(...Object.entries(RAMPS).map(([value, { title }]) => element('option', { value }, title)));
  rampSelect.disabled = entries.some(({ archive }) => archive);
  rampSelect.onchange = () => {
    map.ramp = rampSelect.value as RampName;
    map.redraw();
    drawPanel();
  };

  const hasMosaic = entries.some(({ content }) => content === 'mosaic');
  for (const { name, content, profile } of entries) {
    const isShown = hasMosaic
      ? content === 'mosaic' || (content === 'features' && profile?.verdict !== 'unusable')
      : content !== 'amplitude';
    if (isShown) map.visible.add(name);
  }
  byId('key').prepend(...featureKey());
  byId('simulated').hidden = !entries.some(({ simulated }) => simulated);
  setGrid(WEB_MERCATOR_GRID);
  map.zoomTo(firstArea(entries));
  drawPanel();
}

try {
  const { layers, campaignPage } = (await (await fetch('layers.json')).json()) as LayerList;
  byId<HTMLAnchorElement>('campaign').href = campaignPage;
  if (layers.length > 0) show(layers);
  else
    byId('message').textContent = 'The workspace has no profiles yet. Add some with "radarscan process", then reload.';
} catch (error) {
  byId('message').textContent = `The layers could not be loaded: ${error}`;
}
