// Decides which function an address belongs to.
import type { Symbols } from '@am186/images';
import type { ProfiledCode } from './report.js';

type Owner = Pick<ProfiledCode, 'name' | 'address'>;

/** The function that holds a physical address. */
export type FunctionFinder = (address: number) => Owner | undefined;

/** Finds the nearest symbol at or below an address that is not a local label. */
export function functionFinder(symbols: Symbols): FunctionFinder {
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
