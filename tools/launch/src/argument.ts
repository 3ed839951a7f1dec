// Parses an IMAGE argument. A file name may itself contain @ or +, so the parse depends on which
// files exist.
import { ImageError, parseAddress } from '@am186/images';
import { UsageError } from './errors.js';
import type { Files } from './files.js';

/** `FILE` or `EVEN+ODD`, and then perhaps `@ADDRESS` or `@PART`. */
export interface ImageArgument {
  /** The argument without its address or part. */
  readonly name: string;
  /** One file, or the even and the odd half. */
  readonly paths: readonly string[];
  readonly address?: number;
  readonly part?: string;
}

/** A possible part name. Anything else after an @ is reported as a bad address. */
const PART_NAME = /^[\p{L}_][^:]*$/u;

/** If no interpretation names existing files, returns the one that gives the clearest error. */
export function parseImageArgument({ exists }: Files, argument: string): ImageArgument {
  const whole = named(argument, exists);
  const at = argument.lastIndexOf('@');
  if (at <= 0 || whole.paths.every(exists)) return whole;

  const files = named(argument.slice(0, at), exists);
  const place = argument.slice(at + 1);
  try {
    return { ...files, address: parseAddress(place) };
  } catch (error) {
    if (!(error instanceof ImageError)) throw error;
    if (!files.paths.some(exists)) return whole;
    if (PART_NAME.test(place)) return { ...files, part: place };
    throw new UsageError(`${files.name}: ${error.message}`);
  }
}

function named(name: string, exists: Files['exists']): ImageArgument {
  if (exists(name)) return { name, paths: [name] };
  const pairs = [...name.matchAll(/(?<=.)\+(?=.)/g)].map(({ index }) => [
    name.slice(0, index),
    name.slice(index + 1),
  ]);
  const pair =
    pairs.find((paths) => paths.every(exists)) ?? pairs.find((paths) => paths.some(exists));
  return { name, paths: pair ?? [name] };
}
