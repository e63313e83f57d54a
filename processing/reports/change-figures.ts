import * as Plot from '@observablehq/plot';
import { colourAt, RAMPS } from '../../styles/ramps.ts';
import { RESULT_COLOURS, rateSymbols } from '../../styles/results.ts';
import { ruleFor } from '../../styles/symbols.ts';
import { dayOf, drawnPart } from '../analysis/change/measure.ts';
import type { ChangeOutcome, TransectResult } from '../analysis/change/model.ts';
import type { Markup } from '../markup.ts';
import { niceStepAbove } from '../numeric/statistics.ts';
import { normalQuantile } from '../numeric/student.ts';
import type { Raster } from '../raster/grid.ts';
import { moved } from '../vector/polyline.ts';
import { BACKDROP_STYLE } from './backdrop.ts';
import { trendName } from './change-text.ts';
import { COLOURS, figure } from './charts.ts';
import type { Words } from './language.ts';
import { mapSheet, type SheetLine } from './map-sheet.ts';

const TREND_COLOURS = { retreat: RESULT_COLOURS.negative[0], stable: '#9aa5ad', advance: RESULT_COLOURS.positive[2] };
const MAX_DATES_DRAWN = 6;
const LABEL_COUNT = 10;

export const hasResult = ({ trend }: TransectResult) => trend !== 'undetermined';

export function resultMap(
  { report, results, shorelines, classStepM }: ChangeOutcome,
  raster: Raster,
  words: Words,
): Markup {
  const symbology = rateSymbols(classStepM);
  const [labelEvery, { pixelSize }] = [niceStepAbove(Math.max(results.length / LABEL_COUNT, 1)), raster.grid];
  const bars = results.flatMap((result, i) => {
    const [rule, [landward, seaward]] = [
      ruleFor(symbology, { kind: result.trend, NSM: result.rates.NSM }),
      drawnPart(result),
    ];
    const title = `${trendName(result.trend, report, words)}${result.trend === 'retreat' || result.trend === 'advance' ? ` ${rule?.title}` : ''}`;
    // Long enough to show its colour at any scale.
    const beyond = (pixels: number) => moved(seaward, result.transect.seaward, pixels * pixelSize);
    const label: SheetLine[] =
      (i + 1) % labelEvery === 0
        ? [
            {
              points: [beyond(24)],
              symbol: { title: '', colour: 'none', widthPx: 0 },
              label: String(result.transect.id),
            },
          ]
        : [];
    const symbol = rule && { ...rule, title, colour: result.trend === 'stable' ? '#7d8891' : rule.colour };
    return symbol
      ? [
          { points: [landward, beyond(10)], symbol, order: symbology.indexOf(rule) },
          ...label.map((line) => ({ ...line, order: 99 })),
        ]
      : [];
  });
  const days = [...new Set(shorelines.map(dayOf))].sort((a, b) => a - b);
  const shown =
    days.length <= MAX_DATES_DRAWN
      ? days
      : Array.from(
          { length: MAX_DATES_DRAWN },
          (_, i) => days[Math.round((i * (days.length - 1)) / (MAX_DATES_DRAWN - 1))],
        );
  const lines = shown.flatMap((day, i) => {
    const colour = `rgb(${colourAt(RAMPS.viridis, 0.8 * (1 - i / (shown.length - 1)))})`;
    return shorelines
      .filter((line) => dayOf(line) === day)
      .map(({ points, timeS }) => ({ points, symbol: { title: words.date(timeS), colour, widthPx: 1.2 } }));
  });
  return mapSheet({
    raster,
    style: BACKDROP_STYLE,
    lines: [...bars.sort((a, b) => a.order - b.order), ...lines],
    gridWord: words.say('Grid', 'Gitter'),
  });
}

