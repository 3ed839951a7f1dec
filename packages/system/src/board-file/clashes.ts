// Finds two parts that would drive the bus at once whatever the firmware does. The usual cause is a
// copied line.
import { hex, type Part, type PeripheralDevice } from '@am186/device';
import { parseAddress } from '@am186/images';
import type { Description } from './description.js';
import { SourceError } from './errors.js';
import type { PartEntry } from './part-types.js';

interface Occupant extends PartEntry {
  readonly name: string;
  readonly size: number;
}

/**
 * Throws a SourceError. A stub or a module may never drive the bus, so those may overlap others.
 */
export function checkClashes(
  description: Description,
  parts: Readonly<Record<string, PeripheralDevice | Part>>,
): void {
  const earlier: Occupant[] = [];
  for (const [name, entry] of Object.entries(description.parts)) {
    const part = parts[name];
    if (!('size' in part) || entry.type === undefined || entry.type === 'stub') continue;
    const occupant = { ...entry, name, size: part.size };
    for (const other of earlier) checkApart(occupant, other);
    earlier.push(occupant);
  }
}

function checkApart(one: Occupant, other: Occupant): void {
  if (one.lane && other.lane && one.lane !== other.lane) return;
  const shared = sharedSelect(one.select, other.select);
  if (shared !== undefined) {
    const why = one.select === other.select ? '' : ', since MCS is all of MCS0-MCS3';
    const hint = 'give each a select, an address or a lane of its own';
    const cause = `${other.name} is on ${shared} too${why}; ${hint}`;
    throw new SourceError(['parts', one.name, 'select'], cause);
  }
  if (one.at === undefined || other.at === undefined) return;
  if ((one.space ?? 'memory') !== (other.space ?? 'memory')) return;
  const [start, otherStart] = [parseAddress(one.at), parseAddress(other.at)];
  const first = Math.max(start, otherStart);
  if (first >= start + spanOf(one) || first >= otherStart + spanOf(other)) return;
  throw new SourceError(
    ['parts', one.name, 'at'],
    `${other.name} is mapped at ${hex(first, 5)} too`,
  );
}

function sharedSelect(one: string | undefined, other: string | undefined): string | undefined {
  if (one === 'MCS' && other?.startsWith('MCS')) return other;
  if (other === 'MCS' && one?.startsWith('MCS')) return one;
  return one === other ? one : undefined;
}

function spanOf({ size, lane }: Occupant): number {
  return lane === undefined ? size : 2 * size;
}
