/** A request that the machine cannot meet, such as an unknown name or an image that fits nowhere. */
export class MachineError extends Error {
  override readonly name = 'MachineError';
}

/** Finds the first entry of that name, ignoring letter case. */
export function named<Item>(name: string, entries: readonly [string, Item][]): Item | undefined {
  return entries.find(([known]) => known.toLowerCase() === String(name).toLowerCase())?.[1];
}

/** As `named`, but an unknown name throws an error that lists the known ones. */
export function lookUp<Item>(kind: string, name: string, items: Iterable<[string, Item]>): Item {
  const entries = [...items];
  const found = named(name, entries);
  if (found !== undefined) return found;
  const known = entries.map(([other]) => other).join(', ');
  throw new MachineError(`there is no ${kind} named "${name}"; choose from ${known}`);
}

export function byName<Item extends { name: string }>(items: readonly Item[]): [string, Item][] {
  return items.map((item) => [item.name, item]);
}
