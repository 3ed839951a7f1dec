import { readFileSync } from 'node:fs';
import { Machine, MachineError } from '../index.js';
import { type BoardFileOptions, readBoardFile } from './index.js';

export const PAGE: string = readFileSync(
  new URL('../../../../docs/boards.md', import.meta.url),
  'utf8',
);

/** The page's code blocks in one language. */
export function examples(language: string): string[] {
  const blocks = PAGE.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'));
  return [...blocks].map(([, code]) => code);
}

/** An Am188ER with flash, ram, boot, com2 and status. */
export const EXAMPLE: string = examples('yaml')[0];

export async function machineOf(
  content: string | Uint8Array,
  options: BoardFileOptions = {},
): Promise<Machine> {
  return new Machine({ board: await readBoardFile(content, { name: 'b.yaml', ...options }) });
}

/** The message that the board is refused with. Any other kind of error is thrown. */
export async function refusalOf(
  content: string | Uint8Array,
  options?: BoardFileOptions,
): Promise<string | undefined> {
  try {
    await machineOf(content, options);
    return undefined;
  } catch (error) {
    if (error instanceof MachineError) return error.message;
    throw error;
  }
}
