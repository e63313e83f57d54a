import * as Plot from '@observablehq/plot';
import { FEATURE_STYLES } from '../../styles/features.ts';
import { offsetSymbols } from '../../styles/results.ts';
import { type MapSymbol, ruleFor } from '../../styles/symbols.ts';
import type { CompareOutcome, Comparison, Measured } from '../analysis/compare/model.ts';
import type { OffsetSummary } from '../analysis/compare/offsets.ts';
import { type Content, html, type Markup } from '../markup.ts';
import type { Raster } from '../raster/grid.ts';
import { timeSpanOfItem } from '../workspace/item.ts';
import { BACKDROP_STYLE } from './backdrop.ts';
import { COLOURS, figure } from './charts.ts';
import { compareTitle, comparisonName, referenceName } from './compare-text.ts';
import { numberTable } from './html.ts';
import type { Words } from './language.ts';
import { mapSheet, type SheetLine } from './map-sheet.ts';
import { kindName, reportPage } from './report-frame.ts';

const MAX_STRETCHES_LISTED = 20;
const DASHES = [undefined, [7, 4], [2, 3], [10, 3, 2, 3]];

const isMatched = ({ comparison }: Measured) => comparison.matched_length_m > 0;
const capitalised = (text: string) => text[0].toUpperCase() + text.slice(1);

function map({ measured, leading, lines, classStepM }: CompareOutcome, raster: Raster, words: Words): Markup {
  const shown = measured.filter(
    (one) =>
      isMatched(one) && one.target.criterion !== 'dzdy' && (one.target.feature !== 'dune-edge' || one === leading[0]),
  );
  const references = shown.flatMap(({ target, offsets }, i) => {
    const symbol = {
      title: capitalised(referenceName(target, words)),
      colour: target.criterion ? '#6a3d9a' : '#111111',
      widthPx: 1.1,
      dashPx: DASHES[i % DASHES.length],
    };
    // Of all the flanks of dunes and ripples, only those that were met.
    const met = target.criterion ? [...new Set(offsets.flatMap(({ match }) => match ?? []))] : target.lines;
    return met.map(({ points }): SheetLine => ({ points, symbol }));
  });
  const symbology = offsetSymbols(classStepM);
  const hairs = leading
    .filter((one) => one.target.feature !== 'dune-edge' || one === leading[0])
    .flatMap(({ offsets }) => offsets)
    .flatMap(({ station, offsetM, foot }) => {
      const rule = ruleFor(symbology, { kind: foot ? 'offset' : 'unmatched', offset_m: offsetM });
      const title = foot
        ? `${words.say('Offset', 'Versatz')} ${rule?.title}`
        : words.say('No match', 'Kein Gegenstück');
      return rule
        ? [
            {
              points: foot ? [foot, station.point] : [station.point],
              symbol: { ...rule, title },
              order: symbology.indexOf(rule),
            },
          ]
        : [];
    })
    .sort((a, b) => a.order - b.order);
  const radar = lines.map(({ kind, points }) => ({
    points,
    symbol: {
      ...FEATURE_STYLES[kind],
      title: `${kindName(kind, words)} (${words.say('radar', 'Radar')})`,
      widthPx: 1.2,
      isCased: true,
    } satisfies MapSymbol,
  }));
  return mapSheet({
    raster,
    style: BACKDROP_STYLE,
    lines: [...hairs, ...references, ...radar],
    gridWord: words.say('Grid', 'Gitter'),
  });
}

function offsetLabel(words: Words): string {
  return words.say('Offset toward deeper water (m)', 'Versatz zum tieferen Wasser (m)');
}

function alongChart({ measured }: CompareOutcome, words: Words): Markup {
  const shown = measured.filter((one) => isMatched(one) && one.target.criterion !== 'dzdy');
  const marks = shown.map(({ offsets }, i) => {
    const lines = [...new Set(offsets.map(({ station }) => station.line))];
    return Plot.line(offsets, {
      x: ({ station }) => station.alongM,
      y: 'offsetM',
      z: ({ station }) => lines.indexOf(station.line),
      stroke: COLOURS[i % COLOURS.length],
      strokeWidth: 1.4,
    });
  });
  const tickFormat = (value: number) => words.number(value);
  return figure(
    words.say('Along the shore', 'Entlang der Küste'),
    {
      width: 940,
      height: 270,
      x: {
        label: words.say(
          'Distance from the western or southern end (m)',
          'Abstand vom westlichen bzw. südlichen Ende (m)',
        ),
        ticks: 10,
        tickFormat,
      },
      y: { label: offsetLabel(words), tickFormat },
      marks: [Plot.ruleY([0]), ...marks],
    },
    shown.map(({ target }, i) => [comparisonName(target, words), COLOURS[i % COLOURS.length]]),
  );
}

