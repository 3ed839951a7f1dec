import { type Alarm, type Clock, NEVER } from '../clock.js';
import { type Drive, Pin } from '../pin.js';

/** What a serial line carries, as a function of the time. */
export interface LineSpec {
  /** As in `PinOptions`. */
  readonly floatsHigh?: boolean;
  /** What the pin puts on its wire at that clock. */
  driveAt(now: number): Drive;
  /** When the drive may next change by itself, or `NEVER`. */
  nextEdge(now: number): number;
  /** Called when a multiplexer connects the pin or cuts it off. */
  onReroute?(): void;
}

/** A pin that computes its level when read, and schedules edges only while it has a listener. */
export class LazyLine {
  /** The line's pin, for the device's `pins`. */
  readonly pin: Pin;
  readonly #clock: Clock;
  readonly #spec: LineSpec;
  readonly #edge: Alarm;
  #wasCutOff = false;

  constructor(clock: Clock, spec: LineSpec) {
    const update = () => this.update();
    this.pin = new Pin({ floatsHigh: spec.floatsHigh, update, onRewire: () => this.#onRewire() });
    this.#clock = clock;
    this.#spec = spec;
    this.#edge = clock.alarm(update);
  }

  /** Call it whenever what the line carries has changed. */
  update(): void {
    const { now } = this.#clock;
    this.#edge.set(this.pin.isWatched ? this.#spec.nextEdge(now) : NEVER);
    // This comes last, because a listener may change the line again.
    this.pin.drive(this.#spec.driveAt(now));
  }

  #onRewire(): void {
    if (this.pin.isCutOff === this.#wasCutOff) return;
    this.#wasCutOff = this.pin.isCutOff;
    this.#spec.onReroute?.();
  }
}