export function rateChart({ results, report }: ChangeOutcome, words: Words): Markup {
  const shown = results.filter(hasResult);
  const tickFormat = (value: number) => words.number(value);
  const span = {
    x1: ({ alongM, widthM }: TransectResult) => alongM - widthM / 2,
    x2: ({ alongM, widthM }: TransectResult) => alongM + widthM / 2,
  };
  const sigmas = normalQuantile(report.settings.confidence);
  const marks = [
    Plot.rect(shown, {
      ...span,
      y1: ({ rates }) => -sigmas * rates.EPRunc,
      y2: ({ rates }) => sigmas * rates.EPRunc,
      fill: '#e6eaee',
    }),
    Plot.rect(shown, {
      ...span,
      y1: 0,
      y2: ({ rates }) => rates.EPR,
      fill: ({ trend }) => TREND_COLOURS[trend as keyof typeof TREND_COLOURS],
      inset: shown.length < 150 ? 0.4 : 0,
    }),
    Plot.ruleY([0]),
    Plot.dot(shown, { x: 'alongM', y: ({ rates }) => rates.WLR, fill: '#111111', r: 1.6 }),
  ];
  const key = Object.entries(TREND_COLOURS).map(([trend, colour]): [string, string] => [
    `EPR: ${trendName(trend as TransectResult['trend'], report, words)}`,
    colour,
  ]);
  return figure(
    words.say('Along the shore', 'Entlang der Küste'),
    {
      width: 940,
      height: 270,
      x: {
        label: words.say(
          `Distance from transect ${results[0].transect.id} (m)`,
          `Abstand von Transekt ${results[0].transect.id} (m)`,
        ),
        ticks: 10,
        tickFormat,
      },
      y: { label: words.say('Rate, seaward positive (m a year)', 'Rate, seewärts positiv (m/Jahr)'), tickFormat },
      marks,
    },
    [
      ...key,
      [words.say('Within the uncertainty', 'Innerhalb der Unsicherheit'), '#e6eaee'],
      ...(report.dates.length > 2 ? [[words.say('Dots: WLR', 'Punkte: WLR'), '#111111'] as [string, string]] : []),
    ],
  );
}

/** The transects of the least, the median and the greatest movement. */
export function timeSeries({ results }: ChangeOutcome, words: Words): Markup {
  const sorted = results.filter(hasResult).sort((a, b) => (a.rates.NSM ?? 0) - (b.rates.NSM ?? 0));
  const chosen = [...new Set([sorted[0], sorted[sorted.length >> 1], sorted[sorted.length - 1]])];
  const colours = [TREND_COLOURS.retreat, '#566675', TREND_COLOURS.advance];
  const marks = chosen.flatMap(({ observations }, i) => {
    const points = observations.map(({ timeS, positionM, uncertaintyM }) => ({
      x: new Date(timeS * 1000),
      y: positionM - observations[0].positionM,
      uncertaintyM,
    }));
    const at = { x: 'x', y: 'y', stroke: colours[i] };
    return [
      Plot.line(points, at),
      Plot.dot(points, { ...at, fill: colours[i], r: 2.5 }),
      Plot.ruleX(points, {
        x: 'x',
        y1: (own) => own.y - own.uncertaintyM,
        y2: (own) => own.y + own.uncertaintyM,
        stroke: colours[i],
      }),
    ];
  });
  const years = Math.max(
    ...chosen.map(({ observations }) => observations[observations.length - 1].year - observations[0].year),
  );
  return figure(
    words.say('The extremes and the median', 'Extreme und Median'),
    {
      x: {
        type: 'utc',
        label: null,
        inset: 10,
        ticks: years > 3 ? 4 : 3,
        tickFormat: years > 3 ? '%Y' : words.say('%Y-%m-%d', '%d.%m.%Y'),
      },
      y: {
        label: words.say('Position since the first date (m)', 'Lage seit dem ersten Datum (m)'),
        tickFormat: (value: number) => words.number(value),
      },
      marks,
    },
    chosen.map(({ transect }, i) => [`${words.say('Transect', 'Transekt')} ${transect.id}`, colours[i]]),
  );
}

export function histogram({ results }: ChangeOutcome, words: Words): Markup {
  const tickFormat = (value: number) => words.number(value);
  const bars = Plot.rectY(
    results.filter(hasResult),
    Plot.binX<Plot.RectYOptions>({ y: 'count' }, {
      x: ({ rates }) => rates.NSM,
      fill: COLOURS[0],
      thresholds: 16,
    } as Plot.BinXInputs<Plot.RectYOptions>),
  );
  return figure(words.say('Net movement (NSM)', 'Nettoverlagerung (NSM)'), {
    x: { label: words.say('Seaward positive (m)', 'Seewärts positiv (m)'), tickFormat },
    y: { label: words.say('Transects', 'Transekte'), tickFormat },
    marks: [bars, Plot.ruleX([0])],
  });
}
