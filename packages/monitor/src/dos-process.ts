// Lays a program out as DOS does: its environment, its PSP and itself, then free memory.
import { SEGMENT_SIZE } from '@am186/device';
import type { Program } from '@am186/images';
import { MachineError } from '@am186/system';
import { BIOS_DATA_SIZE, biosData } from './bios-data.js';
import type { Launch } from './launch-record.js';
import { ascii, FIRST_FREE, PARAGRAPH, paragraphsFor, words } from './layout.js';
import { patchLibraries } from './patches.js';

// Both Node and browsers have it, but the language's own types do not.
declare const TextEncoder: new () => { encode(text: string): Uint8Array };

const PSP_SIZE = 256;
const PSP_PARAGRAPHS = PSP_SIZE / PARAGRAPH;
const MAX_TAIL = 126;
const MAX_CPM_SIZE = 0xfef0;
const HANDLES = 20;
/** The minimum and the preferred stack, for a program that leaves the stack to the loader. */
const LEAST_STACK = 256 / PARAGRAPH;
const USUAL_STACK = 4096 / PARAGRAPH;

/** What to put in RAM, and how to start it. */
export interface Plan {
  readonly pieces: readonly (readonly [address: number, bytes: ArrayLike<number>])[];
  readonly launch: Launch | undefined;
}

/** The arena's header for a block from the paragraph after `at` up to `end`. */
export function blockHeader(
  at: number,
  end: number,
  { owner, isLast }: { owner: number; isLast: boolean },
): [number, number[]] {
  const header = [...ascii(isLast ? 'Z' : 'M'), ...words(owner, end - at - 1)];
  return [at * PARAGRAPH, [...header, ...new Array(PARAGRAPH - header.length).fill(0)]];
}

type ProcessPlan = Plan & { loadSegment: number };

/** Plans the memory of a DOS process. `top` is the first paragraph above the program's RAM. */
export function planProcess(
  program: Program,
  top: number,
  name: string,
  args: string,
): ProcessPlan {
  try {
    const plan = planArena(program, (FIRST_FREE + BIOS_DATA_SIZE) / PARAGRAPH, top, name, args);
    return { ...plan, pieces: [[FIRST_FREE, biosData(top * PARAGRAPH)], ...plan.pieces] };
  } catch (error) {
    if (!(error instanceof MachineError)) throw error;
    // A program may fit only without the BIOS data area.
    return planArena(program, FIRST_FREE / PARAGRAPH, top, name, args);
  }
}

function planArena(
  program: Program,
  arena: number,
  top: number,
  name: string,
  args: string,
): ProcessPlan {
  const environment = environmentFor(name);
  const psp = arena + 1 + paragraphsFor(environment.length) + 1;
  const loadSegment = psp + PSP_PARAGRAPHS;
  const { end, ss, sp, isCom } = placeProgram(program, loadSegment, top, name);

  const pieces: Plan['pieces'][number][] = [
    blockHeader(arena, psp - 1, { owner: psp, isLast: false }),
    [(arena + 1) * PARAGRAPH, environment],
    blockHeader(psp - 1, end, { owner: psp, isLast: end === top }),
    [psp * PARAGRAPH, prefixFor(psp, end, arena + 1, tailFor(args, name))],
    [loadSegment * PARAGRAPH, relocate(program, loadSegment)],
  ];
  if (end < top) pieces.push(blockHeader(end, top, { owner: 0, isLast: true }));
  // A near RET then reaches the INT 20h at the start of the PSP.
  if (isCom) pieces.push([ss * PARAGRAPH + sp, words(0)]);

  const { ip } = program.entry;
  const cs = loadSegment + program.entry.cs;
  // DOS leaves these values in the registers, and some small programs depend on them.
  const leftOver = { cx: 0xff, dx: psp, si: ip, di: sp, bp: 0x91c };
  const launch = { psp, arena, cs, ip, ss, sp, ds: psp, es: psp, ...leftOver };
  return { pieces, launch, loadSegment };
}

