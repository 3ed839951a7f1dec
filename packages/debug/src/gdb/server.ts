// The GDB stub for one connection, in all-stop mode. It follows the "Remote Serial Protocol"
// appendix of GDB's manual. The package's README lists the packets that are left out.
import { hexDigits, MEMORY_SIZE, physicalAddress, type Unsubscribe } from '@am186/device';
import type { Symbols } from '@am186/images';
import { MachineError, type RunLimits, type RunResult } from '@am186/system';
import type { Debugger } from '../debugger/debugger.js';
import type { Stop } from '../debugger/stop.js';
import { fromHex, Link, PACKET_SIZE, toBytes, toHex } from './link.js';
import { runMonitorCommand } from './monitor.js';
import { dispatch, MALFORMED, number, OK, type PacketHandlers, UNSUPPORTED } from './packet.js';
import { GDB_REGISTERS, TARGET_DESCRIPTION } from './registers.js';
import { statePackets } from './state-packets.js';

/** What a server is connected to. */
export interface GdbServerOptions {
  /** Takes the bytes that go to GDB. */
  write(bytes: Uint8Array): void;
  /** For the `monitor` commands. */
  readonly symbols?: Symbols;
}

/** What GDB has asked the machine to do. `detached` and `killed` are final. */
export type GdbState = 'stopped' | 'forwards' | 'backwards' | 'detached' | 'killed';

const SIGINT = 'T02';
const SIGTRAP = 'T05';
const FEATURES = [
  `PacketSize=${PACKET_SIZE.toString(16)}`,
  ...['qXfer:features:read', 'QStartNoAckMode', 'swbreak', 'hwbreak'].map((name) => `${name}+`),
  ...['ReverseStep', 'ReverseContinue', 'vContSupported'].map((name) => `${name}+`),
].join(';');

/** The types of breakpoint and watchpoint, as numbered in a Z packet. */
const [SOFTWARE, HARDWARE] = [0, 1];
const WATCHES = { 2: 'write', 3: 'read', 4: 'access' } as const;
const WATCH_REASONS = { write: 'watch', read: 'rwatch', access: 'awatch' };
const MAX_POINTS = 1024;

/** The clocks that one call of `run` goes backwards, so that Ctrl-C is handled promptly. */
const CLOCKS_BACK = 2 ** 23;

