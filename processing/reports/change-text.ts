import type { ChangeInputs, ChangeOptions } from '../analysis/change/inputs.ts';
import { dayOf } from '../analysis/change/measure.ts';
import type { ChangeOutcome, ChangeReport, HotSpot, Transect } from '../analysis/change/model.ts';
import { DEFAULT_UNCERTAINTY_M } from '../analysis/change/shoreline-file.ts';
import { extent } from '../numeric/statistics.ts';
import { SECONDS_PER_DAY } from '../readers/text/dates.ts';
import { counted } from '../wording.ts';
import type { Words } from './language.ts';
import { kindName, simulatedLabel } from './report-frame.ts';

/** Water levels closer than this count as one. */
const SAME_LEVEL_M = 0.05;
/** Tidal phases closer than this, which is about an hour, count as one. */
const SAME_PHASE = 0.08;
/** A survey takes days, so this share of the time from the first date to the last counts as all of it. */
const WHOLE_PERIOD = 0.95;
const USUAL_BEACH = 50;
const IDS_IN_A_WARNING = 8;

export const dateOf = (iso: string, words: Words): string => words.date(Date.parse(iso) / 1000);

export function changeTitle(report: ChangeReport, words: Words): string {
  const [first, last] = [report.dates[0].date, report.dates[report.dates.length - 1].date];
  const span = first.slice(0, 4) === last.slice(0, 4) ? first.slice(0, 4) : `${first.slice(0, 4)}–${last.slice(0, 4)}`;
  return (
    words.say(
      `${kindName(report.kind, words)} change, ${span}`,
      `Veränderung der ${kindName(report.kind, words)}, ${span}`,
    ) + simulatedLabel(report, words)
  );
}

export function trendName(trend: keyof ChangeReport['transects'], { kind }: ChangeReport, words: Words): string {
  const names = {
    retreat: kind === 'current-edge' ? ['Landward', 'Landwärts'] : ['Retreat', 'Rückgang'],
    advance: kind === 'current-edge' ? ['Seaward', 'Seewärts'] : ['Advance', 'Zuwachs'],
    stable: ['Stable', 'Stabil'],
    undetermined: ['No result', 'Kein Ergebnis'],
    all: ['All', 'Alle'],
  }[trend];
  return words.say(names[0], names[1]);
}

function areaText(areaM2: number, { area_m2: { lost, gained } }: ChangeReport, words: Words): string {
  return Math.max(lost, gained) < 1e4
    ? `${words.number(Math.round(areaM2 / 10) * 10, 0)}\u00a0m²`
    : `${words.number(areaM2 / 1e4, areaM2 < 1e5 ? 2 : 1)}\u00a0ha`;
}

function hotSpotSentence(
  { trend, first_transect, last_transect, length_m, mean_nsm_m, peak_nsm_m }: HotSpot,
  words: Words,
): string {
  const [length, average, peak] = [
    words.metres(length_m, 0),
    words.metres(Math.abs(mean_nsm_m)),
    words.metres(Math.abs(peak_nsm_m)),
  ];
  const ids =
    first_transect === last_transect
      ? words.say(`transect ${first_transect}`, `Transekt ${first_transect}`)
      : words.say(
          `transects ${first_transect} to ${last_transect}`,
          `Transekte ${first_transect} bis ${last_transect}`,
        );
  return words.say(
    `The largest ${trend === 'retreat' ? 'landward' : 'seaward'} movement extends over ${length} (${ids}): ${average} on average, and up to ${peak}.`,
    `Die größte ${trend === 'retreat' ? 'landwärtige' : 'seewärtige'} Verlagerung erstreckt sich über ${length} (${ids}): im Mittel ${average}, höchstens ${peak}.`,
  );
}

