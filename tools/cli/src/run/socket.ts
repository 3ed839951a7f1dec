// --serial tcp:PORT. This is a separate chunk, so that other runs do not load node:net.
import { createServer, type Server, type Socket } from 'node:net';
import { Writable } from 'node:stream';
import { listen } from '../listen.js';
import { isFromWebPage } from '../web-requests.js';
import { poll, type RunControl } from './control.js';
import type { ConsoleInput, Input } from './input.js';

/**
 * More than the HEX file of a whole megabyte. Input is read early, because data still in the
 * kernel's buffers is lost if the client disconnects abruptly.
 */
const READ_AHEAD = 4 * 1024 * 1024;

/** How much of the latest output is kept while no client is connected. */
const BACKLOG = 64 * 1024;

/** Counts the current client, and replaced clients whose input is still being read. */
const MAX_CLIENTS = 16;

/** A client that has finished sending still receives output, until there is none for this long. */
const LINGER_MILLISECONDS = 1000;

/** A replaced client is read until it has sent nothing for this long. */
const RETIRE_MILLISECONDS = 200;

/** The console on a loopback socket. A new client replaces the current one. */
export class SocketConsole implements Input {
  /** Receives the console's output. It waits for a slow client, and never fails. */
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
  /** Completes the pending write to `output`, so that the machine can continue. */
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

  /** Starts listening, and returns the address. */
  listen(port: number): Promise<string> {
    // This throws if the board has no console, which is best reported before a client connects.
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
    // Errors can be ignored: every disconnection also emits `close`, and the run continues.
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
        // A closed connection looks like a half-closed one until a second write fails.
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
