import { InvalidArgumentError, Option } from 'commander';
import { parseNumber } from '../processing/readers/text/numbers.ts';

export function workspaceOption(): Option {
  return new Option('-w, --workspace <dir>', 'the workspace folder');
}

export function wholeNumberFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** Takes a decimal comma too. */
export function numberWhere(holds: (value: number) => boolean, what: string): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (Number.isFinite(value) && holds(value)) return value;
    throw new InvalidArgumentError(`Give ${what}.`);
  };
}

export const anyNumber = numberWhere(() => true, 'a number');
export const positiveNumber = numberWhere((value) => value > 0, 'a number above 0');

export function repeatedNumber(text: string, earlier: number[] = []): number[] {
  return [...earlier, anyNumber(text)];
}

export function portOption(): Option {
  return new Option('--port <n>', 'the port to listen on; 0 picks a free one')
    .default(8080)
    .argParser(wholeNumberFrom(0, 65535));
}

export function zoomOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser(wholeNumberFrom(0, 24));
}

/** For an option that may be given more than once. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
