// Sorts the symbols into the functions, labels and variables that GDB needs. GDB identifies a frame
// by the start of its function, so a label inside a function must not count as one, and a static
// function that the map leaves out must.
import { hexDigits, MEMORY_SIZE, physicalAddress, SEGMENT_SIZE } from '@am186/device';
import type { LineTable, SymbolEntry, Symbols } from '@am186/images';
import type { Debugger } from '../../debugger/debugger.js';
import { type CodeMap, mapCode } from './code-map.js';

const RESET_VECTOR = 0xffff0;
/** A function with no size ends where this many bytes in a row are not known to be code. */
const MAX_GAP = 256;
/** A function with no size reaches to the next, if that is this near. */
const MAX_FILLED = 4096;
/** A longer distance to the next symbol is as likely to span static data or strings as an array. */
const SCALAR_SIZES = [1, 2, 4];
const INT_SIZE = 2;
const IRET = 0xcf;

/** PUSH BP and MOV BP,SP in both encodings, perhaps after INC BP; or ENTER. In hexadecimal. */
const FRAME_SETUP = /^(?:45)?55(?:8BEC|89E5)|^C8....00/;
/** Other first instructions of a compiler's prologue: saving registers, or checking the stack. */
const OTHER_PROLOGUE = /^(?:(?:66)?5[567]|60|5053|(?:33C0|B8....)(?:E8|9A))/;
const ASSEMBLY_FILE = /\.(?:asm|s|inc|a86|nasm|mac|lst)$/i;

/** A name for a range of physical addresses. */
export interface NamedRange {
  readonly name: string;
  readonly address: number;
  readonly size: number;
}

interface OutlineFunction extends NamedRange {
  /** Where its prologue ends, if its source lines show that. */
  readonly body?: number;
}

/** The firmware as GDB is to see it. */
export interface Outline {
  /** Lowest address first. No two overlap. */
  readonly functions: readonly OutlineFunction[];
  /** Every other name for code. */
  readonly labels: readonly NamedRange[];
  readonly variables: readonly NamedRange[];
  readonly lines: LineTable | undefined;
}

/** `library` is code that has no symbols, and is to be shown as one function. */
export function outlineFirmware(
  target: Debugger,
  symbols: Symbols | undefined,
  library?: NamedRange,
): Outline {
  const entries = entriesOf(symbols);
  const lines = symbols?.lines;
  const addresses = [...new Set(entries.map(({ address }) => address))].sort((a, b) => a - b);
  const following = new Map(addresses.map((address, n) => [address, addresses[n + 1] ?? Infinity]));
  const room = (address: number) => (following.get(address) ?? Infinity) - address;

  const code = mapCode(target.machine, new Set(addresses));
  for (const { address, length } of lines?.ranges ?? []) {
    code.isCode.fill(1, address, address + length);
  }
  const isData = dataTest(entries, code);
  const data = entries.filter(isData);
  const named = entries.filter((entry) => !isData(entry) && !entry.isAbsolute);

  const starts = functionStarts(named, lines, code, [
    ...target.calledAddresses,
    ...launched(target),
  ]);
  for (const { address } of data) if (!code.isCode[address]) starts.delete(address);
  if (library !== undefined) {
    for (const address of starts.keys()) if (holds(library, address)) starts.delete(address);
    starts.set(library.address, { ...library, isAbsolute: false });
  }
  const sorted = [...starts].sort(([a], [b]) => a - b);
  const functions = sorted.map(([address, entry], n): OutlineFunction => {
    const next = sorted[n + 1]?.[0] ?? MEMORY_SIZE;
    const ceiling =
      address < RESET_VECTOR && address !== library?.address ? RESET_VECTOR : MEMORY_SIZE;
    const limit = Math.min(next, ceiling, address + SEGMENT_SIZE) - address;
    const isFilled = next < ceiling && limit <= MAX_FILLED;
    const toNextSymbol = room(address) <= limit ? room(address) : 1;
    const guess = () => (isFilled ? limit : Math.max(toNextSymbol, extent(code, address, limit)));
    const size = Math.min(limit, entry?.size || guess());
    const name = entry?.name ?? `sub_${hexDigits(address, 5)}`;
    return { name, address, size, body: bodyOf(address, size, lines, code) };
  });

  const cName = cNames(entries, symbols);
  const withCName = <Item extends NamedRange>(item: Item) => ({ ...item, name: cName(item.name) });
  const variables = data.map(({ name, address, size }) => {
    const guess = SCALAR_SIZES.includes(room(address)) ? room(address) : INT_SIZE;
    return { name, address, size: Math.min(size || guess, MEMORY_SIZE - address) };
  });
  // Code that was not reached may have been taken for data, so `break` must find those names too.
  const labels = [
    ...named,
    ...data.filter(({ isVariable, isAbsolute }) => !isVariable && !isAbsolute),
  ]
    .map(({ name, address }) => ({ name, address, size: 1 }))
    .flatMap(withAlias)
    .filter(({ name, address }) => name !== cName(starts.get(address)?.name ?? ''));
  function withAlias(item: NamedRange): NamedRange[] {
    return cName(item.name) === item.name ? [item] : [withCName(item), item];
  }
  return {
    functions: functions.map(withCName),
    labels,
    variables: variables.flatMap(withAlias),
    lines,
  };
}

/** Whether an address lies in a range. */
export function holds({ address, size }: NamedRange, inner: number): boolean {
  return inner >= address && inner < address + size;
}

