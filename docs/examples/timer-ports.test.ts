import { expect, test } from 'vitest';
import { createTimerPorts } from './timer-ports.js';

test('timer 2 interrupts every 1,000 counts of four clocks', () => {
  const raised: number[] = [];
  const ports = createTimerPorts((type) => raised.push(type));
  ports.writePort(0xff60, 0); // T2CNT
  ports.writePort(0xff62, 1000); // T2CMPA
  ports.writePort(0xff66, 0xe001); // T2CON: EN, INH, INT and CONT

  ports.passClocks(3000);
  expect(ports.readPort(0xff60)).toBe(750);
  expect(ports.clocksToNextEvent()).toBe(1000);
  expect(raised).toEqual([]);

  ports.passClocks(5000);
  expect(raised).toEqual([0x13, 0x13]);
});
