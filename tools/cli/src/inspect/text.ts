// Text formatting and output for `info` and `disasm`.

import { hex } from '@am186/device';
import { write } from '../write.js';

const CHUNK_SIZE = 16 * 1024;

/** `F0000h-FFFFFh` */
export function range(first: number, last: number, width = 5): string {
  return `${hex(first, width)}-${hex(last, width)}`;
}

/** `1 byte`, `2 bytes` */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** `512 KB`, `100 bytes` */
export function size(bytes: number): string {
  return bytes % 1024 === 0 ? `${bytes / 1024} KB` : counted(bytes, 'byte');
}

/** A labelled line under a title. */
export function row(label: string, text: string): string {
  return `  ${label.padEnd(8)} ${text}`;
}

/** Writes lines to standard output as fast as they are read. A closed pipe ends that quietly. */
export async function print(lines: Iterable<string>): Promise<void> {
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_SIZE) continue;
    if (!(await write('stdout', chunk))) return;
    chunk = '';
  }
  await write('stdout', chunk);
}
