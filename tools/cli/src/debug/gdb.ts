// --gdb PORT: serves GDB over TCP. This is a separate chunk, loaded only with that flag.
import { createServer, type Socket } from 'node:net';
import { type Change, Debugger, GdbServer, type Instrument, type StackFrame } from '@am186/debug';
import type { Unsubscribe } from '@am186/device';
import type { Entry, Symbols } from '@am186/images';
import { exitStatus } from '@am186/monitor';
import type { Machine, RunLimits, RunResult } from '@am186/system';
import { drained } from '../exit.js';
import { listen } from '../listen.js';
import { type Ending, poll, type RunControl } from '../run/control.js';
import type { Driver } from '../run/driver.js';
import { isWebRequest } from '../web-requests.js';
import { bootMonitor, type MonitoredProgram, programForGdb } from './gdb-program.js';

const REASONS: Readonly<Partial<Record<Ending['why'], string>>> = {
  matched: 'The console has printed the --until text.',
  passed: 'The script has done its last step.',
  failed: 'A wait of the script has failed. Its report follows when the run ends.',
  strict: 'A diagnostic has tripped --strict; see "monitor diagnostics".',
  limit: 'The --for limit is reached. To go on from here ends the run.',
  halted: 'The firmware has halted with interrupts off. To go on from here ends the run.',
};

/** The options of a `GdbDriver`. */
export interface GdbDriverOptions {
  readonly entry: Entry | undefined;
  readonly symbols: Symbols | undefined;
  /** Set if the monitor is to start the firmware. */
  readonly underMonitor: MonitoredProgram | undefined;
  note(text: string): void;
}

/** Serves one GDB at a time. An event that would end the run first stops at GDB's prompt. */
export class GdbDriver implements Driver {
  readonly machine: Machine;
  readonly console: Debugger;
  readonly #target: Debugger;
  readonly #control: RunControl;
  readonly #options: GdbDriverOptions;
  #client: { readonly socket: Socket; readonly server: GdbServer } | undefined;
  /** Whether the machine runs while no GDB is connected. */
  #runsDetached = false;
  /** An ending that was deferred because GDB is connected. It takes effect when GDB leaves. */
  #deferredEnding: Ending | undefined;
  /** The clock at which a halt or the limit was last reported to GDB. */
  #reportedAt: number | undefined;
  #hasDroppedWeb = false;
  #hasAccepted = false;

  constructor(machine: Machine, control: RunControl, options: GdbDriverOptions) {
    this.machine = machine;
    this.console = this.#target = new Debugger(machine, { entry: options.entry });
    this.#control = control;
    this.#options = options;
  }

  get isHeld(): boolean {
    return this.#client ? this.#client.server.state === 'stopped' : !this.#runsDetached;
  }

  get isIdle(): boolean {
    const isForwards = this.#client ? this.#client.server.state === 'forwards' : this.#runsDetached;
    return isForwards && !this.#target.isInPast && this.machine.isIdle;
  }

