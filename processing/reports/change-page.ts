import * as Plot from '@observablehq/plot';
import { colourAt, RAMPS } from '../../styles/ramps.ts';
import { RESULT_COLOURS, rateSymbols } from '../../styles/results.ts';
import { ruleFor } from '../../styles/symbols.ts';
import { dayOf, drawnPart } from '../analysis/change/measure.ts';
import type { ChangeOutcome, ChangeReport, TransectResult } from '../analysis/change/model.ts';
import { type Content, html, type Markup } from '../markup.ts';
import { niceStepAbove } from '../numeric/statistics.ts';
import { normalQuantile } from '../numeric/student.ts';
import type { Raster } from '../raster/grid.ts';
import { moved } from '../vector/polyline.ts';
import { BACKDROP_STYLE } from './backdrop.ts';
import { changeTitle, dateOf, trendName } from './change-text.ts';
import { COLOURS, figure } from './charts.ts';
import { numberTable } from './html.ts';
import type { Words } from './language.ts';
import { mapSheet, type SheetLine } from './map-sheet.ts';
import { reportPage } from './report-frame.ts';

const TREND_COLOURS = { retreat: RESULT_COLOURS.negative[0], stable: '#9aa5ad', advance: RESULT_COLOURS.positive[2] };
const MAX_DATES_DRAWN = 6;
const MAX_ROWS = 60;
const LABEL_COUNT = 10;

const hasResult = ({ trend }: TransectResult) => trend !== 'undetermined';