function histogram({ offsets, comparison }: Measured, words: Words): Markup {
  const bars = Plot.binX<Plot.RectYOptions>({ y: 'sum' }, {
    x: 'offsetM',
    y: ({ station }) => station.lengthM,
    fill: COLOURS[0],
    thresholds: 16,
  } as Plot.BinXInputs<Plot.RectYOptions>);
  const tickFormat = (value: number) => words.number(value);
  const marks = [
    Plot.rectY(offsets, bars),
    Plot.ruleX([0]),
    Plot.ruleX([comparison.median_m], { stroke: COLOURS[1], strokeWidth: 2 }),
  ];
  return figure(
    comparisonName(comparison, words),
    {
      x: { label: offsetLabel(words), tickFormat },
      y: { label: words.say('Length (m)', 'Länge (m)'), tickFormat },
      marks,
    },
    [['Median', COLOURS[1]]],
  );
}

function tideChart({ comparison }: Measured, words: Words): Content {
  const known = comparison.by_profile.filter(
    ({ tidal_phase, median_m }) => tidal_phase !== undefined && median_m !== undefined,
  );
  if (known.length < 2) return undefined;
  const at = { x: 'tidal_phase', y: 'median_m' };
  const marks = [
    Plot.ruleY([0]),
    Plot.ruleX(known, {
      x: at.x,
      y1: (own) => own.median_m - own.std_m,
      y2: (own) => own.median_m + own.std_m,
      stroke: COLOURS[0],
    }),
    Plot.dot(known, { ...at, fill: COLOURS[0], r: 4 }),
    // Profiles of one tide lie close together, so their names go to either side in turn.
    ...[0, 1].map((side) =>
      Plot.text(
        known.filter((_, i) => i % 2 === side),
        { ...at, text: 'profile', dx: side ? 8 : -8, textAnchor: side ? 'start' : 'end' },
      ),
    ),
  ];
  const [tickFormat, label] = [
    (value: number) => words.number(value),
    words.say(
      'Tidal phase (0 and 1: low water; 0.5: high water)',
      'Tidephase (0 und 1: Niedrigwasser; 0,5: Hochwasser)',
    ),
  ];
  return figure(
    words.say('Against the tide', 'Nach Tidephase'),
    { x: { label, domain: [0, 1], tickFormat }, y: { label: offsetLabel(words), tickFormat }, marks },
    [[words.say('Median ± scatter', 'Median ± Streuung'), COLOURS[0]]],
  );
}

function summaryTables(first: string, rows: [string, OffsetSummary][], words: Words): Markup {
  const table = (headings: string[], cellsOf: (own: OffsetSummary) => string[]) =>
    numberTable(
      [first, ...headings],
      rows.map(([name, own]) => [name, ...cellsOf(own)]),
    );
  const sizes = table(
    words.say(
      ['Median', 'Bias (mean)', 'Scatter (SD)', 'RMSE', '95\u00a0%', 'Max.'],
      ['Median', 'Mittel', 'Streuung', 'RMSE', '95\u00a0%', 'Max.'],
    ),
    (own) => [
      ...[own.median_m, own.mean_m].map((metres) => words.signed(metres, 1)),
      ...[own.std_m, own.rmse_m, own.p95_m, own.max_m].map((metres) => words.number(metres, 1)),
    ],
  );
  const shares = table(
    [
      ...[10, 25, 50].map((metres) => `≤\u00a0${metres}\u00a0m`),
      ...words.say(['≤\u00a0uncertainty', 'Matched', 'No match'], ['≤\u00a0Unsicherheit', 'Zugeordnet', 'Offen']),
    ],
    (own) => [
      ...[own.within_10_m, own.within_25_m, own.within_50_m, own.within_uncertainty].map((share) =>
        words.percent(share),
      ),
      ...[own.matched_length_m, own.unmatched_length_m].map((metres) => words.number(metres, 0)),
    ],
  );
  return html`${sizes}${shares}`;
}

function stretchesTable(comparisons: Comparison[], words: Words): Content {
  const rows = comparisons
    .filter(({ matched_length_m }) => matched_length_m > 0)
    .flatMap((comparison) =>
      comparison.unmatched.map((stretch) => ({ ...stretch, name: comparisonName(comparison, words) })),
    )
    .sort((a, b) => b.length_m - a.length_m)
    .slice(0, MAX_STRETCHES_LISTED)
    .map(({ name, profile, from_m, to_m, length_m }) => [
      name,
      profile,
      ...[from_m, to_m, length_m].map((metres) => words.number(metres, 0)),
    ]);
  const headings = words.say(
    ['Comparison', 'Profile', 'From (m)', 'To (m)', 'Length (m)'],
    ['Vergleich', 'Profil', 'Von (m)', 'Bis (m)', 'Länge (m)'],
  );
  return (
    rows.length > 0 &&
    html`<h3>${words.say('The longest stretches without a match', 'Die längsten Strecken ohne Gegenstück')}</h3>${numberTable(headings, rows, [1])}`
  );
}