export function changeFinding({ report, results }: ChangeOutcome, words: Words): string[] {
  const { dates, transects, area_m2, hot_spots, settings } = report;
  const [from, to] = [dates[0], dates[dates.length - 1]].map(({ date }) => dateOf(date, words));
  const count = transects.all - transects.undetermined;
  const wholeDays = (Date.parse(dates[dates.length - 1].date) - Date.parse(dates[0].date)) / 1000 / SECONDS_PER_DAY;
  const partCount = results.filter(
    ({ observations: own }) => own.length > 1 && dayOf(own[own.length - 1]) - dayOf(own[0]) < WHOLE_PERIOD * wholeDays,
  ).length;
  const [retreat, advance, stable] = [transects.retreat, transects.advance, transects.stable].map((some) =>
    words.percent(some / count),
  );
  const [line, confidence] = [
    words.say(kindName(report.kind, words).toLowerCase(), kindName(report.kind, words)),
    `${words.number(100 * settings.confidence)}\u00a0%`,
  ];
  const [movement, rate] = [
    `${words.signed(report.median_nsm_m, 1)}\u00a0m`,
    `${words.signed(report.median_epr_m_per_year, 2)}\u00a0m`,
  ];
  const [lost, gained, limit] = [
    areaText(area_m2.lost, report, words),
    areaText(area_m2.gained, report, words),
    words.metres(report.fail_over_m, 0),
  ];
  const spots = (['retreat', 'advance'] as const).flatMap((trend) =>
    hot_spots.filter((spot) => spot.trend === trend).slice(0, 1),
  );
  return [
    [
      transects.stable === count
        ? words.say(
            `From ${from} to ${to}, the ${line} was stable on all ${count} transects: no change exceeds the uncertainty at ${confidence} confidence.`,
            `Vom ${from} bis zum ${to} war die ${line} auf allen ${count} Transekten stabil: Keine Änderung übersteigt die Unsicherheit (${confidence} Konfidenz).`,
          )
        : words.say(
            `From ${from} to ${to}, the ${line} moved landward on ${retreat} of ${count} transects and seaward on ${advance}. On ${stable} it was stable, within the uncertainty at ${confidence} confidence.`,
            `Vom ${from} bis zum ${to} verlagerte sich die ${line} auf ${retreat} von ${count} Transekten landwärts und auf ${advance} seewärts. Auf ${stable} blieb sie im Rahmen der Unsicherheit stabil (${confidence} Konfidenz).`,
          ),
      words.say(
        `The median movement is ${movement}, or ${rate} a year; seaward is positive.`,
        `Der Median der Verlagerung beträgt ${movement}, also ${rate} pro Jahr; seewärts zählt positiv.`,
      ),
      partCount > 0 &&
        words.say(
          `On ${partCount} of these transects the lines cover only part of that time, so compare their rates and not their movements.`,
          `Auf ${partCount} dieser Transekte decken die Linien nur einen Teil dieser Zeit ab; vergleichbar sind dort die Raten, nicht die Verlagerungen.`,
        ),
      transects.undetermined > 0 &&
        words.say(
          `Further transects without a result: ${transects.undetermined}.`,
          `Weitere Transekte ohne Ergebnis: ${transects.undetermined}.`,
        ),
    ]
      .filter(Boolean)
      .join(' '),
    [
      ...spots.map((spot) => hotSpotSentence(spot, words)),
      report.kind === 'current-edge'
        ? words.say(
            `In all, it swept ${lost} landward and ${gained} seaward.`,
            `Insgesamt überstrich sie ${lost} landwärts und ${gained} seewärts.`,
          )
        : words.say(
            `In all, ${lost} were lost and ${gained} gained.`,
            `Insgesamt gingen ${lost} verloren, ${gained} kamen hinzu.`,
          ),
    ].join(' '),
    report.over_limit &&
      words.say(
        `A significant movement passes the limit of ${limit}.`,
        `Eine signifikante Verlagerung überschreitet den Grenzwert von ${limit}.`,
      ),
  ].filter((paragraph) => typeof paragraph === 'string');
}

