/** Formats a number as the manual does: `hex(0xff80)` is `FF80h`. */
export function hex(value: number, digits = 4): string {
  return `${hexDigits(value, digits)}h`;
}

/** Like `hex` but with no `h`, for listings. */
export function hexDigits(value: number, digits = 4): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}
