// The translator is a just-in-time compiler from x86 to WebAssembly. This file is its policy: it
// profiles the interpreter, decides what to translate and when, and handles each exit from
// translated code. It never reads host time, so its decisions are the same in every run.
//
// Profiling works by sampling. The interpreter counts down a hot counter at each branch target, and
// calls `run` when one expires. That is one sample of a block entry. Entries with enough samples
// are translated together into a region (region-writer.ts), which the code cache then holds
// (cache.ts).
import { type Clock, MEMORY_SIZE, type PageTable } from '@am186/device';
import { fetchClocksOf, type TranslatorMemory } from '@am186/device/internal';
import { HOT_COUNTERS, hotCounterIndex, Slot } from '../model/slots.js';
import { PREFETCHED_AFTER_JUMP } from '../model/timing.js';
import { CodeCache } from './cache.js';
import { type Host, Linker } from './linker.js';
import { findMainRam } from './main-ram.js';
import { readInstruction } from './read-instruction.js';
import { writeRegion } from './region-writer.js';
import {
  type BlockEntry,
  DESCRIPTORS,
  Exit,
  entryIndex,
  entryKey,
  entryTag,
  FIRST_SIDE_EXIT,
  prefetchedOf,
  regionOf,
  STANDARD_LAYOUT,
  TRANSLATOR_SLOT_COUNT,
} from './tables.js';

/** How many times the interpreter passes a block entry between two samples of it. */
const PASSES_PER_SAMPLE = 64;
/** An instruction on the slow path costs so much that it counts as this many passes of its block. */
const PASSES_PER_SLOW_PATH = 16;
/** The samples that a block entry needs to start a new region. */
const HOT_SAMPLES = 16;
/**
 * The same for an entry that is not busy, or that lies within translated code, as most places do to
 * which an interrupt returns. Such an entry saves only a few interpreted instructions at each pass.
 */
const RARE_HOT_SAMPLES = 128;
/** The samples that a block entry needs to be added to a region that another entry starts. */
const ROOT_SAMPLES = 4;
/** The same for an entry within translated code. */
const COVERED_ROOT_SAMPLES = 64;
/** The same, if the region's own code leads to it. The first pass of an entry is always a sample. */
const WARM_SAMPLES = 2;

/** Larger regions run a little faster, but the host needs far more memory to optimize them. */
const REGION_INSTRUCTIONS = 640;
/** Code that is already translated is copied into a region until that has this many instructions. */
const FILL_INSTRUCTIONS = 160;
/** An entry that is passed less often than this can afford to leave its region, and gets no copies. */
const BUSY_CLOCKS_PER_PASS = 3000;
const EAGER_REGION_INSTRUCTIONS = 40;
/** The most warm block entries that are offered to a new region. */
const MAX_WARM_ROOTS = 200;
/** The order in which blocks are added to a region, highest first. */
const Priority = { excluded: 0, translated: 1, sampled: 3, hot: 4 } as const;
/**
 * After this many main-RAM guard misses for each of its instructions, a region is dropped so that it
 * is translated again. The misses have then cost about as much as that will.
 */
const GUARD_MISSES_PER_INSTRUCTION = 50;
/** The sampled entries, and the guard-miss addresses, are cleared when there are this many. */
const MAX_REMEMBERED = 20_000;

/**
 * The compile threshold, in samples, limits the share of time that goes on translating. After each
 * region, the next must wait for a number of samples that grows with the region's size. The first
 * region has a threshold of its own, so that short runs never load the host's compiler.
 */
const FIRST_THRESHOLD = 300;
const THRESHOLD_PER_INSTRUCTION = 1;
const THRESHOLD_PER_REGION = 50;
/**
 * Back-off for self-modifying code. Each region that no longer matches memory multiplies the
 * threshold by this step, and `BACK_OFF_DECAY_SAMPLES` samples without such a region divide it
 * again. At the maximum, code that keeps changing is translated so seldom that it runs at about the
 * interpreter's speed.
 */
const BACK_OFF_STEP = 4;
const MAX_BACK_OFF = 1024;
const BACK_OFF_DECAY_SAMPLES = 200_000;

/**
 * A process's first instructions take the slow path, so that a very short run compiles no
 * WebAssembly. The count is per process, as the host's compiled code is, and affects only speed.
 */
