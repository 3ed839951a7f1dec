import { INTEL_HEX } from './intel-hex.js';
import type { TextFormat } from './text-format.js';

/** The first that matches reads the file. LPD is a kind of Intel HEX, so it comes before it. */
export const TEXT_FORMATS: readonly TextFormat[] = [
  refused('an AMD LPD program for the E86MON monitor', /^[ \t]*:1C.{4}02.{4}414D44204C504420/im),
  INTEL_HEX,
  refused('in Motorola S-record format', /^[ \t]*S\d[\dA-F]{8}/im),
];

/** A format that is known only so that the error can name it. */
function refused(description: string, record: RegExp): TextFormat {
  return {
    record,
    read: (_text, fail) =>
      fail(`the file is ${description}; only raw images and plain Intel HEX can be read`),
  };
}
