// The flags of `am186 web`. The command itself is loaded on demand.
import type { Setup } from '@am186/launch';
import type { Command } from 'commander';
import { declareSymbols } from '../debug/options.js';
import { declareSetup, IMAGE_HELP, parsed, parsePort } from '../flags.js';

/** The flags of `am186 web`, parsed. */
export interface WebOptions extends Omit<Setup, 'images'> {
  readonly port?: number;
}

export const DEFAULT_PORT = 8186;

/** Gives `am186 web` its arguments, flags and help. */
export function declareWeb(command: Command): Command {
  return declareSymbols(declareSetup(command))
    .description('serve the workbench on loopback, and print its address')
    .option('--restore <FILE>', 'go on from a snapshot, in place of images')
    .addOption(parsed('--port <N>', `default: ${DEFAULT_PORT}, or else a free one`, parsePort))
    .addHelpText('after', `\n${IMAGE_HELP}`);
}