let warmUpInstructionsLeft = 20_000;

/** How often a block entry has been sampled since a time. */
interface Samples {
  readonly entry: BlockEntry;
  count: number;
  since: number;
}

export class Translator {
  /**
   * The processor's state. It lies in the WebAssembly memory, where translated code can reach it.
   */
  readonly slots: Int32Array;
  readonly #pages: PageTable;
  readonly #clock: Clock;
  readonly #translatorMemory: TranslatorMemory;
  readonly #isEager: boolean;
  /** How often each block entry has been sampled, by `entryKey`. */
  readonly #samples = new Map<number, Samples>();
  /** The addresses of instructions that have failed the main-RAM guard. */
  readonly #guardMissAddresses = new Set<number>();
  /** The functions through which translated code reaches devices. Set it before the first run. */
  host: Host | undefined;
  #linker: Linker | undefined;
  #cache: CodeCache | undefined;
  /**
   * Samples taken, less the thresholds of all regions so far. Translation waits while it is
   * negative.
   */
  #samplesOverThreshold = -FIRST_THRESHOLD;
  #backOff = 1;
  /** The hot counter of the last untranslated address that `run` was called at after a jump. */
  #lastCounter = HOT_COUNTERS;
  #isRefused = false;
  /** The regions are dropped before the next one runs, and not at once, since one may be running. */
  #hasTracingChanged = false;
  #samplesSinceCodeChanged = 0;

  /** With `isEager`, all code is translated the first time it runs, whatever that costs. */
  constructor(
    pages: PageTable,
    clock: Clock,
    translatorMemory: TranslatorMemory,
    isEager: boolean,
  ) {
    this.#clock = clock;
    this.slots = new Int32Array(translatorMemory.memory.buffer, 0, TRANSLATOR_SLOT_COUNT);
    this.slots[Slot.marksOffset] = translatorMemory.offset;
    this.#pages = pages;
    this.#translatorMemory = translatorMemory;
    this.#isEager = isEager;
  }

  /** How many x86 instructions the code cache holds. */
  get instructions(): number {
    return this.#cache?.instructions ?? 0;
  }