  /** Starts listening, and returns the address. */
  listen(port: number): Promise<string> {
    const server = createServer({ noDelay: true, pauseOnConnect: true }, (socket) => {
      // Errors can be ignored: every disconnection also emits `end` or `close`.
      socket.on('error', () => {});
      // The previous GDB may have just disconnected. Handle that event first.
      void poll().then(() => this.#checkAndAccept(socket));
    });
    return listen(server, port, '--gdb', (error) => this.#control.end({ why: 'error', error }));
  }

  run(limits: RunLimits): RunResult | 'paused' {
    if (this.isHeld) return 'paused';
    const { clocks } = this.machine;
    const result = this.#client ? this.#client.server.run(limits) : this.#target.run(limits).why;
    if (this.machine.clocks !== clocks) this.#reportedAt = undefined;
    const isResult = result === 'matched' || result === 'limit' || result === 'halted';
    return isResult || result === 'idle' ? result : 'paused';
  }

  betweenSlices(): void {}

  conclude(ending: Ending): void {
    const { machine } = this;
    const { why } = ending;
    const isFinal = why === 'halted' || why === 'limit';
    if (!isFinal) this.#deferredEnding ??= ending;
    if (this.#client === undefined || (isFinal && this.#reportedAt === machine.clocks)) {
      this.#control.end(this.#deferredEnding ?? ending);
      return;
    }
    if (isFinal) this.#reportedAt = machine.clocks;
    const status = why === 'halted' ? exitStatus(machine) : undefined;
    const program = status === undefined ? '' : `The program has ended with status ${status}. `;
    this.#client.server.stop(program + REASONS[why]);
  }

  change(change: Change): void {
    this.#target.change(change);
  }

  flushInput(): void {
    // While the debugger is in the past, new input is queued. Any change, even an empty one,
    // discards the recorded future and delivers that input.
    if (this.#target.isInPast) this.#target.change(() => {});
  }

  attach(instrument: Instrument): Unsubscribe {
    return this.#target.attach(instrument);
  }

  explain(symbols: Symbols | undefined): string[] {
    return this.#target.explain({ symbols });
  }

  callStack(): StackFrame[] {
    return this.#target.callStack();
  }

  async finish(status: number): Promise<void> {
    this.#client?.server.exit(status);
    if (this.#client) await drained(this.#client.socket);
  }

  /** Accepts a connection only after its first bytes show that it is not a web request. */
  #checkAndAccept(socket: Socket): void {
    if (socket.destroyed || this.#rejectIfBusy(socket)) return;
    let start = Buffer.alloc(0);
    const onData = (bytes: Buffer) => {
      start = Buffer.concat([start, bytes]);
      const isWeb = isWebRequest(start);
      if (isWeb === undefined) return;
      socket.off('data', onData).pause();
      if (isWeb) {
        if (!this.#hasDroppedWeb) this.#options.note('a web request to the GDB port was dropped');
        this.#hasDroppedWeb = true;
        socket.destroy();
      } else if (!this.#rejectIfBusy(socket)) this.#accept(socket, start);
    };
    socket.on('data', onData).resume();
  }

  #rejectIfBusy(socket: Socket): boolean {
    if (this.#client === undefined) return false;
    this.#options.note('a second GDB was turned away');
    socket.destroy();
    return true;
  }

  #accept(socket: Socket, start: Buffer): void {
    const { symbols, underMonitor } = this.#options;
    if (underMonitor && !this.#hasAccepted) bootMonitor(this.#target);
    this.#hasAccepted = true;
    const server = new GdbServer(this.#target, {
      symbols,
      program: underMonitor && programForGdb(this.#target, underMonitor),
      write(bytes) {
        // Backpressure: a client that never reads its replies must not fill memory.
        if (!socket.write(bytes)) socket.pause();
      },
    });
    this.#client = { socket, server };
    socket.on('drain', () => socket.resume());
    for (const event of ['end', 'close']) socket.on(event, () => this.#leave(server));
    const receive = (bytes: Buffer) => {
      // Ignore packets during shutdown, so that the snapshot shows the machine as the run ended.
      if (this.#control.ending !== undefined) return;
      try {
        server.receive(bytes);
      } catch (error) {
        this.#control.end({ why: 'error', error });
      }
      if (server.state === 'detached' || server.state === 'killed') this.#leave(server);
      this.#control.wake();
    };
    socket.on('data', receive).resume();
    receive(start);
  }

  #leave(server: GdbServer): void {
    if (this.#client?.server !== server) return;
    const { state } = server;
    server.close();
    this.#client.socket.end();
    this.#client = undefined;
    this.#runsDetached = state === 'detached' || state === 'forwards';
    if (this.#deferredEnding !== undefined) this.#control.end(this.#deferredEnding);
    else if (state === 'killed') this.#control.end({ why: 'killed' });
    else if (!this.#runsDetached)
      this.#options.note('GDB has gone without detaching; waiting for another');
    this.#control.wake();
  }
}
