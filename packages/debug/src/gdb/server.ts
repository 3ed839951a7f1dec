// The GDB stub for one connection, in all-stop mode. It follows the "Remote Serial Protocol"
// appendix of GDB's manual. The package's README lists the packets that are left out.
import { hexDigits, MEMORY_SIZE } from '@am186/device';
import type { Symbols } from '@am186/images';
import { MachineError, type RunLimits, type RunResult } from '@am186/system';
import type { Debugger } from '../debugger/debugger.js';
import type { Stop } from '../debugger/stop.js';
import { Breakpoints } from './breakpoints.js';
import { FileCheck } from './file-check.js';
import { frameTable } from './frames.js';
import { hostIoPackets, SYMBOL_FILE_NAME } from './host-io.js';
import { fromHex, Link, PACKET_SIZE, toBytes, toHex } from './link.js';
import { LoadDetector } from './load.js';
import { runMonitorCommand } from './monitor.js';
import { MonitorStops } from './monitor-stops.js';
import type { Motion } from './motion.js';
import { dispatch, MALFORMED, number, OK, type PacketHandlers, UNSUPPORTED } from './packet.js';
import { GDB_REGISTERS, TARGET_DESCRIPTION } from './registers.js';
import { statePackets } from './state-packets.js';
import { type Outcome, Stepping } from './stepping.js';
import { outlineFirmware } from './symbol-file/outline.js';
import { symbolFile } from './symbol-file/symbol-file.js';

/** A program that runs under a monitor in ROM. */
export interface GdbProgram {
  /** The address of the monitor, which ends at FFFFFh. GDB shows it as one function. */
  readonly monitorStart: number;
  /** Loads the program again, for GDB's `load`. */
  reload(): void;
}

/** What a server is connected to. */
export interface GdbServerOptions {
  /** Takes the bytes that go to GDB. */
  write(bytes: Uint8Array): void;
  /** The names and source lines for GDB and for the `monitor` commands. */
  readonly symbols?: Symbols;
  /** Set if the firmware is a program under a monitor. */
  readonly program?: GdbProgram;
}

/** What GDB has asked the machine to do. `detached` and `killed` are final. */
export type GdbState = 'stopped' | 'forwards' | 'backwards' | 'detached' | 'killed';

/** GDB shows it as "Program stopped", and ends whatever command it was running. */
const NO_SIGNAL = 'T00';
const SIGINT = 'T02';
const SIGTRAP = 'T05';
const FEATURES = [
  `PacketSize=${PACKET_SIZE.toString(16)}`,
  ...['qXfer:features:read', 'QStartNoAckMode', 'swbreak', 'hwbreak'].map((name) => `${name}+`),
  ...['ReverseStep', 'ReverseContinue', 'vContSupported', 'qXfer:exec-file:read'].map(
    (name) => `${name}+`,
  ),
].join(';');

const WATCH_REASONS = { write: 'watch', read: 'rwatch', access: 'awatch' };
const RESET_VECTOR = 0xffff0;
const FOREIGN_FILE = `GDB misreads real-mode code with a file of its own. Type: file target:${SYMBOL_FILE_NAME}`;
const REPLACED_FILE =
  "The addresses in GDB's file are not physical, so GDB now reads the emulator's symbols.";

const ANYTHING = /^/;
const NOTHING = /^$/;
const ADDRESS = /^([\da-f]*)$/i;
const SIGNAL_AND_ADDRESS = /^[\da-f]{2}(?:;([\da-f]+))?$/i;

/**
 * A GDB stub with no socket and no loop of its own. Pass it the bytes that GDB sends, and keep
 * calling `run` while its state is `forwards` or `backwards`. In any other state, emulated time
 * does not advance.
 */