  /**
   * Runs translated code from CS:IP, if there is any. Returns true if the next instruction must
   * take the interpreter's slow path.
   *
   * `isBranchTarget` says that execution arrived here by a jump or after a slow-path instruction.
   * Only such addresses are profiled.
   */
  run(isBranchTarget: boolean): boolean {
    const { slots } = this;
    if (this.#hasTracingChanged) this.#dropAllRegions();
    for (;;) {
      const cs = slots[Slot.CS];
      const ip = slots[Slot.IP];
      const prefetched = slots[Slot.prefetched];
      const index = entryIndex(cs, ip, prefetched);
      const packed = slots[index + 1];
      const counter = HOT_COUNTERS + hotCounterIndex(cs + ip);
      if (
        packed === 0 ||
        slots[index] !== entryTag(cs, ip) ||
        prefetchedOf(packed) !== prefetched
      ) {
        if (isBranchTarget && prefetched === PREFETCHED_AFTER_JUMP) this.#lastCounter = counter;
        const isDue = this.#isEager || (isBranchTarget && --slots[counter] < 0);
        if (isDue && this.#sample({ cs, ip, prefetched })) continue;
        return false;
      }
      // Keep the counter expired, so that the interpreter stops here and enters translated code.
      slots[counter] = 0;
      let exit = (this.#linker as Linker).dispatch(0);
      if (exit >= FIRST_SIDE_EXIT) exit = (this.#cache as CodeCache).finishSideExit(exit);
      if (exit === Exit.guardMiss) this.#noteGuardMiss();
      if (slots[Slot.repeating] !== 0) return true;
      // After a guard miss, an eager translator has dropped the region, and translates it again.
      if (exit === Exit.slowPath || (exit === Exit.guardMiss && !this.#isEager)) return true;
      if (exit === Exit.budgetLow) return false;
      if (exit === Exit.stale) this.#revalidate();
      isBranchTarget = true;
    }
  }

  /**
   * Runs the interpreter's fast path as WebAssembly, which counts jumps. Returns
   * 1 if it stopped at a hot branch target and else 0, or undefined if the host refuses it.
   */
  interpret(): number | undefined {
    if (this.#linker === undefined) {
      if (warmUpInstructionsLeft-- > 0) return 0;
      this.#ensureCache();
    }
    return this.#linker?.interpret(0);
  }

  /** Enters an interrupt handler in WebAssembly. Returns false if that needs the slow path. */
  enterHandler(type: number): boolean {
    return this.#linker?.enterHandler(type) === 1;
  }

  /**
   * Called for each instruction on the slow path. Gives the WebAssembly fast path the descriptor of
   * its first two bytes, and makes its block hotter.
   */
  noteSlowPath(bytes: number, descriptor: number): void {
    const { slots } = this;
    slots[DESCRIPTORS + bytes] = descriptor;
    // Not before the first region has run, so that start-up code is left alone.
    if (slots[Slot.region] === 0) return;
    slots[this.#lastCounter] = Math.max(0, slots[this.#lastCounter] - PASSES_PER_SLOW_PATH);
  }

  /** The index of the branch trace's buffer, in the memory of the slots. It follows the marks. */
  get branchBuffer(): number {
    return (2 * this.#translatorMemory.offset) / Int32Array.BYTES_PER_ELEMENT;
  }

  /** Called when `Slot.tracedBranches` has changed. The descriptors and every region depend on it. */
  noteTracingChange(): void {
    this.slots.fill(0, DESCRIPTORS, TRANSLATOR_SLOT_COUNT);
    this.#hasTracingChanged = true;
    this.invalidateAll();
  }

  /** Marks every region as stale, because any byte of memory may have changed. */
  invalidateAll(): void {
    this.#cache?.invalidateAll();
  }

  noteStore(offset: number, length: number): void {
    this.#cache?.noteStore(offset, length);
  }

  syncPageTable(): void {
    this.#cache?.syncPageTable();
  }

  #dropAllRegions(): void {
    this.#hasTracingChanged = false;
    this.#cache?.clear();
  }

  /** Remembers the instruction at CS:IP, so that its next translation uses the page table. */
  #noteGuardMiss(): void {
    const { slots } = this;
    if (this.#guardMissAddresses.size >= MAX_REMEMBERED) this.#guardMissAddresses.clear();
    this.#guardMissAddresses.add((slots[Slot.CS] + slots[Slot.IP]) % MEMORY_SIZE);
    this.#cache?.noteGuardMiss(
      slots[Slot.region],
      this.#isEager ? 0 : GUARD_MISSES_PER_INSTRUCTION,
    );
  }

  /** Compares the stale region at CS:IP with memory, and backs off if its code has changed. */
  #revalidate(): void {
    const { slots } = this;
    const packed = slots[entryIndex(slots[Slot.CS], slots[Slot.IP], slots[Slot.prefetched]) + 1];
    if (this.#cache?.revalidate(regionOf(packed))) return;
    this.#backOff = Math.min(BACK_OFF_STEP * this.#backOff, MAX_BACK_OFF);
    this.#samplesOverThreshold =
      Math.min(this.#samplesOverThreshold, 0) - THRESHOLD_PER_REGION * this.#backOff;
    this.#samplesSinceCodeChanged = 0;
  }

  /**
   * Samples a block entry that the entry table does not hold, and translates it if it is hot.
   * Returns true if the table now holds it.
   */
  #sample(entry: BlockEntry): boolean {
    if (this.#cache?.publish(entry)) return true;
    this.slots[HOT_COUNTERS + hotCounterIndex(entry.cs + entry.ip)] = this.#isEager
      ? 0
      : PASSES_PER_SAMPLE;
    if (this.#isRefused) return false;
    if (this.#samples.size >= MAX_REMEMBERED) this.#samples.clear();
    const key = entryKey(entry);
    const { now } = this.#clock;
    const samples = this.#samples.get(key) ?? { entry, count: 0, since: now };
    this.#samples.set(key, samples);
    samples.count++;
    this.#samplesOverThreshold++;
    if (++this.#samplesSinceCodeChanged % BACK_OFF_DECAY_SAMPLES === 0)
      this.#backOff = Math.ceil(this.#backOff / BACK_OFF_STEP);
    if (!this.#isEager && (samples.count < HOT_SAMPLES || this.#samplesOverThreshold < 0))
      return false;
    const isBusy = now - samples.since < samples.count * PASSES_PER_SAMPLE * BUSY_CLOCKS_PER_PASS;
    const isRare = !isBusy || this.#cache?.covers(entry);
    if (!this.#isEager && isRare && samples.count < RARE_HOT_SAMPLES) return false;
    this.#translate(entry, isBusy);
    samples.count = 1;
    samples.since = now;
    return this.#cache?.has(entry) ?? false;
  }

  #translate(entry: BlockEntry, mayDuplicate: boolean): void {
    // This is 0 if the page is not directly mapped.
    const fetchClocks = fetchClocksOf(this.#pages.read[((entry.cs + entry.ip) % MEMORY_SIZE) >> 8]);
    const isNarrow = this.slots[Slot.narrow] !== 0;
    if (
      fetchClocks === 0 ||
      !readInstruction(this.#pages, isNarrow, fetchClocks, entry.cs, entry.ip)
    )
      return;
    const cache = this.#ensureCache();
    if (cache === undefined) return;

    // The hot entry comes first, then other sampled code. Code that is already translated only
    // fills the room that is left, so that loops and calls stay within one region.
    const priority = (other: BlockEntry) => {
      if (other === entry) return Priority.hot;
      if (cache.has(other)) return mayDuplicate ? Priority.translated : Priority.excluded;
      const count = this.#samples.get(entryKey(other))?.count ?? 0;
      return count >= (this.#isEager ? 1 : WARM_SAMPLES) ? Priority.sampled : Priority.excluded;
    };
    const others = [...this.#samples.values()].filter(
      ({ count, entry: other }) =>
        count >= (cache.covers(other) ? COVERED_ROOT_SAMPLES : ROOT_SAMPLES) && !cache.has(other),
    );
    const warm = this.#isEager
      ? []
      : others
          .sort((a, b) => a.count - b.count)
          .slice(-MAX_WARM_ROOTS)
          .map((samples) => samples.entry);
    const number = cache.allocateNumber();
    const stackTop = (this.slots[Slot.SS] + ((this.slots[Slot.SP] - 1) & 0xffff)) % MEMORY_SIZE;
    // A budget of 1 lets only one instruction start, so a longer region would fail its budget
    // check.
    const isSingleStep = this.#isEager && this.slots[Slot.budget] === 1;
    const written = writeRegion(
      {
        number,
        pages: this.#pages,
        isNarrow,
        fetchClocks,
        slowestCycle: cache.slowestCycle,
        maxInstructions: this.#isEager
          ? isSingleStep
            ? 1
            : EAGER_REGION_INSTRUCTIONS
          : REGION_INSTRUCTIONS,
        mainRam: findMainRam(this.#pages, stackTop),
        writesThrough: cache.writesThrough,
        tracedBranches: this.slots[Slot.tracedBranches],
        guardMissAddresses: this.#guardMissAddresses,
        priority,
        leastPriority: (size) =>
          size < FILL_INSTRUCTIONS ? Priority.translated : Priority.sampled,
      },
      [...warm, entry],
    );
    this.#samplesOverThreshold -=
      this.#backOff *
      (THRESHOLD_PER_REGION + THRESHOLD_PER_INSTRUCTION * written.instructions.length);
    if (written.entries.length > 0) cache.add(number, written);
  }

  /** Creates the linker and the cache on first use, unless the host forbids compiling WebAssembly. */
  #ensureCache(): CodeCache | undefined {
    if (this.#cache !== undefined || this.#isRefused) return this.#cache;
    const { memory, offset } = this.#translatorMemory;
    const layout = { ...STANDARD_LAYOUT, byteMark: offset, wordMark: offset };
    try {
      this.#linker = new Linker(this.#translatorMemory, layout, this.host as Host);
    } catch {
      this.#isRefused = true;
      return undefined;
    }
    // One `Mark` byte for each byte of the pool.
    const marks = new Uint8Array(memory.buffer, offset, offset);
    this.#cache = new CodeCache(this.slots, marks, this.#pages, this.#linker);
    return this.#cache;
  }
}
