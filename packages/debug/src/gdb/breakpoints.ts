// The breakpoints and watchpoints that GDB has set with Z packets.
import { MEMORY_SIZE, type Unsubscribe } from '@am186/device';
import { MachineError } from '@am186/system';
import type { Debugger } from '../debugger/debugger.js';
import { number, OK, type PacketHandlers, UNSUPPORTED } from './packet.js';

/** The types of breakpoint and watchpoint, as numbered in a Z packet. */
const [SOFTWARE, HARDWARE] = [0, 1];
const WATCHES = { 2: 'write', 3: 'read', 4: 'access' } as const;
const MAX_POINTS = 1024;
const POINT = /^([\da-f]+),([\da-f]+),([\da-f]+)$/i;

export class Breakpoints {
  readonly #target: Debugger;
  /** Keyed by the arguments of the Z packet. */
  readonly #points = new Map<string, { type: number; address: number; remove: Unsubscribe }>();
  #known = new Set<number>();

  constructor(target: Debugger) {
    this.#target = target;
  }

  get packets(): PacketHandlers {
    return {
      Z: [POINT, (type, at, length) => this.#insert(number(type), number(at), number(length))],
      z: [POINT, (type, at, length) => this.#remove(number(type), number(at), number(length))],
    };
  }

  /** The kind of breakpoint at an address, named as in a stop reply. */
  kindAt(address: number): 'hwbreak' | 'swbreak' | undefined {
    const types = [...this.#points.values()].flatMap((one) =>
      one.address === address ? one.type : [],
    );
    if (types.includes(HARDWARE)) return 'hwbreak';
    return types.includes(SOFTWARE) ? 'swbreak' : undefined;
  }

  /** The addresses of the software breakpoints that were not there at the last call. */
  takeNew(): number[] {
    const all = [...this.#points.values()].flatMap((one) =>
      one.type === SOFTWARE ? one.address : [],
    );
    const added = all.filter((address) => !this.#known.has(address));
    this.#known = new Set(all);
    return added;
  }

  clear(): void {
    for (const { remove } of this.#points.values()) remove();
    this.#points.clear();
  }

  #insert(type: number, address: number, length: number): string {
    if (type > 4) return UNSUPPORTED;
    const key = `${type},${address},${length}`;
    if (this.#points.has(key)) return OK;
    if (this.#points.size >= MAX_POINTS) throw new MachineError('too many breakpoints');
    this.#points.set(key, { type, address, remove: this.#add(type, address, length) });
    return OK;
  }

  #add(type: number, address: number, length: number): Unsubscribe {
    // GDB also sets breakpoints in frames that are not the firmware's, and fails if refused.
    if (type === SOFTWARE && address >= MEMORY_SIZE) return () => {};
    if (type <= HARDWARE) return this.#target.addBreakpoint(address);
    return this.#target.addWatchpoint({ address, length, on: WATCHES[type as 2 | 3 | 4] });
  }

  #remove(type: number, address: number, length: number): string {
    if (type > 4) return UNSUPPORTED;
    const key = `${type},${address},${length}`;
    this.#points.get(key)?.remove();
    this.#points.delete(key);
    return OK;
  }
}
