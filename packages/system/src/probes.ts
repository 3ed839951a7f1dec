import { type Drive, Pin } from '@am186/device';
import type { Hardware } from './hardware.js';
import { findPin, namedPins } from './pin-names.js';

/** The external drivers that `setPin` attaches to pins. */
export class Probes {
  readonly #hardware: Hardware;
  readonly #byPin = new Map<Pin, { readonly probe: Pin; drive: Drive }>();

  constructor(hardware: Hardware) {
    this.#hardware = hardware;
  }

  set(name: string, drive: Drive): void {
    const pin = findPin(this.#hardware, name);
    let entry = this.#byPin.get(pin);
    if (entry === undefined) {
      entry = { probe: new Pin(), drive: 'floating' };
      entry.probe.connect(pin);
      this.#byPin.set(pin, entry);
    }
    // Stored first, because a listener may set this pin again.
    if (isDrive(drive)) entry.drive = drive;
    entry.probe.drive(drive);
  }

  /** Each pin that is driven or pulled, under the first of its names. */
  save(): Record<string, Drive> {
    const left = new Map(this.#byPin);
    const saved: Record<string, Drive> = {};
    for (const [name, pin] of namedPins(this.#hardware)) {
      const drive = left.get(pin)?.drive ?? 'floating';
      if (drive !== 'floating') saved[name] = drive;
      left.delete(pin);
    }
    return saved;
  }

  restore(saved: Readonly<Record<string, Drive>>): void {
    for (const name of Object.keys(this.save())) this.set(name, 'floating');
    for (const [name, drive] of Object.entries(saved)) this.set(name, drive);
  }
}

const DRIVES: Readonly<Record<Drive, true>> = {
  low: true,
  high: true,
  'pulled-low': true,
  'pulled-high': true,
  'weak-low': true,
  'weak-high': true,
  floating: true,
};

export function isDrive(value: unknown): value is Drive {
  return typeof value === 'string' && Object.hasOwn(DRIVES, value);
}
