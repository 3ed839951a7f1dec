// SCLK and SDATA. Both compute their level when read, and schedule edges only while they have a
// listener. While nothing drives SDATA, a weak bus keeper holds its last level.
//
// The keeper and the receiver must see every other driver of SDATA, so the port always listens to
// it. But the port's own bits are updated lazily, and a stale bit that was strongly driven would
// mask another driver's change. So the port drives its bits weakly, like the keeper, until
// something reads SDATA or listens to it.

import { type Alarm, type Clock, type Level, NEVER, Pin, type Unsubscribe } from '@am186/device';
import { isClockHigh, run, type Shifter } from './shifter.js';

/** The two pins of a shifter. */
export class SerialLines {
  readonly SCLK: Pin;
  readonly SDATA: Pin;

  readonly #clock: Clock;
  readonly #shifter: () => Shifter;
  readonly #edge: Alarm;
  #stopListening: Unsubscribe | undefined;
  #isResubscribing = false;
  /** Whether anything but the port listens to SDATA. */
  #isDataWatched = false;
  /** Whether something has read or listened to SDATA since the port began to drive it. */
  #isDataDrivenStrongly = false;
  #isWireHigh = true;

  constructor(clock: Clock, shifter: () => Shifter, onRewire: () => void) {
    this.#clock = clock;
    this.#shifter = shifter;
    this.#edge = clock.alarm(() => this.update());
    this.SCLK = new Pin({ update: () => this.update(), onRewire });
    this.SDATA = new Pin({
      update: () => {
        this.#isDataDrivenStrongly = true;
        this.update();
      },
      onRewire: () => {
        this.listen();
        onRewire();
      },
    });
  }

  /** Whether a multiplexer has disconnected either pin from its pad. */
  get isCutOff(): boolean {
    return this.SCLK.isCutOff || this.SDATA.isCutOff;
  }

  /** Subscribes to SDATA again. While it is unsubscribed, `isWatched` shows any other listener. */
  listen(): void {
    if (this.#isResubscribing) return;
    this.#isResubscribing = true;
    try {
      this.#stopListening?.();
      this.#isDataWatched = this.SDATA.isWatched;
      this.#stopListening = this.SDATA.onChange((level) => this.#onDataLevel(level));
    } finally {
      this.#isResubscribing = false;
    }
  }

  /** Reads the level of SDATA after a reset or a restore, when a change may have been missed. */
  sampleData(): void {
    this.#onDataLevel(this.SDATA.level);
  }

  /** Advances the shifter to the current time, without updating the pins. */
  catchUp(): void {
    run(this.#shifter(), this.#clock.now, this.#isWireHigh);
  }

  /** Updates both pins to the current time. Listeners may re-enter it at any point. */
  update(): void {
    this.catchUp();
    this.#driveData();
    const shifter = this.#shifter();
    const edgeAt = this.#isDataWatched || this.SCLK.isWatched ? shifter.nextEdgeAt : NEVER;
    this.#edge.set(Math.min(edgeAt, this.#isDataDrivenStrongly ? shifter.releaseAt : NEVER));
    this.SCLK.set(isClockHigh(shifter));
  }

  #driveData(): void {
    const { isDriven, isDataHigh } = this.#shifter();
    this.#isDataDrivenStrongly = isDriven && (this.#isDataDrivenStrongly || this.#isDataWatched);
    if (this.#isDataDrivenStrongly) this.SDATA.set(isDataHigh);
    else this.SDATA.drive(isDataHigh ? 'weak-high' : 'weak-low');
  }

  #onDataLevel(level: Level): void {
    // SCLK's edges up to and including this clock sample the old level.
    this.catchUp();
    this.#isWireHigh = level === 'high' || level === 'pulled-high';
    // If the level is the port's own stale bit, this corrects it, which calls this method again.
    this.#driveData();
    const shifter = this.#shifter();
    if (shifter.isDriven || shifter.isDataHigh === this.#isWireHigh) return;
    shifter.isDataHigh = this.#isWireHigh;
    this.#driveData();
  }
}
