// A pin is named as on the chip, such as `PIO0`, or as `PART.PIN`, such as `rtc.IRQ`.
import type { Pin } from '@am186/device';
import type { Hardware } from './hardware.js';
import { byName, lookUp } from './machine-error.js';

/** Finds a pin, in any letter case. Throws a MachineError that lists the choices. */
export function findPin(hardware: Hardware, name: string): Pin {
  const dot = String(name).lastIndexOf('.');
  if (dot < 0) return hardware.pin(name);
  const part = lookUp('part', name.slice(0, dot), byName(hardware.parts));
  return lookUp(`pin of ${part.name}`, name.slice(dot + 1), Object.entries(part.pins));
}

/** Every pin under each of its names, the chip's first. */
export function namedPins({ chip, parts }: Hardware): [string, Pin][] {
  const ofParts = parts.flatMap((part) =>
    Object.entries(part.pins).map(([name, pin]): [string, Pin] => [`${part.name}.${name}`, pin]),
  );
  return [...Object.entries(chip.pins), ...ofParts];
}