/** Where the program's block ends, and its stack. */
function placeProgram(program: Program, loadSegment: number, top: number, name: string) {
  const { entry, stack } = program;
  const size = Math.max(program.minParagraphs, paragraphsFor(program.bytes.length));
  const isCom = stack === undefined && entry.cs === SEGMENT_SIZE - PSP_PARAGRAPHS;
  const needed = isCom ? Math.max(size, paragraphsFor(program.bytes.length) + LEAST_STACK) : size;
  const least = needed + (stack === undefined && !isCom ? LEAST_STACK : 0);
  const room = top - loadSegment;
  if (least > room) {
    throw new MachineError(
      `${name}: the program is too large: it needs ${least * PARAGRAPH} bytes of RAM, and the board has ${Math.max(0, room) * PARAGRAPH} free`,
    );
  }
  if (isCom) {
    const ss = loadSegment - PSP_PARAGRAPHS;
    return { end: top, ss, sp: Math.min(SEGMENT_SIZE, (top - ss) * PARAGRAPH) - 2, isCom };
  }
  const endFor = (wanted: number) =>
    loadSegment + Math.min(room, Math.max(wanted, program.maxParagraphs));
  if (stack === undefined) {
    const depth = Math.min(USUAL_STACK, room - size);
    return { end: endFor(size + depth), ss: loadSegment + size, sp: depth * PARAGRAPH, isCom };
  }
  const ss = (loadSegment + stack.ss) % SEGMENT_SIZE;
  if (ss + paragraphsFor(stack.sp || SEGMENT_SIZE) > top) {
    throw new MachineError(`${name}: the program is too large: its stack lies above the free RAM`);
  }
  return { end: endFor(size), ss, sp: stack.sp, isCom };
}

function relocate({ bytes, relocations }: Program, loadSegment: number): Uint8Array {
  const moved = Uint8Array.from(bytes);
  patchLibraries(moved);
  const view = new DataView(moved.buffer);
  for (const at of relocations) view.setUint16(at, view.getUint16(at, true) + loadSegment, true);
  return moved;
}

/** The variables, then a count of one, and the program's name. */
function environmentFor(name: string): number[] {
  const file = name.replace(/^.*[\\/]/, '').replace(/[^ -~]/g, '_');
  return [...ascii('PATH=\0\0'), ...words(1), ...ascii(`${file.toUpperCase()}\0`)];
}

function tailFor(args: string, name: string): number[] {
  // UTF-8, as the console has it.
  const tail = [...new TextEncoder().encode(args === '' ? '' : ` ${args}`)];
  if (tail.length <= MAX_TAIL) return tail;
  throw new MachineError(
    `${name}: the arguments take ${tail.length - 1} bytes, and DOS has room for ${MAX_TAIL - 1}`,
  );
}

function prefixFor(psp: number, end: number, environment: number, tail: number[]): Uint8Array {
  const prefix = new Uint8Array(PSP_SIZE);
  const blankFileName = ascii(' '.repeat(11));
  prefix.set([0xcd, 0x20, ...words(end)]); // INT 20h
  // Programs from CP/M size their memory by this word. Their CALL 5 is not served, and hits an INT
  // 3.
  prefix.set([0xcc, ...words(Math.min(MAX_CPM_SIZE, (end - psp) * PARAGRAPH - PSP_SIZE))], 0x05);
  prefix.set(words(psp), 0x16); // its own parent, as a shell is
  prefix.fill(0xff, 0x18, 0x18 + HANDLES).set([1, 1, 1], 0x18);
  prefix.set(words(environment), 0x2c);
  prefix.set(words(HANDLES, 0x18, psp, 0xffff, 0xffff), 0x32);
  prefix.set([0xcd, 0x21, 0xcb], 0x50); // INT 21h, RETF
  prefix.set(blankFileName, 0x5d);
  prefix.set(blankFileName, 0x6d);
  prefix.set([tail.length, ...tail, ...ascii('\r')], 0x80);
  return prefix;
}
