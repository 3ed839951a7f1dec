// A light-emitting diode with its resistor, between ANODE and CATHODE.

import { Device, type DeviceContext, type Level, Pin, type Unsubscribe } from '@am186/device';

/** The two ends of an LED. */
export type LedPins = Readonly<Record<'ANODE' | 'CATHODE', Pin>>;

/** An LED. An end that is left open counts as tied to the rail that would light it. */
export class Led extends Device {
  readonly pins: LedPins = { ANODE: new Pin(), CATHODE: new Pin() };

  constructor(context: DeviceContext) {
    super(context, { name: 'led', version: 1, registers: [], state: {} });
  }

  /** True while one end is driven the right way and the other does not oppose it. */
  get isLit(): boolean {
    return lights(this.pins.ANODE.level, this.pins.CATHODE.level);
  }

  /**
   * Calls `listener` whenever `isLit` changes. With no listener, the LED does not watch its wires.
   */
  onChange(listener: (isLit: boolean) => void): Unsubscribe {
    return Pin.onPairChange(this.pins.ANODE, this.pins.CATHODE, (anodeWas, cathodeWas) => {
      const { isLit } = this;
      if (isLit !== lights(anodeWas, cathodeWas)) listener(isLit);
    });
  }
}

/** One end must be driven: the pull of an input pin gives too little current. */
function lights(anode: Level, cathode: Level): boolean {
  if (anode === 'high') return cathode !== 'high' && cathode !== 'pulled-high';
  return cathode === 'low' && anode !== 'low' && anode !== 'pulled-low';
}
