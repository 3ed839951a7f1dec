import type { DiagnosticRule } from '@am186/device';

/** A write that neither begins nor continues a command. */
export const FLASH_STRAY_WRITE: DiagnosticRule = {
  code: 'flash-stray-write',
  kind: 'firmware',
  mend: "Keep variables and the stack in RAM. For a command, check the unlock addresses against the chip's type and width.",
  dmaMend: "Point the channel's destination registers at RAM, and check its count and direction.",
};

/** A program that needs a 0 to become a 1. */
export const FLASH_NOT_ERASED: DiagnosticRule = {
  code: 'flash-not-erased',
  kind: 'firmware',
  mend: 'Erase the sector first. Write F0h to leave the failed state.',
};

/** A write that the chip ignores because of an operation. */
export const FLASH_BUSY: DiagnosticRule = {
  code: 'flash-busy',
  kind: 'firmware',
  mend: 'Poll DQ7 or DQ6 until the operation ends, and write F0h if DQ5 rises.',
};

/** A write that ends a sector erase before it has begun, or RESET during an operation. */
export const FLASH_ABORTED: DiagnosticRule = {
  code: 'flash-aborted',
  kind: 'firmware',
  mend: 'Leave the chip alone until the operation ends, or start the operation again.',
};

/** A byte is programmed into a chip in word mode. */
export const FLASH_HALF_WORD: DiagnosticRule = {
  code: 'flash-half-word',
  kind: 'firmware',
  mend: 'Program whole words at even addresses, or put the flash in byte mode.',
};
