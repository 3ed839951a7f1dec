// --serial tcp:PORT. It is a chunk of its own, so that no other run loads node:net for it.
import { createServer, type Server, type Socket } from 'node:net';
import { Writable } from 'node:stream';
import { listen } from '../listen.js';
import { isFromWebPage } from '../web-requests.js';
import { poll, type RunControl } from './control.js';
import type { ConsoleInput, Input } from './input.js';

/**
 * More than the HEX file of a whole megabyte. What is still in the system's buffers is lost if the
 * client hangs up abruptly, so input is taken early.
 */
const READ_AHEAD = 4 * 1024 * 1024;

/** How much of the latest output is kept while no client is there. */
const BACKLOG = 64 * 1024;

/** The one client, and those that it replaced and whose input is still being read. */
const MAX_CLIENTS = 16;

/** A client that has finished sending gets its answers until the line is this quiet. */
const LINGER_MILLISECONDS = 1000;

/** A client that was replaced is read until it is this quiet. */
const RETIRE_MILLISECONDS = 200;

/** The console on a loopback socket. The newest client has it. */
export class SocketConsole implements Input {
  /** Takes the console's bytes. It waits for a slow client, and never fails. */
  readonly output: Writable = new Writable({
    write: (chunk, _encoding, done) => this.#write(chunk, done),
  });

  readonly #server: Server;
  readonly #console: ConsoleInput;
  readonly #control: RunControl;
  /** Oldest first. Only the first is read, so that input stays in order. */
  #senders: Socket[] = [];
  #client: Socket | undefined;
  #hasHadClient = false;
  #received: Buffer[] = [];
  #receivedLength = 0;
  #backlog = Buffer.alloc(0);
  /** Lets the machine go on, if it waits for a write. */
  #release: (() => void) | undefined;

  constructor(console: ConsoleInput, control: RunControl) {
    this.#console = console;
    this.#control = control;
    const options = { allowHalfOpen: true, pauseOnConnect: true, noDelay: true };
    this.#server = createServer(options, (socket) => this.#accept(socket));
    this.#server.maxConnections = MAX_CLIENTS;
  }

  get hasHadClient(): boolean {
    return this.#hasHadClient;
  }

  get hasData(): boolean {
    return this.#receivedLength > 0 || (this.#hasRoom && this.#senders[0]?.isPaused() === true);
  }

  /** Gives the address. */
  listen(port: number): Promise<string> {
    // A board with no console refuses even this, and is better refused before a client comes.
    this.#console.send('');
    const fail = (error: Error) => this.#control.end({ why: 'error', error });
    return listen(this.#server, port, '--serial', fail);
  }

  deliver(): void {
    for (const chunk of this.#received.splice(0)) this.#console.send(chunk);
    this.#receivedLength = 0;
    if (this.#hasRoom) this.#senders[0]?.resume();
  }

  finish(): void {
    this.deliver();
    this.#senders[0]?.pause();
  }

  get #hasRoom(): boolean {
    return this.#console.waiting + this.#receivedLength < READ_AHEAD;
  }

  #accept(socket: Socket): void {
    this.#client?.end().setTimeout(RETIRE_MILLISECONDS);
    this.#client = socket;
    this.#hasHadClient = true;
    this.#senders.push(socket);
    // However a client goes, `close` follows, and the run goes on.
    socket.on('error', () => {});
    let isFirstChunk = true;
    socket.on('data', (chunk: Buffer) => {
      // Other HTTP passes, since the firmware may be a server.
      if (isFirstChunk && isFromWebPage(chunk)) return void socket.destroy();
      isFirstChunk = false;
      this.#received.push(chunk);
      this.#receivedLength += chunk.length;
      if (!this.#hasRoom) socket.pause();
      this.#control.wake();
    });
    socket.on('end', () => socket.setTimeout(LINGER_MILLISECONDS));
    socket.on('timeout', () => {
      const isBusy =
        socket === this.#client
          ? this.#console.waiting + socket.writableLength > 0
          : socket.isPaused() && !socket.readableEnded;
      if (isBusy) socket.setTimeout(RETIRE_MILLISECONDS);
      else socket.destroy();
    });
    socket.on('close', () => {
      this.#senders = this.#senders.filter((other) => other !== socket);
      if (socket === this.#client) this.#client = undefined;
      this.#control.wake();
    });
    this.#sendBacklog();
    this.#release?.();
    this.#control.wake();
  }

  #write(chunk: Buffer, done: () => void): void {
    const release = () => {
      if (this.#release !== release) return;
      this.#release = undefined;
      done();
    };
    this.#release = release;
    // A write that fails closes the socket, so the client's last bytes are read first.
    void poll().then(() => this.#send(chunk, release));
  }

  #send(chunk: Buffer, done?: () => void): void {
    const client = this.#client;
    const settle = (isLost: boolean) => {
      if (isLost) this.#keep(chunk);
      if (isLost && this.#client !== client) this.#sendBacklog();
      done?.();
    };
    if (client === undefined) settle(true);
    else
      client.write(chunk, (error) => {
        // A client that has gone looks like one that only sends no more, until a second write.
        if (error || !client.readableEnded || !client.writable) settle(Boolean(error));
        else client.write('', (error) => settle(Boolean(error)));
      });
  }

  #keep(chunk: Buffer): void {
    this.#backlog = Buffer.concat([this.#backlog, chunk]).subarray(-BACKLOG);
  }

  #sendBacklog(): void {
    const backlog = this.#backlog;
    if (backlog.length === 0 || this.#client === undefined) return;
    this.#backlog = Buffer.alloc(0);
    this.#send(backlog);
  }
}