export class GdbServer {
  readonly #target: Debugger;
  readonly #symbols: Symbols | undefined;
  readonly #link: Link;
  readonly #handlers: PacketHandlers;
  readonly #program: GdbProgram | undefined;
  readonly #breakpoints: Breakpoints;
  readonly #stops: MonitorStops;
  readonly #stepping: Stepping;
  readonly #load: LoadDetector;
  readonly #fileCheck: FileCheck;
  #state: GdbState = 'stopped';
  #isStepping = false;
  #motion: Motion<Outcome> | undefined;
  /** The PC that GDB reads in place of the real one, until it resumes. */
  #standInPc: number | undefined;
  #symbolFile: Uint8Array | undefined;
  /** The frame table, until a packet comes that may change the machine. */
  #frames: Uint8Array | undefined;
  /** Whether a Ctrl-C came while the machine was stopped, as it is between GDB's own steps. */
  #isInterruptQueued = false;
  #lastStop = SIGTRAP;
  #gdbFeatures: string[] = [];

  /** Creates the server for one connection. It sends nothing until GDB has sent a packet. */
  constructor(target: Debugger, { write, symbols, program }: GdbServerOptions) {
    this.#target = target;
    this.#symbols = symbols;
    this.#program = program;
    this.#breakpoints = new Breakpoints(target);
    this.#stops = new MonitorStops(target);
    this.#stepping = new Stepping(target, this.#breakpoints);
    this.#load = new LoadDetector(target, () => (program ? program.reload() : target.reset()));
    this.#fileCheck = new FileCheck(symbols);
    const frames = () => (this.#frames ??= frameTable(target.machine, target.callStack()));
    this.#handlers = {
      ...statePackets(target, { load: this.#load, frames, standInPc: () => this.#standInPc }),
      ...hostIoPackets(
        () => this.#makeSymbolFile(),
        () => {
          this.#load.noteOpen();
          this.#fileCheck.noteOpen();
        },
      ),
      ...this.#breakpoints.packets,
      ...this.#fileCheck.packets,
      ...this.#runPackets(),
      ...this.#queries(),
    };
    this.#link = new Link({
      write,
      onPacket: (packet) => this.#dispatch(packet),
      onInterrupt: () => this.#interrupt(),
    });
  }

  /** While it is `forwards` or `backwards`, keep calling `run`. */
  get state(): GdbState {
    return this.#state;
  }

  /** Takes bytes from GDB, in pieces of any size. Call it between runs. */
  receive(bytes: Uint8Array): void {
    this.#link.receive(bytes);
  }

