import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readJson } from '../support/files.ts';
import { expectClockOffsets, makeSurvey, radarscanOk, score } from './outside.ts';
import { firstOf } from './scope.ts';

/** Two passes of an uncalibrated radar, with late stamps and wrong clocks. */
function ownScene(seed, settings, [firstOffsetS, secondOffsetS], second) {
  const profile = (id, hour, clock_offset_s) => ({
    id,
    start: `2004-05-06T${hour}:11:07`,
    stamps: 'buffered',
    clock_offset_s,
  });
  return {
    seed,
    length_m: 1300,
    withhold: ['squint_deg', 'range_offset_m'],
    ...settings,
    profiles: [profile('A', '09', firstOffsetS), { ...profile('B', '11', secondOffsetS), ...second }],
  };
}

it.each(
  firstOf(2, [
    ['uncalibrated', 'uncalibrated'],
    [
      'a northward course',
      ownScene(21, { bearing_deg: 357, yaw_deg: 0.6, squint_deg: 15, range_offset_m: -100 }, [27.2, -3.3], {
        reverse: true,
      }),
    ],
    [
      'heavy yaw',
      ownScene(22, { bearing_deg: 48, yaw_deg: 4, squint_deg: -14, range_offset_m: 20 }, [-28.4, 0.6], {
        offset_m: -120,
      }),
    ],
    [
      'zone 4',
      ownScene(
        23,
        { crs: 'EPSG:31468', start: [4440000, 6010000], bearing_deg: 95, squint_deg: 3.3, starboard_m: 4 },
        [11.1, -17.8],
        { reverse: true, offset_m: 50 },
      ),
    ],
    [
      'a far coast in rough sea',
      ownScene(24, { bearing_deg: 200, coast_m: 1150, sea_db: 38, yaw_deg: 1, squint_deg: -7.7 }, [5.5, 19.9], {
        gyro_gap_s: [80, 100],
      }),
    ],
    [
      'an unknown beam rate',
      ownScene(
        25,
        { bearing_deg: 140, yaw_deg: 2.5, squint_deg: 10, withhold: ['squint_deg', 'range_offset_m', 'beam_rate_hz'] },
        [-9.4, 14.2],
        { reverse: true },
      ),
    ],
  ]),
)('calibrates by landmarks, and then holds the position targets: %s', (_name, scene) => {
  const survey = makeSurvey(scene);
  const truth = readJson(survey.folder, 'truth.json').scene;
  const result = JSON.parse(
    radarscanOk('calibrate', survey.file, '--landmarks', join(survey.folder, 'landmarks.csv'), '--write', '--json'),
  );
  expect(Math.abs(result.squint_deg.value - truth.squint_deg)).toBeLessThan(0.15);
  expect(Math.abs(result.range_offset_m.value - truth.range_offset_m)).toBeLessThan(2);
  radarscanOk('process', survey.file, '-w', survey.workspace, '--no-features');
  expect(score(survey, 'position')).toContain('all targets hold');
  expectClockOffsets(survey);
});
