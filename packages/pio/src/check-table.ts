import { PADS, type PioTable, selectLinesOf } from './pin-table.js';

/** Throws an error that names the pad, unless every row is valid and every pin's name is unique. */
export function checkTable(table: PioTable): void {
  for (const key of Object.keys(table ?? {})) {
    if (PADS.some((pad) => pad === key)) continue;
    throw new RangeError(`The PIO table has a row "${key}"; its rows are PIO0 to PIO31`);
  }
  const names = new Set<string>([...PADS, 'ADEN']);
  const claim = (name: string) => {
    if (names.has(name)) throw new RangeError(`The PIO table gives two pins the name ${name}`);
    names.add(name);
  };
  for (const pad of PADS) {
    if (!table?.[pad]) throw new RangeError(`The PIO table has no row for ${pad}`);
    const { functions, pull, reset } = table[pad];
    checkChoice(`${pad}.pull`, pull, ['up', 'down']);
    checkChoice(`${pad}.reset`, reset, ['input', 'normal', 'normal-if-aden-low']);
    if (!Array.isArray(functions) || !functions.every((entry) => isName(entry?.name))) {
      throw new TypeError(`${pad}.functions must be a list such as [{ name: 'TXD' }]`);
    }
    for (const { name, cutOffLevel, selectedBy } of functions) {
      claim(name);
      if (cutOffLevel !== undefined) {
        checkChoice(`The cutOffLevel of ${name} on ${pad}`, cutOffLevel, ['low', 'high']);
      }
      if (selectedBy !== undefined && !isName(selectedBy)) {
        throw new TypeError(`The selectedBy of ${name} on ${pad} must be the name of a line`);
      }
    }
  }
  for (const line of selectLinesOf(table)) claim(line);
}

function isName(value: unknown): boolean {
  return typeof value === 'string' && value !== '';
}

function checkChoice(what: string, value: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  throw new RangeError(`${what} must be "${choices.join('" or "')}", not "${value}"`);
}
