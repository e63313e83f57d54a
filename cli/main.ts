#!/usr/bin/env node
import { CommanderError } from 'commander';
import { EXIT, printError } from './output.ts';
import { createProgram } from './program.ts';

// A closed pipe, as with "radarscan inspect ... | head", is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.success : EXIT.wrongUsage;
  } else {
    printError(error);
    process.exitCode = EXIT.unusableInput;
  }
}
