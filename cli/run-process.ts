import { type ProcessOptions, type ProfileOutcome, processSurvey } from '../processing/process-survey.ts';
import { timingSentences } from '../processing/reports/timing-text.ts';
import { counted } from '../processing/wording.ts';
import { EXIT, note, print, printError } from './output.ts';
import { TerminalReporter } from './terminal-reporter.ts';

function printOutcome(outcome: ProfileOutcome): void {
  if (outcome.status === 'failed') {
    printError(outcome.error, outcome.id);
    return;
  }
  const { properties } = outcome.item;
  const {
    beams: { recorded, used },
    timing,
    verdict,
    reasons,
  } = properties['radarscan:quality'];
  const [height, width] = properties['proj:shape'];
  const beams =
    used === recorded ? counted(used, 'beam') : `${used.toLocaleString('en')} of ${counted(recorded, 'beam')}`;
  const crs = properties['proj:code'] ?? 'a user-defined CRS';
  const label = properties['radarscan:simulated'] ? ' (simulated)' : '';
  print(
    `${outcome.id}${label}: ${outcome.status}, ${beams}, ${width} x ${height} pixels of ${Number(properties.gsd.toPrecision(3))} m in ${crs}`,
  );
  // Where timing is in doubt, a warning has said so already.
  if (outcome.status === 'processed' && timing.offset === 'found')
    for (const sentence of timingSentences(timing)) print(`  ${sentence}`);
  if (verdict !== 'usable') print(`  Verdict: ${verdict}, because ${reasons.join(', and ')}.`);
}

/** Processes with progress and results on the terminal, and sets the exit status. True if every profile succeeded. */
export async function runProcess(input: string, options: ProcessOptions): Promise<boolean> {
  const terminal = new TerminalReporter();
  const outcomes = await processSurvey(input, {
    ...options,
    reporterFor: (id) => terminal.about(id),
    onOutcome(outcome) {
      terminal.clear();
      printOutcome(outcome);
    },
  });
  const failed = outcomes.filter(({ status }) => status === 'failed');
  if (failed.length === 0) return true;
  if (outcomes.length > 1)
    note(`${failed.length} of ${counted(outcomes.length, 'profile')} failed: ${failed.map(({ id }) => id).join(', ')}`);
  process.exitCode = EXIT.unusableInput;
  return false;
}