const ANYTHING = /^/;
const NOTHING = /^$/;
const POINT = /^([\da-f]+),([\da-f]+),([\da-f]+)$/i;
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
  /** The function that removes each breakpoint or watchpoint, keyed by its Z packet's arguments. */
  readonly #points = new Map<string, Unsubscribe>();
  #state: GdbState = 'stopped';
  #isStepping = false;
  /** Whether a Ctrl-C came while the machine was stopped, as it is between GDB's own steps. */
  #isInterruptQueued = false;
  #lastStop = SIGTRAP;
  #gdbFeatures: string[] = [];

  /** Creates the server for one connection. It sends nothing until GDB has sent a packet. */
  constructor(target: Debugger, { write, symbols }: GdbServerOptions) {
    this.#target = target;
    this.#symbols = symbols;
    this.#handlers = { ...statePackets(target), ...this.#runPackets(), ...this.#queries() };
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
    const target = this.#target;
    if (this.#state === 'forwards') {
      return this.#reportStop(this.#isStepping ? target.step(limits) : target.run(limits));
    }
    if (this.#state !== 'backwards') return undefined;
    this.#reportStop(
      this.#isStepping ? target.stepBack() : target.runBack({ clocks: CLOCKS_BACK }),
    );
    return undefined;
  }

  /** If GDB is waiting for the machine, prints `reason` there and returns GDB to its prompt. */
  stop(reason: string): void {
    if (!this.#isRunning) return;
    this.#print([reason]);
    this.#report(SIGTRAP);
  }

  /** Ends the session. If GDB is waiting for the machine, it is sent the exit status. */
  exit(status: number): void {
    this.#report(`W${hexDigits(status & 0xff, 2).toLowerCase()}`);
    this.close();
  }

  /** Removes GDB's breakpoints and watchpoints. Call it when the connection is lost. */
  close(): void {
    for (const remove of this.#points.values()) remove();
    this.#points.clear();
    if (this.#state !== 'killed') this.#state = 'detached';
  }

  get #isRunning(): boolean {
    return this.#state === 'forwards' || this.#state === 'backwards';
  }

  #dispatch(packet: string | undefined): void {
    if (this.#state === 'detached' || this.#state === 'killed') return;
    const reply = packet === undefined ? MALFORMED : dispatch(this.#handlers, packet);
    if (reply !== undefined) this.#link.send(reply);
  }

  #runPackets(): PacketHandlers {
    const forwards = (isStepping: boolean) => (address?: string) => {
      if (address) this.#jump(number(address));
      return this.#resume('forwards', isStepping);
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
      'vCont?': [NOTHING, () => 'vCont;c;C;s;S'],
      // There is only one thread, so the first action applies to it.
      vCont: [
        /^;([cs]|[CS][\da-fA-F]{2})(?:[:;]|$)/,
        (action) => this.#resume('forwards', /^s/i.test(action)),
      ],
      bc: [NOTHING, () => this.#resume('backwards', false)],
      bs: [NOTHING, () => this.#resume('backwards', true)],
      Z: [POINT, (type, at, length) => this.#insert(number(type), number(at), number(length))],
      z: [POINT, (type, at, length) => this.#remove(number(type), number(at), number(length))],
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
      qSymbol: [ANYTHING, () => OK],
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

  #resume(direction: GdbState, isStepping: boolean): undefined {
    this.#state = direction;
    this.#isStepping = isStepping;
    if (this.#isInterruptQueued) this.#interrupt();
    else if (direction === 'forwards' && !isStepping) this.#trapAtCurrentAddress();
  }

  #interrupt(): void {
    this.#isInterruptQueued = !this.#isRunning;
    this.#report(SIGINT);
  }

  /**
   * GDB removes a breakpoint before it steps past it. So a breakpoint that is still set at the
   * current address, as after `jump`, must trap at once.
   */
  #trapAtCurrentAddress(): void {
    const { regs, isHalted } = this.#target.machine.cpu;
    const address = physicalAddress(regs);
    if (isHalted || !(this.#has(SOFTWARE, address) || this.#has(HARDWARE, address))) return;
    this.#reportStop({ why: 'breakpoint', address });
  }

  #has(type: number, address: number): boolean {
    return [...this.#points.keys()].some((key) => key.startsWith(`${type},${address},`));
  }

  #insert(type: number, address: number, length: number): string {
    if (type > 4) return UNSUPPORTED;
    const key = `${type},${address},${length}`;
    if (this.#points.has(key)) return OK;
    // `advance` also sets a breakpoint at a bogus 32-bit return address, and fails if refused.
    if (type === SOFTWARE && address >= MEMORY_SIZE) return OK;
    if (this.#points.size >= MAX_POINTS) throw new MachineError('too many breakpoints');
    const remove =
      type <= HARDWARE
        ? this.#target.addBreakpoint(address)
        : this.#target.addWatchpoint({ address, length, on: WATCHES[type as 2 | 3 | 4] });
    this.#points.set(key, remove);
    return OK;
  }

  #remove(type: number, address: number, length: number): string {
    if (type > 4) return UNSUPPORTED;
    const key = `${type},${address},${length}`;
    this.#points.get(key)?.();
    this.#points.delete(key);
    return OK;
  }

  #reportStop(stop: Stop): RunResult | undefined {
    if (stop.why === 'watchpoint') {
      const reason = WATCH_REASONS[stop.watchpoint.on ?? 'write'];
      this.#report(`${SIGTRAP}${reason}:${stop.address.toString(16)};`);
    } else if (stop.why === 'breakpoint') {
      const reason = this.#has(HARDWARE, stop.address) ? 'hwbreak' : 'swbreak';
      // Without the reason, GDB takes the stop for an INT 3 and moves the program counter back.
      this.#report(this.#gdbFeatures.includes(`${reason}+`) ? `${SIGTRAP}${reason}:;` : SIGTRAP);
    } else if (stop.why === 'start-of-history') this.#report(`${SIGTRAP}replaylog:begin;`);
    else if (stop.why === 'step') this.#report(SIGTRAP);
    else return stop.why;
    return undefined;
  }

  #report(stopReply: string): void {
    if (!this.#isRunning) return;
    this.#state = 'stopped';
    this.#lastStop = stopReply;
    this.#link.send(stopReply);
  }

  #monitor(command: string): string {
    try {
      this.#print(runMonitorCommand(command, this.#target, this.#symbols));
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

function readObject(object: string, rest: string): string {
  if (object !== 'features:read') return UNSUPPORTED;
  const match = /^:target\.xml:([\da-f]+),(0*[1-9a-f][\da-f]*)$/i.exec(rest);
  // GDB's manual specifies E00 for a malformed request or an unknown annex. A length of 0 is
  // malformed, because an `m` reply must contain at least one byte.
  if (match === null) return 'E00';
  const [offset, length] = match.slice(1).map(number);
  if (offset > TARGET_DESCRIPTION.length) return MALFORMED;
  const hasMore = offset + length < TARGET_DESCRIPTION.length;
  return (hasMore ? 'm' : 'l') + TARGET_DESCRIPTION.slice(offset, offset + length);
}
