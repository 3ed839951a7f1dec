/** A file or an address that cannot be used. Its message is one line: name, line and cause. */
export class ImageError extends Error {
  override readonly name = 'ImageError';
  /** The line at fault, counted from 1, where there is one. */
  readonly line: number | undefined;

  /** `name` is the file's. Control characters in the message become `?`. */
  constructor(problem: string, { name, line }: { name?: string; line?: number } = {}) {
    const parts = [name, line && `line ${line}`, problem].filter(Boolean);
    super(printable(parts.join(': ')));
    this.line = line;
  }
}

/** Throws an ImageError about the file that is being read. */
export type Fail = (cause: string, line?: number) => never;

/** Makes the `Fail` of one file. */
export function failIn(name: string | undefined): Fail {
  return (cause, line) => {
    throw new ImageError(cause, { name, line });
  };
}

/** Replaces control characters, and those that reorder or hide text, with `?`. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '?');
}

/** Writes a number for a message: `hex(0xf0000)` is `F0000h`. */
export function hex(value: number, digits = 5): string {
  return `${value.toString(16).toUpperCase().padStart(digits, '0')}h`;
}
