import { expect, it } from 'vitest';
import { makeSurvey, radarscanOk, score } from './outside.ts';

it.each(['plain', 'rough-sea', 'three-years'])('holds the position targets of %s', (scene) => {
  const survey = makeSurvey(scene);
  radarscanOk('process', survey.file, '-w', survey.workspace);
  expect(score(survey, 'position')).toContain('all targets hold');
});