  /**
   * Runs the machine as GDB asked, and sends GDB a stop reply at a breakpoint, a watchpoint or the
   * end of a step. If a forward run ends for another reason, such as `limit`, GDB is sent nothing
   * and the reason is returned. Then call `run` again, or `stop`, or `exit`.
   */
  run(limits: RunLimits = {}): RunResult | undefined {
    if (this.#motion === undefined) return undefined;
    this.#stepping.mover.beginSlice(limits);
    const { done, value } = this.#motion.next();
    if (!done) return value;
    this.#reportOutcome(value);
    return undefined;
  }

  /** If GDB is waiting for the machine, prints `reason` there and returns GDB to its prompt. */
  stop(reason: string): void {
    if (!this.#isRunning) return;
    this.#print([reason]);
    // After a SIGTRAP, GDB would go on with a `step` or a `next`.
    this.#report(this.#isStepping ? NO_SIGNAL : SIGTRAP);
  }

  /** Ends the session. If GDB is waiting for the machine, it is sent the exit status. */
  exit(status: number): void {
    this.#report(`W${hexDigits(status & 0xff, 2).toLowerCase()}`);
    this.close();
  }

  /** Removes GDB's breakpoints and watchpoints. Call it when the connection is lost. */
  close(): void {
    this.#endMotion();
    this.#breakpoints.clear();
    this.#stops.delete();
    if (this.#state !== 'killed') this.#state = 'detached';
  }

  get #isRunning(): boolean {
    return this.#state === 'forwards' || this.#state === 'backwards';
  }

  #dispatch(packet: string | undefined): void {
    if (this.#state === 'detached' || this.#state === 'killed') return;
    if (!packet?.startsWith('m')) this.#frames = undefined;
    const reply = packet === undefined ? MALFORMED : dispatch(this.#handlers, packet);
    this.#load.notePacket(packet ?? '');
    if (reply !== undefined) this.#link.send(reply);
  }

  #runPackets(): PacketHandlers {
    const stepping = this.#stepping;
    const forwards = (isStepping: boolean) => (address?: string) => {
      if (address) this.#jump(number(address));
      return this.#resume('forwards', isStepping ? stepping.step() : stepping.run(), isStepping);
    };
    const end = (state: GdbState, reply?: string) => () => {
      this.#state = state;
      this.close();
      return reply;
    };
    return {
      '?': [NOTHING, () => this.#lastStop],
      c: [ADDRESS, forwards(false)],
      s: [ADDRESS, forwards(true)],
      // The chip has no signals to deliver.
      C: [SIGNAL_AND_ADDRESS, forwards(false)],
      S: [SIGNAL_AND_ADDRESS, forwards(true)],
      'vCont?': [NOTHING, () => 'vCont;c;C;s;S;r'],
      // There is only one thread, so the first action applies to it.
      vCont: [
        /^;([cs]|[CS][\da-fA-F]{2}|r([\da-fA-F]+),([\da-fA-F]+))(?:[:;]|$)/,
        (action, start, end) =>
          action.startsWith('r')
            ? this.#resume('forwards', stepping.step([number(start), number(end)]), true)
            : forwards(/^s/i.test(action))(),
      ],
      bc: [NOTHING, () => this.#resume('backwards', stepping.runBack(), false)],
      bs: [NOTHING, () => this.#resume('backwards', stepping.stepBack(), true)],
      D: [/^(?:;[\da-f]+)?$/i, end('detached', OK)],
      k: [NOTHING, end('killed')],
      vKill: [/^;[\da-f]+$/i, end('killed', OK)],
    };
  }

  #queries(): PacketHandlers {
    return {
      qSupported: [
        /^(?::(.*))?$/s,
        (features = '') => {
          this.#gdbFeatures = features.split(';');
          return FEATURES;
        },
      ],
      QStartNoAckMode: [
        NOTHING,
        () => {
          this.#link.acknowledges = false;
          return OK;
        },
      ],
      qXfer: [/^:([^:]*:[^:]*)(.*)$/s, readObject],
      // So that quitting GDB lets the firmware run on.
      qAttached: [ANYTHING, () => '1'],
      // GDB lists the threads each time that it shows a stop to the user.
      qfThreadInfo: [
        NOTHING,
        () => {
          this.#stepping.endCommand();
          return 'm1';
        },
      ],
      qsThreadInfo: [NOTHING, () => 'l'],
      H: [/^[gc](?:-1|[\da-f]+)$/i, () => OK],
      T: [/^[\da-f]+$/i, () => OK],
      qRcmd: [
        /^,((?:[\da-f]{2})*)$/i,
        (digits) => this.#monitor(String.fromCharCode(...fromHex(digits))),
      ],
    };
  }

  #jump(address: number): void {
    if (address >= MEMORY_SIZE) throw new MachineError('an address is up to FFFFFh');
    const counter = GDB_REGISTERS.find(({ name }) => name === 'eip');
    this.#target.change(({ cpu }) => counter?.write?.(cpu.regs, address));
  }

  #makeSymbolFile(): Uint8Array {
    if (this.#symbolFile !== undefined) return this.#symbolFile;
    const address = this.#program?.monitorStart;
    const monitor =
      address === undefined
        ? undefined
        : { name: '<monitor>', address, size: MEMORY_SIZE - address };
    this.#stepping.outline = outlineFirmware(this.#target, this.#symbols, monitor);
    this.#symbolFile = symbolFile(this.#stepping.outline, RESET_VECTOR);
    return this.#symbolFile;
  }

  #resume(direction: GdbState, motion: Motion<Outcome>, isStepping: boolean): undefined {
    this.#endMotion();
    this.#standInPc = undefined;
    this.#state = direction;
    this.#motion = motion;
    this.#isStepping = isStepping;
    const hasForeignFile = this.#fileCheck.noteResume();
    const canReplace = this.#gdbFeatures.includes('exec-events+') && direction === 'forwards';
    if (this.#fileCheck.isMisplaced && canReplace && !isStepping) this.#replaceFile();
    else {
      if (hasForeignFile) this.#print([FOREIGN_FILE]);
      if (this.#isInterruptQueued) this.#interrupt();
    }
  }

  /**
   * Reports an exec. GDB then reads the server's file, finds its breakpoints again by name, and
   * continues. It would turn a step into a `continue` too. It takes its old breakpoints to be gone.
   */
  #replaceFile(): void {
    this.#print([REPLACED_FILE]);
    this.#breakpoints.clear();
    this.#fileCheck.noteReplacement();
    this.#report(`${SIGTRAP}exec:${toHex(toBytes(SYMBOL_FILE_NAME))};`);
    this.#lastStop = SIGTRAP;
  }

  /** Lets an unfinished motion remove its own breakpoint. */
  #endMotion(): void {
    this.#motion?.return({ why: 'stopped' });
    this.#motion = undefined;
  }

  #interrupt(): void {
    this.#isInterruptQueued = !this.#isRunning;
    this.#report(SIGINT);
  }

  #reportOutcome(outcome: Outcome): void {
    if (outcome.why === 'arrived') this.#report(NO_SIGNAL);
    else if (outcome.why === 'stand-in') {
      this.#standInPc = outcome.address;
      this.#reportStop({ why: 'breakpoint', address: outcome.address });
    } else this.#reportStop(outcome);
  }

