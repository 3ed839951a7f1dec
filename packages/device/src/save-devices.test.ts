import { expect, it } from 'vitest';
import {
  type DeviceState,
  DiagnosticLog,
  DividedClock,
  diagnosticRule,
  Pin,
  restoreDevices,
  type SavedDevices,
  Scheduler,
  StateError,
  saveDevices,
} from './index.js';
import { OneShot } from './one-shot.fixture.js';

const [WIDTH, CTL, GO] = [0, 2, 1];

/** Two one-shots of the same name. The output of the second triggers the first. */
function build(First = OneShot) {
  const root = new Scheduler();
  const clock = new DividedClock(root, 2);
  const log = new DiagnosticLog();
  const devices = [new First({ clock, log }), new OneShot({ clock, log })];
  devices[1].pins.OUT.connect(devices[0].pins.TRIG);
  const save = () => saveDevices(clock, devices);
  const levels = () => devices.map(({ pins }) => pins.OUT.isHigh);
  return { root, clock, log, devices, save, levels };
}

/** At clock 20, the first pulse is over and the second has 30 clocks to go. */
function savedInPulse(): SavedDevices {
  const { clock, devices, save } = build();
  devices[1].write(WIDTH, 50);
  devices[1].write(CTL, GO);
  clock.advanceTo(20);
  clock.setDivisor(4);
  return JSON.parse(JSON.stringify(save()));
}

it('restores the time, the divisor, the levels and the alarms, and triggers nothing', () => {
  const { root, clock, devices, levels } = build();
  restoreDevices(clock, devices, savedInPulse());
  expect([root.now, clock.now, levels()]).toEqual([40, 20, [false, true]]);
  root.advance(30 * 4 - 1);
  expect(levels()).toEqual([false, true]);
  root.advance(1);
  expect(levels()).toEqual([false, false]);
});

it('drops what devices report during the restore, and nothing after it', () => {
  const rule = diagnosticRule({ code: 'half-restored', kind: 'firmware', hint: 'None.' });
  const { clock, devices, log } = build(
    class extends OneShot {
      override restore(state: DeviceState): void {
        super.restore(state);
        this.log.report(rule, 'during');
      }
    },
  );
  restoreDevices(clock, devices, savedInPulse());
  log.report(rule, 'after');
  expect(log.entries.map(({ message }) => message)).toEqual(['after']);
});

it.each<[string, (saved: SavedDevices) => unknown]>([
  ['version undefined', () => undefined],
  ['version 2', (saved) => ({ ...saved, version: 2 })],
  ['no clock can have', (saved) => ({ ...saved, now: 0.5 })],
  ['no clock can have', (saved) => ({ ...saved, phases: [{ ...saved.phases[0], divisor: 0 }] })],
  ['0 divided clocks, not 1', (saved) => ({ ...saved, phases: [] })],
  ['of the devices ["one-shot"], not', (saved) => ({ ...saved, devices: saved.devices.slice(1) })],
  [
    'one-shot: the saved state has version 9',
    (saved) => ({
      ...saved,
      devices: [saved.devices[0], { name: 'one-shot', state: { version: 9 } }],
    }),
  ],
])("refuses a damaged state (%s), and keeps even the host's alarms", (message, damage) => {
  const { root, clock, devices, save } = build();
  root.alarm(() => {}).set(7);
  const before = save();
  const restore = () => restoreDevices(clock, devices, damage(savedInPulse()) as SavedDevices);
  expect(restore).toThrow(StateError);
  expect(restore).toThrow(message);
  expect([save(), root.nextAlarm]).toEqual([before, 7]);
});

it('rolls back the clock, the devices and the host if a device refuses a well-formed state', () => {
  const { clock, devices, save } = build(
    class extends OneShot {
      override restore(state: DeviceState): void {
        if (this.clock.now === 20) throw new StateError('refused');
        super.restore(state);
      }
    },
  );
  const before = save();
  const calls: boolean[][] = [];
  const around = (restore: () => void, isRollback: boolean) => {
    calls.push([isRollback, Pin.isQuiet]);
    restore();
  };
  // Reversed, so that one device has been restored when the other refuses.
  const saved = savedInPulse();
  const reversed = { ...saved, devices: [...saved.devices].reverse() };
  expect(() => restoreDevices(clock, [...devices].reverse(), reversed, { around })).toThrow(
    'refused',
  );
  expect(save()).toEqual(before);
  expect(calls).toEqual([
    [false, true],
    [true, true],
  ]);
  expect(Pin.isQuiet).toBe(false);
});
