// The stops that GDB has no command for, which are set with `monitor`: on a port, an interrupt or a
// diagnostic.
import { hex, type Unsubscribe } from '@am186/device';
import type { Symbols } from '@am186/images';
import { MachineError } from '@am186/system';
import type { Debugger } from '../debugger/debugger.js';
import type { Catchpoint, Stop, Watchpoint } from '../debugger/stop.js';
import { describeDiagnostic } from '../diagnostics.js';
import { formatPlace } from '../place.js';

const MAX_STOPS = 256;
const ACCESSES = { write: 'a write to', read: 'a read of', access: 'an access to' };

type Point = Watchpoint | Catchpoint;

export class MonitorStops {
  readonly #target: Debugger;
  readonly #stops = new Map<number, { readonly point: Point; readonly remove: Unsubscribe }>();
  #count = 0;

  constructor(target: Debugger) {
    this.#target = target;
  }

  /** Returns the line that describes it. */
  add(point: Point): string {
    if (this.#stops.size >= MAX_STOPS) throw new MachineError(`${MAX_STOPS} stops are the limit`);
    const target = this.#target;
    const remove = 'address' in point ? target.addWatchpoint(point) : target.addCatchpoint(point);
    this.#stops.set(++this.#count, { point, remove });
    return describe(this.#count, point);
  }

  list(): string[] {
    return [...this.#stops].map(([id, { point }]) => describe(id, point));
  }

  /** Deletes the stop with that number, or else all. */
  delete(text?: string): void {
    for (const id of text === undefined ? [...this.#stops.keys()] : [Number(text)]) {
      const stop = this.#stops.get(id);
      if (!stop) throw new MachineError(`there is no stop "${text}"; "monitor stops" lists them`);
      stop.remove();
      this.#stops.delete(id);
    }
  }

  /** What to tell the user, if the machine has stopped for one of these. */
  explain(stop: Stop, symbols: Symbols | undefined): string[] | undefined {
    const hit = 'watchpoint' in stop ? stop.watchpoint : 'catchpoint' in stop && stop.catchpoint;
    const found = [...this.#stops].find(([, { point }]) => point === hit);
    if (found === undefined) return undefined;
    const heading = describe(found[0], found[1].point);
    if (stop.why === 'interrupt') return [`${heading}, at ${formatPlace(stop.from, symbols)}`];
    if (stop.why === 'diagnostic') return [heading, describeDiagnostic(stop.diagnostic, symbols)];
    return [heading];
  }
}

function describe(id: number, point: Point): string {
  if ('address' in point) {
    return `Stop ${id}: ${ACCESSES[point.on ?? 'write']} port ${hex(point.address)}`;
  }
  if (point.on === 'interrupt') return `Stop ${id}: interrupt ${hex(point.type, 2)}`;
  return `Stop ${id}: ${point.code === undefined ? 'any diagnostic' : `diagnostic ${point.code}`}`;
}
