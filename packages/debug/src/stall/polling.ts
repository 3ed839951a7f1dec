// Explains a loop that waits for a port, a register or a variable to change.
import { physicalAddress } from '@am186/device';
import { instructionOf } from '../opcodes.js';
import { decisionAfter, STEPS_TO_DECIDE } from './decision.js';
import { type AddressFormatter, list, nameInterrupt } from './format.js';
import type { Access, LookAhead, Step } from './look-ahead.js';
import { interruptStatusOf } from './sources.js';
import { describeBits, describeDevice, kindAt } from './targets.js';

const MIN_READS = 3;
/** A loop that touches more addresses than this, its stack included, is getting work done. */
const MAX_ADDRESSES = 48;
/**
 * A larger loop still counts as polling if it reads a device once in this many steps, as a print
 * routine does.
 */
const STEPS_PER_READ = 32;
const MAX_READS_FOLLOWED = 64;

/** One instruction's reads of one address. */
interface Site {
  readonly read: Access;
  /** The index of the first read, in the loop's steps. */
  readonly index: number;
  count: number;
}

interface Poll extends Site {
  readonly isDevice: boolean;
  readonly mask: number | undefined;
}

/** `main` is the look-ahead's steps outside handlers, without the lead-in. */
export function explainPolling(
  ahead: LookAhead,
  main: readonly Step[],
  places: AddressFormatter,
): string[] | undefined {
  const polls = findPolls(ahead, main);
  const devices = polls.filter(({ isDevice }) => isDevice);
  const at = ({ index }: Poll) => `at ${places.code(main[index])}`;
  if (devices.length > 0) {
    const [first] = devices;
    const second = devices.find(({ read }) => keyOf(read) !== keyOf(first.read));
    return (second ? [first, second] : [first]).flatMap((poll) => {
      const { name, hints } = describeDevice(ahead.machine, poll.read, poll.mask);
      return [`${poll === first ? '' : 'also '}polling ${name}, ${at(poll)}`, ...hints];
    });
  }
  // A delay loop may read a tick count, a start time and a time-out. Prefer the one that changes.
  const poll = polls.find(({ read }) => writersOf(ahead, read).length > 0) ?? polls.at(0);
  if (poll === undefined) return undefined;
  const { read, mask = 0 } = poll;
  return [
    `polling ${places.variable(read.address)}${describeBits(mask, read.data)}, ${at(poll)}`,
    ...whatCanChange(ahead, main, read),
  ];
}

/** The reads that decide a jump, the most frequent first. */
function findPolls({ machine }: LookAhead, main: readonly Step[]): Poll[] {
  const accesses = main.flatMap((step) => step.accesses);
  const isSmallLoop = new Set(accesses.map(keyOf)).size <= MAX_ADDRESSES;
  const written = accesses.filter(({ isWrite }) => isWrite);
  const counters = isSmallLoop ? countersOf(main) : [];

  return sitesOf(main).flatMap((site) => {
    const { read, index, count } = site;
    const kind = kindAt(machine, read);
    const isDevice = kind === 'device';
    const isWaiting = isDevice
      ? isSmallLoop || count * STEPS_PER_READ >= main.length
      : isSmallLoop && kind === 'ram' && !written.some((write) => overlaps(write, read));
    const decision = isWaiting && decisionAfter(main.slice(index, index + STEPS_TO_DECIDE));
    if (!decision) return [];
    // A variable that is compared with a loop counter is the loop's bound, and is not being polled.
    if (!isDevice && decision.others.some((other) => counters.includes(other))) return [];
    return { ...site, isDevice, mask: decision.mask };
  });
}

function sitesOf(main: readonly Step[]): Site[] {
  const sites = new Map<string, Site>();
  for (const [index, step] of main.entries()) {
    const read = step.accesses.find(({ isWrite }) => !isWrite);
    if (read === undefined || step.interrupt !== undefined) continue;
    const key = `${physicalAddress(step)} ${keyOf(read)}`;
    const site = sites.get(key) ?? { read, index, count: 0 };
    site.count++;
    sites.set(key, site);
  }
  return [...sites.values()]
    .filter(({ count }) => count >= MIN_READS)
    .sort((one, other) => roughly(other.count) - roughly(one.count))
    .slice(0, MAX_READS_FOLLOWED);
}

/**
 * Coarsens a count, so that the point where the look-ahead ends does not reorder a loop's reads.
 */
function roughly(count: number): number {
  return Math.round(Math.log2(count));
}

function countersOf(main: readonly Step[]): string[] {
  const distinct = new Map(main.map((step) => [physicalAddress(step), step]));
  return [...distinct.values()]
    .map(instructionOf)
    .flatMap(({ mnemonic, operands }) => (/^(inc|dec)$/.test(mnemonic) ? operands : []));
}

function writersOf({ steps, dmaWrites }: LookAhead, read: Access): string[] {
  const handlers = steps.flatMap(({ entry, accesses }) =>
    entry && accesses.some((access) => access.isWrite && overlaps(access, read))
      ? `the handler of ${nameInterrupt(entry)}`
      : [],
  );
  return dmaWrites.has(read.address) ? [...handlers, 'DMA'] : handlers;
}

function whatCanChange(ahead: LookAhead, main: readonly Step[], read: Access): string[] {
  const writers = writersOf(ahead, read);
  if (writers.length > 0) return [`it is written by ${list(writers, 'and')}`];
  const none = 'no interrupt can change it';
  if (!main.some((step) => step.allowsInterrupts)) return [`${none}: interrupts are off`];
  const { open, blocks, hints } = interruptStatusOf(ahead.machine);
  if (open.length === 0) return [`${none}: ${blocks.join('; ') || 'every source is masked'}`];
  return [`an interrupt from ${list(open, 'or')} could change it`, ...blocks, ...hints];
}

function keyOf({ space, address }: Access): number {
  return space === 'io' ? ~address : address;
}

function overlaps(one: Access, other: Access): boolean {
  const isApart =
    one.address >= other.address + other.size || other.address >= one.address + one.size;
  return one.space === other.space && !isApart;
}