function tideWarning(
  { report: { kind, settings, dates }, shorelines }: ChangeOutcome,
  isSlopeGiven: boolean,
  words: Words,
): string | false {
  if (kind === 'dune-edge') return false;
  if (kind === 'current-edge') {
    const phases = [...new Set(shorelines.flatMap(({ tidalPhase }) => tidalPhase ?? []))];
    const apart = Math.max(0, ...phases.flatMap((a) => phases.map((b) => 0.5 - Math.abs(Math.abs(a - b) - 0.5))));
    if (apart > SAME_PHASE)
      return words.say(
        `The tidal phases differ by up to ${words.number(apart, 2)} of a tide. An edge moves with the tide, so not all of this need be the bank's movement.`,
        `Die Tidephasen unterscheiden sich um bis zu ${words.number(apart, 2)} Tiden. Eine Stromkante wandert mit der Tide; nicht alles davon muss Verlagerung der Bank sein.`,
      );
    return (
      dates.some(({ tidal_phase }) => tidal_phase === undefined) &&
      words.say(
        'The tidal phase is not known for every date. An edge moves with the tide.',
        'Die Tidephase ist nicht für jedes Datum bekannt. Eine Stromkante wandert mit der Tide.',
      )
    );
  }
  const [lowM, highM] = extent(shorelines.map(({ waterLevelM }) => waterLevelM ?? Number.NaN));
  const unknownCount = dates.filter(({ water_level_m }) => water_level_m === undefined).length;
  if (!settings.beach_slope && highM - lowM > SAME_LEVEL_M) {
    const [rise, shift] = [words.metres(highM - lowM, 2), words.metres((highM - lowM) * USUAL_BEACH, 0)];
    return words.say(
      `Water levels differ by up to ${rise}, and no beach slope is given (--beach-slope). At 1:${USUAL_BEACH}, that alone moves the waterline by ${shift}.`,
      `Die Wasserstände unterscheiden sich um bis zu ${rise}, und es ist keine Strandneigung angegeben (--beach-slope). Bei 1:${USUAL_BEACH} verschiebt allein das die Wasserlinie um ${shift}.`,
    );
  }
  const matters = isSlopeGiven || shorelines.some(({ item }) => item);
  return (
    matters &&
    unknownCount > 0 &&
    words.say(
      `The water level is unknown for ${unknownCount} of ${dates.length} dates, so the tide may account for some of the change.`,
      `Für ${unknownCount} von ${dates.length} Zeitpunkten ist der Wasserstand unbekannt; ein Teil der Änderung kann von der Tide herrühren.`,
    )
  );
}

export function changeWarnings(
  outcome: ChangeOutcome,
  { assumedCount, turned, contrary, distantIds }: ChangeInputs,
  options: ChangeOptions,
  words: Words,
): string[] {
  const idsOf = (some: Transect[]) =>
    some
      .slice(0, IDS_IN_A_WARNING)
      .map(({ id }) => id)
      .join(', ') + (some.length > IDS_IN_A_WARNING ? ', …' : '');
  const assumed = words.metres(DEFAULT_UNCERTAINTY_M, 0);
  return [
    tideWarning(outcome, options.beachSlope !== undefined, words),
    assumedCount > 0 &&
      options.uncertaintyM === undefined &&
      words.say(
        `${assumed} is assumed as the uncertainty of ${counted(assumedCount, 'line')} without one (--uncertainty).`,
        `Für ${assumedCount} der Linien fehlt die Unsicherheit; angenommen sind ${assumed} (--uncertainty).`,
      ),
    turned.length > 0 &&
      words.say(
        `By the radar, the sea is at the other end of the transects ${idsOf(turned)}, and they are read so.`,
        `Laut Radar liegt die See am anderen Ende der Transekte ${idsOf(turned)}; sie werden so gelesen.`,
      ),
    contrary.length > 0 &&
      words.say(
        `The transects ${idsOf(contrary)} run against their neighbours, so their sign may be wrong. --sea-to turns each by itself.`,
        `Die Transekte ${idsOf(contrary)} laufen entgegen ihren Nachbarn; ihr Vorzeichen kann falsch sein. --sea-to richtet jedes einzeln aus.`,
      ),
    distantIds.length > 0 &&
      words.say(
        `Left out, as they lie in another region: ${distantIds.join(', ')}.`,
        `Nicht berücksichtigt, da in einer anderen Region: ${distantIds.join(', ')}.`,
      ),
  ].filter((warning) => typeof warning === 'string');
}