  #reportStop(stop: Stop): void {
    const lines = this.#stops.explain(stop, this.#symbols);
    if (lines !== undefined) {
      this.#print(lines);
      this.#report(NO_SIGNAL);
    } else if (stop.why === 'watchpoint') {
      const reason = WATCH_REASONS[stop.watchpoint.on ?? 'write'];
      this.#report(`${SIGTRAP}${reason}:${stop.address.toString(16)};`);
    } else if (stop.why === 'breakpoint') {
      const reason = this.#breakpoints.kindAt(stop.address) ?? 'swbreak';
      // Without the reason, GDB takes the stop for an INT 3 and moves the program counter back.
      this.#report(this.#gdbFeatures.includes(`${reason}+`) ? `${SIGTRAP}${reason}:;` : SIGTRAP);
    } else this.#report(stop.why === 'start-of-history' ? `${SIGTRAP}replaylog:begin;` : SIGTRAP);
  }

  #report(stopReply: string): void {
    if (!this.#isRunning) return;
    this.#endMotion();
    this.#frames = undefined;
    this.#state = 'stopped';
    this.#lastStop = stopReply;
    this.#link.send(stopReply);
  }

  #monitor(command: string): string {
    try {
      this.#print(
        runMonitorCommand(command, {
          target: this.#target,
          symbols: this.#symbols,
          stops: this.#stops,
        }),
      );
    } catch (error) {
      if (!(error instanceof MachineError)) throw error;
      // An error reply would add GDB's own "Protocol error" to a plain mistake in typing.
      this.#print([error.message]);
    }
    return OK;
  }

  /** The lines may contain names from users' files, so only printable ASCII is sent. */
  #print(lines: readonly string[]): void {
    for (const line of lines) {
      const text = `${line.replace(/[^ -~]/g, '?').slice(0, PACKET_SIZE / 4)}\n`;
      this.#link.send(`O${toHex(toBytes(text))}`);
    }
  }
}

/** For each object that qXfer reads: the pattern of its annex, and its text. */
const OBJECTS = new Map([
  ['features:read', { annex: /^target\.xml$/, text: TARGET_DESCRIPTION }],
  ['exec-file:read', { annex: /^[\da-f]*$/i, text: SYMBOL_FILE_NAME }],
]);

function readObject(name: string, rest: string): string {
  const object = OBJECTS.get(name);
  if (object === undefined) return UNSUPPORTED;
  const match = /^:([^:]*):([\da-f]+),(0*[1-9a-f][\da-f]*)$/i.exec(rest);
  // GDB's manual specifies E00 for a malformed request or an unknown annex. A length of 0 is
  // malformed, because an `m` reply must contain at least one byte.
  if (match === null || !object.annex.test(match[1])) return 'E00';
  const { text } = object;
  const [offset, length] = match.slice(2).map(number);
  if (offset > text.length) return MALFORMED;
  const hasMore = offset + length < text.length;
  return (hasMore ? 'm' : 'l') + text.slice(offset, offset + length);
}