function limits(words: Words): string[] {
  return words.say(
    [
      "Offsets are taken along the normals of the radar's line, to the nearest reference line that runs within 60° of it. They are positive where the radar's line lies toward deeper water.",
      'Bias is a shift of the whole line, and scatter what remains about it. If both lines were the same, about two thirds would lie within the combined uncertainty.',
      'A current edge is a mark on the surface. It moves with the tide and the wind, so an offset need not mean that the bed has moved.',
      'The radar sees the waterline of the moment, and a chart shows that of high water. On a flat of 1:500, 0.1 m of water level moves it by 50 m.',
      "An error in the radar's squint or range offset shows as a bias. The uncertainty holds only for a calibrated radar.",
    ],
    [
      'Der Versatz wird entlang der Normalen der Radarlinie gemessen, zur nächsten Referenzlinie, die höchstens 60° von ihr abweicht. Er ist positiv, wo die Radarlinie zum tieferen Wasser hin liegt.',
      'Das Mittel beschreibt die Verschiebung der ganzen Linie, die Streuung den Rest. Wären beide Linien gleich, lägen etwa zwei Drittel innerhalb der kombinierten Unsicherheit.',
      'Eine Stromkante ist ein Merkmal der Wasseroberfläche. Sie wandert mit Tide und Wind; ein Versatz muss also keine Änderung der Sohle bedeuten.',
      'Das Radar sieht die augenblickliche Wasserlinie, die Karte zeigt die des Hochwassers. Auf einem Watt mit 1:500 verschieben 0,1 m Wasserstand sie um 50 m.',
      'Ein Fehler im Schielwinkel oder im Entfernungsversatz des Radars erscheint als Verschiebung. Die Unsicherheit gilt nur für ein kalibriertes Radar.',
    ],
  );
}

export function comparePage(outcome: CompareOutcome, backdrop: Raster, words: Words): string {
  const { report, items, reference, leading, crs } = outcome;
  const [{ settings, comparisons }, [lead]] = [report, leading];
  const profileName = ({ profile, time }: Comparison['by_profile'][number]) =>
    `${profile}, ${words.date(Date.parse(time) / 1000)}`;
  const body = html`<h2>${words.say('Map', 'Karte')}</h2>${map(outcome, backdrop, words)}
${outcome.measured.some(isMatched) && html`<h2>${words.say('Offsets', 'Versatz')}</h2>${alongChart(outcome, words)}<div class="pair">${leading.filter(isMatched).map((one) => histogram(one, words))}${tideChart(lead, words)}</div>`}
<h2>${words.say('Figures, in metres', 'Kennwerte in Metern')}</h2>${summaryTables(
    words.say('Comparison', 'Vergleich'),
    comparisons.map((own) => [comparisonName(own, words), own]),
    words,
  )}
${
  lead.comparison.by_profile.length > 1 &&
  html`<h3>${comparisonName(lead.target, words)}</h3>${summaryTables(
    words.say('Profile', 'Profil'),
    lead.comparison.by_profile.map((own) => [profileName(own), own]),
    words,
  )}`
}
${stretchesTable(comparisons, words)}`;
  const dates = [
    ...new Set(
      items
        .map((item) => timeSpanOfItem(item)[0])
        .sort((a, b) => a - b)
        .map((timeS) => words.date(timeS)),
    ),
  ];
  const datum = reference.properties['radarscan:vertical'];
  return reportPage(
    {
      title: compareTitle(outcome, words),
      subtitle: `${dates.length > 3 ? `${dates[0]} – ${dates.at(-1)}` : dates.join(', ')} · ${reference.properties.title}`,
      report,
      body,
      settings: [
        [words.say('Profiles', 'Profile'), report.profiles.join(', ')],
        [
          words.say('Reference', 'Referenz'),
          `${reference.properties.title} (${reference.properties['radarscan:settings']?.source})`,
        ],
        [
          words.say('Depths count from', 'Tiefen bezogen auf'),
          datum?.offset_m === undefined
            ? (datum?.datum ?? words.say('not stated', 'nicht angegeben'))
            : words.say('chart datum', 'Seekartennull'),
        ],
        [
          words.say('Uncertainty of the reference', 'Unsicherheit der Referenz'),
          words.metres(settings.reference_uncertainty_m) +
            (reference.properties['radarscan:accuracy_m'] ? '' : words.say(' (assumed)', ' (angenommen)')),
        ],
        [words.say('Stations every', 'Stationsabstand'), `${words.number(settings.step_m)} m`],
        [words.say('Search distance', 'Suchweite'), `±${words.number(settings.search_m)} m`],
        [words.say('Least confidence', 'Mindestkonfidenz'), words.number(settings.min_confidence)],
        [words.say('Measured in', 'Gemessen in'), `${crs.name} (${crs.id})`],
      ],
      limits: limits(words),
    },
    words,
  );
}
