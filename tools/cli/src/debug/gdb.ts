// --gdb PORT. It is a chunk of its own, which no other run loads.
import { createServer, type Socket } from 'node:net';
import { type Change, Debugger, GdbServer, type Instrument } from '@am186/debug';
import type { Unsubscribe } from '@am186/device';
import type { Entry, Symbols } from '@am186/images';
import { exitStatus } from '@am186/monitor';
import type { Machine, RunLimits, RunResult } from '@am186/system';
import { drained } from '../exit.js';
import { listen } from '../listen.js';
import { type Ending, poll, type RunControl } from '../run/control.js';
import type { Driver } from '../run/driver.js';
import { isWebRequest } from '../web-requests.js';

const REASONS: Readonly<Partial<Record<Ending['why'], string>>> = {
  matched: 'The console has printed the --until text.',
  passed: 'The script has done its last step.',
  failed: 'A wait of the script has failed. Its report follows when the run ends.',
  strict: 'A diagnostic has tripped --strict; see "monitor diagnostics".',
  limit: 'The --for limit is reached. To go on from here ends the run.',
  halted: 'The firmware has halted for good. To go on from here ends the run.',
};

/** What GDB's runs are told. */
export interface GdbSetting {
  readonly entry: Entry | undefined;
  readonly symbols: Symbols | undefined;
  note(text: string): void;
}

/** Serves one GDB at a time. What would end the run brings GDB to its prompt first. */
export class GdbDriver implements Driver {
  readonly machine: Machine;
  readonly console: Debugger;
  readonly #target: Debugger;
  readonly #control: RunControl;
  readonly #setting: GdbSetting;
  #client: { readonly socket: Socket; readonly server: GdbServer } | undefined;
  /** Whether the machine runs while no GDB is there. */
  #isFree = false;
  /** What would have ended the run already, and does when GDB leaves. */
  #verdict: Ending | undefined;
  /** The clock of the halt or the limit that GDB was told of last. */
  #toldAt: number | undefined;
  #hasDroppedWeb = false;

  constructor(machine: Machine, control: RunControl, setting: GdbSetting) {
    this.machine = machine;
    this.console = this.#target = new Debugger(machine, { entry: setting.entry });
    this.#control = control;
    this.#setting = setting;
  }

  get isHeld(): boolean {
    return this.#client ? this.#client.server.state === 'stopped' : !this.#isFree;
  }

  get isIdle(): boolean {
    const isForwards = this.#client ? this.#client.server.state === 'forwards' : this.#isFree;
    return isForwards && !this.#target.isInPast && this.machine.isIdle;
  }

  /** Gives the address. */
  listen(port: number): Promise<string> {
    const server = createServer({ noDelay: true, pauseOnConnect: true }, (socket) => {
      // However a client goes, `end` or `close` follows.
      socket.on('error', () => {});
      // The last GDB may have left in the same instant, and must be seen to go first.
      void poll().then(() => this.#screen(socket));
    });
    return listen(server, port, '--gdb', (error) => this.#control.end({ why: 'error', error }));
  }

  run(limits: RunLimits): RunResult | 'paused' {
    if (this.isHeld) return 'paused';
    const { clocks } = this.machine;
    const result = this.#client ? this.#client.server.run(limits) : this.#target.run(limits).why;
    if (this.machine.clocks !== clocks) this.#toldAt = undefined;
    const isResult = result === 'matched' || result === 'limit' || result === 'halted';
    return isResult || result === 'idle' ? result : 'paused';
  }

  rest(): void {}

  conclude(ending: Ending): void {
    const { machine } = this;
    const { why } = ending;
    const isFinal = why === 'halted' || why === 'limit';
    if (!isFinal) this.#verdict ??= ending;
    if (this.#client === undefined || (isFinal && this.#toldAt === machine.clocks)) {
      this.#control.end(this.#verdict ?? ending);
      return;
    }
    if (isFinal) this.#toldAt = machine.clocks;
    const status = why === 'halted' ? exitStatus(machine) : undefined;
    const program = status === undefined ? '' : `The program has ended with status ${status}. `;
    this.#client.server.stop(program + REASONS[why]);
  }

  change(change: Change): void {
    this.#target.change(change);
  }

  settle(): void {
    // Input is held back in the past, and any change makes that the present.
    if (this.#target.isInPast) this.#target.change(() => {});
  }

  attach(instrument: Instrument): Unsubscribe {
    return this.#target.attach(instrument);
  }

  explain(symbols: Symbols | undefined): string[] {
    return this.#target.explain({ symbols });
  }

  async finish(status: number): Promise<void> {
    this.#client?.server.exit(status);
    if (this.#client) await drained(this.#client.socket);
  }

  /** A connection becomes the client only once it has spoken, so that a browser's changes nothing. */
  #screen(socket: Socket): void {
    if (socket.destroyed || this.#turnsAway(socket)) return;
    let start = Buffer.alloc(0);
    const onData = (bytes: Buffer) => {
      start = Buffer.concat([start, bytes]);
      const isWeb = isWebRequest(start);
      if (isWeb === undefined) return;
      socket.off('data', onData).pause();
      if (isWeb) {
        if (!this.#hasDroppedWeb) this.#setting.note('a web request to the GDB port was dropped');
        this.#hasDroppedWeb = true;
        socket.destroy();
      } else if (!this.#turnsAway(socket)) this.#accept(socket, start);
    };
    socket.on('data', onData).resume();
  }

  #turnsAway(socket: Socket): boolean {
    if (this.#client === undefined) return false;
    this.#setting.note('a second GDB was turned away');
    socket.destroy();
    return true;
  }

  #accept(socket: Socket, start: Buffer): void {
    const server = new GdbServer(this.#target, {
      symbols: this.#setting.symbols,
      write(bytes) {
        // A client that asks and never reads must not fill memory.
        if (!socket.write(bytes)) socket.pause();
      },
    });
    this.#client = { socket, server };
    socket.on('drain', () => socket.resume());
    for (const event of ['end', 'close']) socket.on(event, () => this.#leave(server));
    const receive = (bytes: Buffer) => {
      // The run may be winding down, and its snapshot must be of the machine as it ended.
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
    this.#isFree = state === 'detached' || state === 'forwards';
    if (this.#verdict !== undefined) this.#control.end(this.#verdict);
    else if (state === 'killed') this.#control.end({ why: 'killed' });
    else if (!this.#isFree)
      this.#setting.note('GDB has gone without detaching; waiting for another');
    this.#control.wake();
  }
}
