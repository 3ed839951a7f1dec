import type { Instrument } from '@am186/debug';
import type { Unsubscribe } from '@am186/device';
import { Led } from '@am186/parts';
import type { Machine } from '@am186/system';
import type { Frame } from '../protocol.js';

interface Light {
  readonly led: Led;
  isLit: boolean;
  /** The time of the last change or sample. `lit` is the seconds lit since the last sample. */
  since: number;
  lit: number;
}

/** Measures the duty cycle of the board's LEDs, so that one that flickers fast is shown dim. */
export class Lights implements Instrument {
  readonly #machine: Machine;
  readonly #lights: readonly Light[];
  /** Undefined while detached. */
  #sampledAt: number | undefined;

  constructor(machine: Machine) {
    this.#machine = machine;
    const leds = machine.devices.filter((device) => device instanceof Led);
    this.#lights = leds.map((led) => ({ led, isLit: false, since: 0, lit: 0 }));
  }

  attach(): Unsubscribe {
    this.#begin();
    const stops = this.#lights.map((light) =>
      light.led.onChange((isLit) => this.#note(light, isLit)),
    );
    return () => {
      for (const stop of stops) stop();
      this.#sampledAt = undefined;
    };
  }

  /** Each LED's brightness. While running, it is the fraction of time lit since the last sample. */
  sample(isRunning: boolean): Frame['leds'] {
    const elapsed = isRunning ? this.#machine.seconds - (this.#sampledAt ?? Infinity) : 0;
    const seen = this.#lights.map((light) => {
      const { name, isLit } = light.led;
      this.#note(light, isLit);
      return { name, brightness: elapsed > 0 ? light.lit / elapsed : Number(isLit) };
    });
    if (this.#sampledAt !== undefined) this.#begin();
    return seen;
  }

  #begin(): void {
    const since = this.#machine.seconds;
    this.#sampledAt = since;
    for (const light of this.#lights)
      Object.assign(light, { isLit: light.led.isLit, since, lit: 0 });
  }

  #note(light: Light, isLit: boolean): void {
    const { seconds } = this.#machine;
    if (light.isLit) light.lit += seconds - light.since;
    light.isLit = isLit;
    light.since = seconds;
  }
}
