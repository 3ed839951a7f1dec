import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { readSymbols } from '@am186/images';
import { onTestFinished } from 'vitest';

const path = (name: string) =>
  fileURLToPath(new URL(`../../../../packages/debug/firmware/${name}`, import.meta.url));

/** The firmware that the debugging tests run. Its source says what it does. */
export const TALLY: string = path('tally.bin');
export const TALLY_MAP: string = path('tally.map');

const SYMBOLS = readSymbols(readFileSync(TALLY_MAP), { loadSegment: 0xffe0 });

/** The address of one of its symbols, as GDB prints it. */
export function at(name: string): string {
  return `0x${SYMBOLS.addressOf(name)?.toString(16)}`;
}

/** Starts a Node script, and leaves its standard error for the test to read. */
export function spawnQuietly(...args: string[]): ChildProcessByStdio<null, null, Readable> {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'ignore', 'pipe'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}
