import { Scheduler } from '@am186/device';
import { Timers } from '@am186/timers';

/** The three timers, as an emulator with port handlers and a count of clocks wants them. */
export function createTimerPorts(raiseInterrupt: (type: number) => void) {
  const clock = new Scheduler();
  const timers = new Timers({ clock });
  timers.pins.IRQ0.onRise(() => raiseInterrupt(0x08));
  timers.pins.IRQ1.onRise(() => raiseInterrupt(0x12));
  timers.pins.IRQ2.onRise(() => raiseInterrupt(0x13));

  // A unit's offsets count from the base of the control block, which is FF00h after reset.
  return {
    readPort: (port: number) => timers.read(port - 0xff00),
    writePort: (port: number, value: number) => timers.write(port - 0xff00, value),
    /** Call it after each instruction, or each batch of them. */
    passClocks: (clocks: number) => clock.advance(clocks),
    /** How far a halted processor can skip. */
    clocksToNextEvent: () => clock.nextAlarm - clock.now,
  };
}
