import { MEMORY_SIZE } from '@am186/device';
import type { Symbols } from '@am186/images';
import type { ProfiledCode } from './report.js';

/**
 * Counts clocks and calls by address. Symbols are looked up only for a report, not during a run.
 */
export class CodeTime {
  readonly #clocks = new Float64Array(MEMORY_SIZE);
  readonly #calls = new Float64Array(MEMORY_SIZE);

  spend(address: number, clocks: number): void {
    this.#clocks[address] += clocks;
  }

  call(address: number): void {
    this.#calls[address]++;
  }

  report(symbols: Symbols | undefined): ProfiledCode[] {
    const rows = new Map<number, { -readonly [Key in keyof ProfiledCode]: ProfiledCode[Key] }>();
    const functionAt = symbols && functionFinder(symbols);
    for (let at = 0; at < MEMORY_SIZE; at++) {
      if (this.#clocks[at] === 0 && this.#calls[at] === 0) continue;
      const { name, address = at } = functionAt?.(at) ?? {};
      const row = rows.get(address) ?? { name, address, clocks: 0, calls: 0 };
      row.clocks += this.#clocks[at];
      row.calls += this.#calls[at];
      rows.set(address, row);
    }
    return [...rows.values()].sort((a, b) => b.clocks - a.clocks);
  }
}

type Owner = Pick<ProfiledCode, 'name' | 'address'>;

/** Finds the nearest symbol at or below an address that is not a local label. */
function functionFinder(symbols: Symbols): (address: number) => Owner | undefined {
  const ownersOfLabels = new Map<number, Owner>();
  const labelAt = (address: number): Owner | undefined => {
    const found = address < 0 ? undefined : symbols.nameAt(address);
    return found && { name: found.name, address: address - found.offset };
  };
  // NASM lists a local label as `parent.local`, and one from a macro as `..@12.local`.
  const ownerOf = (label: Owner): Owner => {
    let owner = label;
    while (owner.name?.startsWith('..@')) {
      const before = labelAt(owner.address - 1);
      if (before === undefined) return label;
      owner = ownersOfLabels.get(before.address) ?? before;
    }
    const [parent] = (owner.name ?? '').split('.');
    const address = parent === owner.name ? undefined : symbols.addressOf(parent);
    if (address === undefined || address > owner.address) return owner;
    // If two names share an address, use the one that the symbol table prefers.
    const named = labelAt(address);
    const isOwnName = named?.address === address && !named.name?.startsWith(`${parent}.`);
    return isOwnName ? named : { name: parent, address };
  };
  return (address) => {
    const label = labelAt(address);
    if (label === undefined) return undefined;
    const owner = ownersOfLabels.get(label.address) ?? ownerOf(label);
    ownersOfLabels.set(label.address, owner);
    return owner;
  };
}
