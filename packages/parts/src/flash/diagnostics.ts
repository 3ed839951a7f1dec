import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** A write that neither begins nor continues a command. */
export const FLASH_STRAY_WRITE: DiagnosticRule = diagnosticRule({
  code: 'flash-stray-write',
  kind: 'firmware',
  hint: "Keep variables and the stack in RAM. For a command, check the unlock addresses against the chip's type and width.",
  dmaHint: "Point the channel's destination registers at RAM, and check its count and direction.",
});

/** A program that needs a 0 to become a 1. */
export const FLASH_NOT_ERASED: DiagnosticRule = diagnosticRule({
  code: 'flash-not-erased',
  kind: 'firmware',
  hint: 'Erase the sector first. Write F0h to leave the failed state.',
});

/** A write that the chip ignores because an operation is running. */
export const FLASH_BUSY: DiagnosticRule = diagnosticRule({
  code: 'flash-busy',
  kind: 'firmware',
  hint: 'Poll DQ7 or DQ6 until the operation ends, and write F0h if DQ5 rises.',
});

/** A write that ends a sector erase before it has begun, or RESET during an operation. */
export const FLASH_ABORTED: DiagnosticRule = diagnosticRule({
  code: 'flash-aborted',
  kind: 'firmware',
  hint: 'Leave the chip alone until the operation ends, or start the operation again.',
});

/** A byte is programmed into a chip in word mode. */
export const FLASH_HALF_WORD: DiagnosticRule = diagnosticRule({
  code: 'flash-half-word',
  kind: 'firmware',
  hint: 'Program whole words at even addresses, or put the flash in byte mode.',
});
