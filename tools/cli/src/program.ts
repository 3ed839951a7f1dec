// Declares the commands, and turns a usage error into a one-line message and an exit status.
import { existsSync } from 'node:fs';
import { UsageError } from '@am186/launch';
import { Command, CommanderError } from 'commander';
import { VERSION } from './built-in.js';
import { explain } from './errors.js';
import { type Exit, Status } from './exit.js';
import {
  type DisasmOptions,
  declareDisasm,
  declareInfo,
  type InfoOptions,
} from './inspect/options.js';
import { declareRun, type RunOptions } from './run/options.js';
import { run } from './run/run.js';
import { declareWeb, type WebOptions } from './web/options.js';
import { write } from './write.js';

/** Carries out a command line, given without the program's name. Never throws. */
export async function main(args: readonly string[]): Promise<Exit> {
  let exit: Exit = Status.ok;
  let helpOrVersion = '';
  const program = new Command('am186')
    .description("An emulator of AMD's Am186ER and Am188ER microcontrollers")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => {
        helpOrVersion += text;
      },
      writeErr: () => {},
    });

  declareRun(program.command('run')).action(async (images: string[], options: RunOptions) => {
    exit = await run(images, options);
  });
  declareInfo(program.command('info')).action(async (images: string[], options: InfoOptions) => {
    const { info } = await import('./inspect/info.js');
    await info(images, options);
  });
  declareDisasm(program.command('disasm')).action(
    async (images: string[], options: DisasmOptions) => {
      const { disasm } = await import('./inspect/disasm.js');
      await disasm(images, options);
    },
  );
  declareWeb(program.command('web')).action(async (images: string[], options: WebOptions) => {
    const { web } = await import('./web/web.js');
    await web(images, options);
  });
  for (const command of [program, ...program.commands]) command.version(VERSION);

  try {
    await program.parseAsync(args, { from: 'user' }).catch(async (error) => {
      // Commander throws after --help and --version too.
      if (!(error instanceof CommanderError && error.exitCode === 0)) throw error;
      await write('stdout', helpOrVersion);
    });
    return exit;
  } catch (error) {
    const { text, status } = explain(
      error instanceof CommanderError ? (misplaced(program, args) ?? reworded(error)) : error,
    );
    process.stderr.write(text);
    return status;
  }
}

/** The error for a command line that begins with a flag or a file instead of a command. */
function misplaced({ commands }: Command, [first = '']: readonly string[]): UsageError | undefined {
  if (commands.some((command) => command.name() === first)) return undefined;
  const [flag] = first.split('=');
  const owner = commands.find(({ options }) => options.some(({ long }) => long === flag));
  if (owner === undefined && !(first.includes('.') && existsSync(first))) return undefined;
  return new UsageError(`name the command first, as in "am186 ${owner?.name() ?? 'run'} ${first}"`);
}

function reworded({ code, message }: CommanderError): UsageError {
  if (code === 'commander.help') {
    return new UsageError('name a command, as in "am186 run"; "am186 --help" lists them');
  }
  const cause = message.replace(/^error: /, '').replace('\n(Did you', ' (did you');
  const isUnknown = code.startsWith('commander.unknown') && !cause.endsWith('?)');
  return new UsageError(isUnknown ? `${cause}; see --help` : cause);
}
