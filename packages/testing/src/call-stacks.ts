// Finds a test's call stacks by replaying it, so that a test which passes does not pay for them.
import { CallStackLog, type Change } from '@am186/debug';
import { type Diagnostic, formatDiagnostic, physicalAddress, type Silence } from '@am186/device';
import type { Machine, Snapshot } from '@am186/system';

/** The history starts again after this much input, counting this much for each call. */
const MAX_INPUT_BYTES = 16 * 2 ** 20;
const INPUT_BYTES = 256;
/** Each fork replays its parent's history for itself, so it does not inherit a longer one. */
const MAX_INHERITED_INSTRUCTIONS = 2 ** 26;
/** How much of the stack is compared, to check a replay. */
const COMPARED_BYTES = 512;

/** The call stacks of a machine. One that is not known has no frames. */
export type CallStacks = Pick<CallStackLog, 'now' | 'of'>;

/** A snapshot, and the changes that were made since. */
interface History {
  readonly snapshot: Snapshot;
  /** The processor's count at the snapshot. */
  readonly instructions: number;
  /** The diagnostics from before the snapshot. A replay would raise them at another moment. */
  readonly earlier: ReadonlySet<string>;
  readonly inputs: { readonly clocks: number; readonly change: Change }[];
  bytes: number;
}

/** A copy of the machine that has run some of the history. */
interface Replay {
  readonly machine: Machine;
  readonly stacks: CallStackLog;
  /** How many of the inputs it has had. */
  inputs: number;
}

/** Records a test's changes, and replays them on a copy of the machine when a stack is needed. */
export class ReplayedStacks {
  readonly #machine: Machine;
  readonly #silences: readonly Silence[];
  #history: History | undefined;
  #replay: Replay | undefined;
  #hasDiverged = false;

  constructor(machine: Machine, silences: readonly Silence[] = []) {
    this.#machine = machine;
    this.#silences = silences;
  }

  /** Call it before each run. The first takes the snapshot, so any set-up before it is included. */
  beforeRun(inherited: readonly Diagnostic[] = []): void {
    if (this.#history !== undefined) return;
    const machine = this.#machine;
    const earlier = new Set([...inherited, ...machine.diagnostics].map(formatDiagnostic));
    const { instructions } = machine.cpu;
    this.#history = { snapshot: machine.save(), instructions, earlier, inputs: [], bytes: 0 };
  }

  /** Applies a change that holds `bytes` of data, and records it. */
  change(change: Change, bytes = 0): void {
    change(this.#machine);
    const history = this.#history;
    if (history === undefined) return;
    history.inputs.push({ clocks: this.#machine.clocks, change });
    history.bytes += INPUT_BYTES + bytes;
    if (history.bytes > MAX_INPUT_BYTES) this.restart();
  }

  /** Sends console input, and records it. */
  send(data: string | Uint8Array): void {
    const copy = typeof data === 'object' && data?.length > 0 ? new Uint8Array(data) : data;
    this.change(({ console }) => console.send(copy), data?.length);
  }

  /** Drops the history, after a change that is not recorded. */
  restart(): void {
    this.#history = undefined;
    this.#replay = undefined;
    this.#hasDiverged = false;
  }

  /** Takes over the history of the machine that this one is a fork of. */
  copyFrom(parent: ReplayedStacks): void {
    const history = parent.#history;
    if (history === undefined || parent.#hasDiverged) return;
    if (this.#machine.cpu.instructions - history.instructions > MAX_INHERITED_INSTRUCTIONS) return;
    this.#history = { ...history, inputs: [...history.inputs] };
  }

  /** Undefined if the replay ends in another state, because some change was not recorded. */
  catchUp(): CallStacks | undefined {
    const history = this.#history;
    if (history === undefined) return NOT_KNOWN;
    if (this.#hasDiverged) return undefined;
    const stacks = this.#replayToNow(history);
    this.#hasDiverged = stacks === undefined;
    if (stacks === undefined) return undefined;
    return {
      now: () => stacks.now(),
      of: (one) => (history.earlier.has(formatDiagnostic(one)) ? [] : stacks.of(one)),
    };
  }

  #replayToNow({ snapshot, inputs }: History): CallStacks | undefined {
    try {
      this.#replay ??= this.#startReplay(snapshot);
      const replay = this.#replay;
      if (replay === undefined) return undefined;
      for (const { clocks, change } of inputs.slice(replay.inputs)) {
        runTo(replay.machine, clocks);
        // Fire the alarms that an earlier input made due, as a run of no length may have done.
        replay.machine.cpu.clock.advanceTo(replay.machine.clocks);
        change(replay.machine);
      }
      replay.inputs = inputs.length;
      runTo(replay.machine, this.#machine.clocks);
      return summaryOf(replay.machine) === summaryOf(this.#machine) ? replay.stacks : undefined;
    } catch {
      // A user's own part may fail in a copy. That must not hide the failure being reported.
      return undefined;
    }
  }

  #startReplay(snapshot: Snapshot): Replay | undefined {
    const machine = this.#machine.fork(snapshot);
    // A board that reuses a part in each build would have the replay change the original.
    if (machine.devices.some((device) => this.#machine.devices.includes(device))) return undefined;
    for (const silence of this.#silences) machine.silence(silence);
    return { machine, stacks: new CallStackLog(machine), inputs: 0 };
  }
}

/** The stacks of a machine whose calls are not followed. */
export const NOT_KNOWN: CallStacks = { now: () => [], of: () => [] };

function runTo(machine: Machine, clocks: number): void {
  // The recorded run reached this clock, even if the firmware had halted by then.
  if (machine.clocks < clocks) machine.run({ clocks: clocks - machine.clocks, ignoreHalt: true });
}

/** The state that would differ if a replay had taken another path. */
function summaryOf({ clocks, cpu, bus }: Machine): string {
  const { ax, bx, cx, dx, si, di, bp, sp, cs, ds, es, ss, ip, flags } = cpu.regs;
  const stack = Array.from({ length: Math.min(COMPARED_BYTES, 0x10000 - sp) }, (_, n) =>
    bus.peekByte('memory', physicalAddress({ cs: ss, ip: sp + n })),
  );
  const registers = [ax, bx, cx, dx, si, di, bp, sp, cs, ds, es, ss, ip, flags];
  return [clocks, cpu.instructions, registers, stack].join();
}
