import type { Symbols } from '@am186/images';
import type { InstructionEvent } from './events.js';

type Format = (event: InstructionEvent, symbols: Symbols | undefined) => string;

/**
 * Caches the part of a trace line that is the same each time an instruction runs. All events of one
 * instruction share one `bytes` array, so the array is the key, and an entry is freed when the
 * trace drops the array.
 */
export function onceForEachInstruction(format: Format): Format {
  const known = new WeakMap<object, { cs: number; ip: number; symbols?: Symbols; text: string }>();
  return (event, symbols) => {
    const { cs, ip, bytes } = event;
    const entry = known.get(bytes);
    if (entry?.cs === cs && entry.ip === ip && entry.symbols === symbols) return entry.text;
    const text = format(event, symbols);
    known.set(bytes, { cs, ip, symbols, text });
    return text;
  };
}
