import { resolveCrs } from '../../processing/geodesy/crs.ts';
import { byId, element } from './dom.ts';
import { shortNameOf } from './map/projections.ts';
import type { Store } from './state.ts';
import { drawnLayers, surveysOf } from './surveys.ts';

function setUpTime(store: Store): void {
  const surveys = surveysOf(store.list.layers);
  const [ids, choice] = [[undefined, ...surveys.map(({ id }) => id)], byId<HTMLSelectElement>('survey')];
  const goTo = (index: number) =>
    store.change((state) => Object.assign(state, { survey: ids[(index + ids.length) % ids.length] }));
  byId('time').hidden = surveys.length < 2;
  choice.append(...['All surveys', ...surveys.map(({ title }) => title)].map((title) => element('option', {}, title)));
  choice.onchange = () => goTo(choice.selectedIndex);
  byId('earlier').onclick = () => goTo(choice.selectedIndex - 1);
  byId('later').onclick = () => goTo(choice.selectedIndex + 1);
  store.follow(() => {
    choice.selectedIndex = Math.max(ids.indexOf(store.state.survey), 0);
  });
}

/** Projection, backdrop and time, and the notices that the layers on the map call for. */
export function setUpToolbar(store: Store): void {
  const [grid, backdrop] = [byId<HTMLSelectElement>('grid'), byId<HTMLInputElement>('backdrop')];
  const grids = new Map(store.list.layers.flatMap(({ tiles }) => Object.entries(tiles)));
  grid.append(...Array.from(grids, ([value, { crs }]) => element('option', { value }, shortNameOf(resolveCrs(crs)))));
  grid.onchange = () => store.change((state) => Object.assign(state, { grid: grid.value }));
  backdrop.onchange = () => store.change((state) => Object.assign(state, { hasBackdrop: backdrop.checked }));
  setUpTime(store);
  store.follow(() => {
    const entries = drawnLayers(store.state, store.list.layers).map(({ entry }) => entry);
    [grid.value, backdrop.checked] = [store.state.grid, store.state.hasBackdrop];
    byId('simulated').hidden = !entries.some(({ simulated }) => simulated);
    byId('not-for-navigation').hidden = !entries.some(({ content }) => content === 'chart' || content === 'contours');
  });
}