/**
 * The entry of the program that a monitor is about to start with IRET. GDB's `step` would not stop
 * there unless it is in a function.
 */
function launched(target: Debugger): number[] {
  const { bus, cpu } = target.machine;
  const peek = (cs: number, ip: number) =>
    bus.peekByte('memory', physicalAddress({ cs, ip: ip & 0xffff }));
  const { cs, ip, ss, sp } = cpu.regs;
  if (peek(cs, ip) !== IRET || target.callStack().length > 1) return [];
  const word = (offset: number) => peek(ss, sp + offset) | (peek(ss, sp + offset + 1) << 8);
  return [physicalAddress({ cs: word(2), ip: word(0) })];
}

/** Each name and address once. Users' own `Symbols` may have no `entries`. */
function entriesOf(symbols: Symbols | undefined): SymbolEntry[] {
  const all =
    symbols?.entries ??
    symbols?.names.map((name) => ({
      name,
      address: symbols.addressOf(name) ?? -1,
      isAbsolute: false,
    })) ??
    [];
  const byKey = new Map<string, SymbolEntry>();
  for (const entry of all) {
    const key = `${entry.address} ${entry.name}`;
    if (entry.address >= 0 && entry.address < MEMORY_SIZE && !byKey.has(key)) byKey.set(key, entry);
  }
  return [...byKey.values()];
}

/** An absolute symbol counts as data, since assembly programs place variables with EQU. */
function dataTest(entries: readonly SymbolEntry[], code: CodeMap): (entry: SymbolEntry) => boolean {
  const marksOnlyVariables =
    entries.some(({ isVariable }) => isVariable) && !entries.some(({ isFunction }) => isFunction);
  return ({ address, isVariable, isFunction, isAbsolute }) => {
    if (isVariable || isAbsolute) return true;
    if (isFunction || code.isCode[address] || FRAME_SETUP.test(hexAt(code, address))) return false;
    return !marksOnlyVariables;
  };
}

/** The symbol that names each function, by its address. */
function functionStarts(
  named: readonly SymbolEntry[],
  lines: LineTable | undefined,
  code: CodeMap,
  called: readonly number[],
): Map<number, SymbolEntry | undefined> {
  const starts = new Map<number, SymbolEntry | undefined>();
  const { isCode, memory } = code;
  const isSetUp = (address: number) => FRAME_SETUP.test(hexAt(code, address));
  const followsReturn = (address: number) =>
    [0xc3, 0xcb, IRET].includes(memory[address - 1]) || [0xc2, 0xca].includes(memory[address - 3]);
  const isInSized = new Uint8Array(MEMORY_SIZE);
  for (const { address, size = 0, isFunction } of named) {
    if (isFunction) isInSized.fill(1, address + 1, address + Math.min(size, SEGMENT_SIZE));
  }
  const add = (address: number) => isInSized[address] || starts.set(address, undefined);

  for (const address of [...code.entries, ...called]) add(address);
  for (const { address } of lines?.ranges ?? []) {
    if (isSetUp(address) && (followsReturn(address) || !isCode[address - 1])) add(address);
  }
  for (const { name, address, isFunction } of named) {
    // NASM spells a local label `parent.label`.
    const standsAlone = !isCode[address - 1] || followsReturn(address) || isSetUp(address);
    if (isFunction) starts.set(address, undefined);
    else if (standsAlone && !name.includes('.')) add(address);
  }
  for (const entry of [...named.filter(({ isFunction }) => isFunction), ...named]) {
    if (starts.has(entry.address)) starts.set(entry.address, starts.get(entry.address) ?? entry);
  }
  return starts;
}

/** The distance to the end of the code that begins at an address. */
function extent({ isCode }: CodeMap, address: number, limit: number): number {
  let size = 0;
  for (let offset = 0; offset < Math.min(limit, size + MAX_GAP); offset++) {
    if (isCode[address + offset]) size = offset + 1;
  }
  return size;
}

/** A compiler gives a function's prologue a line of its own, if there is a prologue. */
function bodyOf(address: number, size: number, lines: LineTable | undefined, code: CodeMap) {
  const first = lines?.rangeAt(address);
  if (first?.address !== address || ASSEMBLY_FILE.test(first.file.name)) return undefined;
  const start = hexAt(code, address);
  if (!FRAME_SETUP.test(start) && !OTHER_PROLOGUE.test(start)) return undefined;
  const body = address + first.length;
  return first.length < size && lines?.rangeAt(body) ? body : undefined;
}

function hexAt({ memory }: CodeMap, address: number): string {
  return Array.from(memory.subarray(address, address + 4), (byte) => hexDigits(byte, 2)).join('');
}

/**
 * Gives the name that the source uses for a compiler's `_name` or `name_`, unless another symbol has
 * that name. From a map that is all in capitals, it gives lower case.
 */
function cNames(entries: readonly SymbolEntry[], symbols: Symbols | undefined) {
  const names = new Set(entries.map(({ name }) => name));
  const isInCapitals = entries.every(({ name }) => name === name.toUpperCase());
  // A compiler that leaves `main` as it is decorates no name.
  const isDecorated = !names.has('main');
  return (name: string): string => {
    if (!names.has(name)) return name;
    const bare = /^_([a-z]\w*)$|^([a-z]\w*)_$/i.exec(name)?.slice(1).join('') ?? name;
    const isFree = isDecorated && !names.has(bare) && symbols?.addressOf(bare) !== undefined;
    const chosen = isFree ? bare : name;
    return isInCapitals ? chosen.toLowerCase() : chosen;
  };
}
