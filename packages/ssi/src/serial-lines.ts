// SCLK and SDATA. Both always read the level of the moment, and schedule edges only while watched.
//
// The keeper and the receiver must hear whatever else drives SDATA, so the port always listens to
// it. A bit that was driven and then left to go stale would hide such a change. So until somebody
// looks at SDATA, the port's bits are put on it only as weakly as the keeper's level.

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
  #isRelistening = false;
  /** Whether anything but the port listens to SDATA. */
  #isDataWatched = false;
  /** Whether somebody has looked at SDATA since the port began to drive it. */
  #isDataShown = false;
  #isWireHigh = true;

  constructor(clock: Clock, shifter: () => Shifter, onRewire: () => void) {
    this.#clock = clock;
    this.#shifter = shifter;
    this.#edge = clock.alarm(() => this.update());
    this.SCLK = new Pin({ update: () => this.update(), onRewire });
    this.SDATA = new Pin({
      update: () => {
        this.#isDataShown = true;
        this.update();
      },
      onRewire: () => {
        this.listen();
        onRewire();
      },
    });
  }

  /** Whether a multiplexer keeps either pin from the outside world. */
  get isCutOff(): boolean {
    return this.SCLK.isCutOff || this.SDATA.isCutOff;
  }

  /** Listens to SDATA afresh. The moment of not listening shows whether anything else does. */
  listen(): void {
    if (this.#isRelistening) return;
    this.#isRelistening = true;
    try {
      this.#stopListening?.();
      this.#isDataWatched = this.SDATA.isWatched;
      this.#stopListening = this.SDATA.onChange((level) => this.#hear(level));
    } finally {
      this.#isRelistening = false;
    }
  }

  /** Takes in the level of SDATA after a reset or a restore, when a change may have gone unheard. */
  look(): void {
    this.#hear(this.SDATA.level);
  }

  /** Steps the shifter up to this moment, and leaves the pins alone. */
  catchUp(): void {
    run(this.#shifter(), this.#clock.now, this.#isWireHigh);
  }

  /** Brings both pins up to this moment. Listeners may call back in at any point. */
  update(): void {
    this.catchUp();
    this.#driveData();
    const shifter = this.#shifter();
    const edgeAt = this.#isDataWatched || this.SCLK.isWatched ? shifter.nextEdgeAt : NEVER;
    this.#edge.set(Math.min(edgeAt, this.#isDataShown ? shifter.releaseAt : NEVER));
    this.SCLK.set(isClockHigh(shifter));
  }

  #driveData(): void {
    const { isDriven, isDataHigh } = this.#shifter();
    this.#isDataShown = isDriven && (this.#isDataShown || this.#isDataWatched);
    if (this.#isDataShown) this.SDATA.set(isDataHigh);
    else this.SDATA.drive(isDataHigh ? 'weak-high' : 'weak-low');
  }

  #hear(level: Level): void {
    // Edges up to this clock came before the change.
    this.catchUp();
    this.#isWireHigh = level === 'high' || level === 'pulled-high';
    // If what was heard is the port's own stale level, this corrects it and is heard in turn.
    this.#driveData();
    const shifter = this.#shifter();
    if (shifter.isDriven || shifter.isDataHigh === this.#isWireHigh) return;
    shifter.isDataHigh = this.#isWireHigh;
    this.#driveData();
  }
}
