import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { html, Markup } from '../markup.ts';

export interface Line {
  x: number[];
  /** NaN breaks the line. */
  y: number[];
  label?: string;
}

export interface LineChart {
  title: string;
  xLabel: string;
  yLabel: string;
  lines: Line[];
  /** x is seconds since 1970. */
  isTime?: boolean;
  startsAtZero?: boolean;
  /** A value of x to mark. */
  markX?: number;
  formatY?(value: number): string;
}

const COLOURS = ['#0b62a4', '#c2570c', '#2f7d4f'];

export function lineChart({ title, xLabel, yLabel, lines, isTime, startsAtZero, markX, formatY }: LineChart): Markup {
  const pointsOf = ({ x, y }: Line) => x.map((value, i) => [isTime ? new Date(value * 1000) : value, y[i]]);
  const svg = Plot.plot({
    document: parseHTML('<!doctype html><html></html>').document,
    width: 460,
    height: 230,
    marginLeft: 56,
    marginBottom: 42,
    marginTop: 26,
    ariaLabel: title,
    style: { fontSize: '12px' },
    x: {
      label: xLabel,
      labelAnchor: 'center',
      labelArrow: false,
      ticks: 5,
      ...(isTime && { type: 'utc', tickFormat: '%H:%M:%S' }),
    },
    y: { label: yLabel, labelArrow: false, grid: true, nice: true, zero: startsAtZero, ticks: 5, tickFormat: formatY },
    marks: [
      markX === undefined ? undefined : Plot.ruleX([markX], { stroke: COLOURS[1], strokeDasharray: '4 3' }),
      ...lines.map((line, i) => Plot.line(pointsOf(line), { stroke: COLOURS[i], strokeWidth: 1.4 })),
    ],
  });
  const key = lines.map(({ label }, i) => label && html`<span style="color: ${COLOURS[i]}">━ ${label}</span> `);
  return html`<div><h3>${title}</h3>${new Markup(svg.outerHTML)}<p>${key}</p></div>`;
}