function map({ report, results, shorelines, classStepM }: ChangeOutcome, raster: Raster, words: Words): Markup {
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

function rateChart({ results, report }: ChangeOutcome, words: Words): Markup {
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
function timeSeries({ results }: ChangeOutcome, words: Words): Markup {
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

function histogram({ results }: ChangeOutcome, words: Words): Markup {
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

function hotSpotTable(report: ChangeReport, words: Words): Content {
  const headings = words.say(
    ['Hot spot', 'Transects', 'Length (m)', 'Mean NSM (m)', 'Peak (m)', 'Area (m²)', 'Easting', 'Northing'],
    ['Schwerpunkt', 'Transekte', 'Länge (m)', 'NSM, Mittel (m)', 'Spitze (m)', 'Fläche (m²)', 'Rechtswert', 'Hochwert'],
  );
  const rows = report.hot_spots.map((spot) => [
    trendName(spot.trend, report, words),
    `${spot.first_transect} – ${spot.last_transect}`,
    words.number(spot.length_m, 0),
    words.signed(spot.mean_nsm_m, 1),
    words.signed(spot.peak_nsm_m, 1),
    words.number(spot.area_m2, 0),
    spot.easting,
    spot.northing,
  ]);
  return rows.length > 0 && html`<h2>${words.say('Hot spots', 'Schwerpunkte')}</h2>${numberTable(headings, rows)}`;
}

function transectTable({ results, report }: ChangeOutcome, words: Words): Markup {
  const listed = results.length > MAX_ROWS ? results.filter(hasResult) : results;
  const every = niceStepAbove(Math.max(listed.length / MAX_ROWS, 1));
  const rows = listed
    .filter((_, i) => (i + 1) % every === 0)
    .map(({ transect, observations, rates, trend, note }) => [
      transect.id,
      observations.length,
      words.signed(rates.NSM, 1),
      words.number(rates.SCE, 1),
      ...[
        [rates.EPR, rates.EPRunc],
        [rates.LRR, rates.LCI],
        [rates.WLR, rates.WCI],
      ].flatMap(([rate, error]) => [words.signed(rate, 2), words.number(error, 2)]),
      words.number(rates.LR2, 2),
      [trendName(trend, report, words), note].filter(Boolean).join('; '),
    ]);
  const headings = [
    ...words.say(['Transect', 'Dates'], ['Transekt', 'Linien']),
    'NSM',
    'SCE',
    'EPR',
    'EPRunc',
    'LRR',
    'LCI',
    'WLR',
    'WCI',
    'LR2',
    words.say('Result', 'Ergebnis'),
  ];
  const [confidence, part] = [
    words.number(100 * report.settings.confidence),
    rows.length < results.length &&
      words.say(
        ` ${rows.length} of the ${results.length} transects are listed; rates.csv has all.`,
        ` Aufgeführt sind ${rows.length} der ${results.length} Transekte; rates.csv enthält alle.`,
      ),
  ];
  const caption = words.say(
    `NSM and SCE are in metres, and rates in metres a year. LCI and WCI are at ${confidence} % confidence.`,
    `NSM und SCE in Metern, Raten in Metern pro Jahr. LCI und WCI gelten für ${confidence} % Konfidenz.`,
  );
  return html`<h2>${words.say('Transects', 'Transekte')}</h2><p class="quiet">${caption}${part}</p>${numberTable(headings, rows, [11])}`;
}

function datesTable({ dates }: ChangeReport, words: Words): Markup {
  const headings = words.say(
    ['Date', 'Source', 'Uncertainty (m)', 'Water level (m)', 'Tidal phase'],
    ['Datum', 'Quelle', 'Unsicherheit (m)', 'Wasserstand (m)', 'Tidephase'],
  );
  const rows = dates.map((own) => [
    dateOf(own.date, words),
    own.sources.join(', '),
    words.number(own.uncertainty_m, 1),
    words.number(own.water_level_m, 2),
    words.number(own.tidal_phase, 2),
  ]);
  return html`<h2>${words.say('Lines', 'Linien')}</h2>${numberTable(headings, rows, [1])}`;
}

function settingsOf({ report: { settings }, crs }: ChangeOutcome, words: Words): [string, string][] {
  const [spacing, smoothing, search] = [settings.spacing_m, settings.smoothing_m, settings.search_m].map(
    (metres) => `${words.number(metres)} m`,
  );
  const rule = {
    seaward: ['the most seaward', 'der seewärtigste'],
    landward: ['the most landward', 'der landwärtigste'],
    nearest: ['the one nearest to the middle of the transect', 'der nächste zur Mitte des Transekts'],
  }[settings.crossing];
  const [level, slope] = [
    words.metres(settings.water_level_m, 2),
    `1:${words.number(1 / (settings.beach_slope ?? 1), 0)}`,
  ];
  return [
    [
      words.say('Transects', 'Transekte'),
      settings.transects ??
        words.say(
          `every ${spacing}, ±${search} from a baseline smoothed over ${smoothing}`,
          `alle ${spacing}, ±${search} von einer über ${smoothing} geglätteten Basislinie`,
        ),
    ],
    [words.say('Of several crossings', 'Bei mehreren Schnitten'), words.say(rule[0], rule[1])],
    [words.say('Confidence level', 'Konfidenzniveau'), `${words.number(100 * settings.confidence)} %`],
    [
      words.say('Water level', 'Wasserstand'),
      settings.beach_slope
        ? words.say(
            `corrected to ${level}, on a slope of ${slope}`,
            `auf ${level} umgerechnet, bei einer Neigung von ${slope}`,
          )
        : words.say('not corrected', 'nicht umgerechnet'),
    ],
    [words.say('Measured in', 'Gemessen in'), `${crs.name} (${crs.id})`],
  ];
}

function limits(words: Words): string[] {
  return words.say(
    [
      'The statistics have the names of USGS DSAS. NSM is newest minus oldest, SCE the envelope, EPR the rate between the end points, LRR the least-squares rate, and WLR the rate weighted by 1/uncertainty².',
      'A transect is stable if its NSM lies within the confidence interval of its first and last line, whose uncertainties count as standard deviations. Lines of one day are averaged.',
      'Areas are NSM times the length of shore that each transect stands for. They include changes that are not significant.',
      'A few dates cannot tell a trend from a storm or a season. With three dates, LCI and WCI are wide by nature.',
      'The error of a correction for water level is not in the uncertainty. Nor is a change in the alignment of the radar between surveys.',
    ],
    [
      'Die Kennwerte heißen wie in USGS DSAS. NSM ist jüngste minus älteste Lage, SCE die Spannweite, EPR die Rate zwischen den Endpunkten, LRR die Regressionsrate und WLR die mit 1/Unsicherheit² gewichtete.',
      'Ein Transekt gilt als stabil, wenn sein NSM im Konfidenzintervall seiner ersten und letzten Linie liegt; deren Unsicherheiten zählen als Standardabweichungen. Linien eines Tages werden gemittelt.',
      'Flächen sind NSM mal die Küstenlänge, für die ein Transekt steht. Sie enthalten auch nicht signifikante Änderungen.',
      'Wenige Zeitpunkte trennen einen Trend nicht von Sturm oder Jahreszeit. Bei drei Zeitpunkten sind LCI und WCI naturgemäß weit.',
      'Der Fehler einer Wasserstandsumrechnung ist in der Unsicherheit nicht enthalten, ebenso wenig eine geänderte Ausrichtung des Radars zwischen den Messungen.',
    ],
  );
}

export function changePage(outcome: ChangeOutcome, backdrop: Raster, words: Words): string {
  const { report } = outcome;
  const body = html`<h2>${words.say('Map', 'Karte')}</h2>${map(outcome, backdrop, words)}
<h2>${words.say('Change', 'Veränderung')}</h2>${rateChart(outcome, words)}<div class="pair">${timeSeries(outcome, words)}${histogram(outcome, words)}</div>
${hotSpotTable(report, words)}${transectTable(outcome, words)}${datesTable(report, words)}`;
  const subtitle = words.say(
    `${report.dates.length} dates · ${report.transects.all} transects`,
    `${report.dates.length} Zeitpunkte · ${report.transects.all} Transekte`,
  );
  return reportPage(
    {
      title: changeTitle(report, words),
      subtitle,
      report,
      body,
      settings: settingsOf(outcome, words),
      limits: limits(words),
    },
    words,
  );
}
