/**
 * Makes text from a user's file safe for one line of a terminal. Control characters, line breaks,
 * and characters that reorder or hide text each become `?`.
 */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '?');
}
