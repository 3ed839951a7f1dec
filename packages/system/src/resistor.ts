import { Pin } from '@am186/device';

/** The free end of a resistor to one rail. */
export function resistor(level: 'high' | 'low'): Pin {
  const pin = new Pin();
  pin.drive(`pulled-${level}`);
  return pin;
}
