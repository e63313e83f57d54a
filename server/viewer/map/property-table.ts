import { element } from '../dom.ts';

export function propertyTable(rows: string[][]): HTMLElement {
  return element('dl', {}, ...rows.flatMap(([name, value]) => [element('dt', {}, name), element('dd', {}, value)]));
}
