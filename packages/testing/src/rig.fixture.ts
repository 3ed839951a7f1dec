import { readFileSync } from 'node:fs';
import type { BoardDefinition } from '@am186/system';
import { readBoardFile } from '@am186/system/board-file';

export const KB = 1024;
export const BOTH_CHIPS = ['am186er', 'am188er'] as const;

/** An assembled image from the firmware folder. */
export function firmware(name: string): Uint8Array {
  return readFileSync(new URL(`../firmware/${name}.bin`, import.meta.url));
}

export function board(yaml: string): Promise<BoardDefinition> {
  return readBoardFile(yaml, { name: 'test.yaml' });
}
