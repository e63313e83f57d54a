import { expect, inject, it } from 'vitest';
import { expectClockOffsets, makeSurvey, radarscanOk, score } from './outside.ts';

it.each(['plain', 'rough-sea', 'three-years', 'late-stamps'])('holds the targets of %s', (scene) => {
  const survey = inject('processed')[scene] ?? makeSurvey(scene);
  radarscanOk('process', survey.file, '-w', survey.workspace);
  expect(score(survey)).toContain('all targets hold');
  expectClockOffsets(survey);
});
