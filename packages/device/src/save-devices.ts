// Saves and restores a clock together with the devices that run on it.
//
// Calling `restore` on connected devices one by one is not enough. Each call drives the device's
// outputs, and a device that is already restored would take such a change for a new edge.
import { describeValue, hasMethod } from './checks.js';
import type { Clock } from './clock.js';
import { type ClockPhase, DividedClock } from './divided-clock.js';
import type { PeripheralDevice } from './peripheral-device.js';
import { checkPin, Pin } from './pin.js';
import { whileRestoring } from './restore-flag.js';
import { Scheduler } from './scheduler.js';
import { checkShape, checkState, type DeviceState, StateError } from './state.js';

/** What `saveDevices` returns. It is plain data, like a device's state. */
export interface SavedDevices {
  /** The version of this layout. Each device's state has a version of its own. */
  readonly version: 1;
  /** The time of the root clock. */
  readonly now: number;
  /** The phase of each DividedClock, from the one nearest the root to the one that was passed. */
  readonly phases: readonly ClockPhase[];
  /** In the order in which the devices were passed. */
  readonly devices: readonly { readonly name: string; readonly state: DeviceState }[];
}

/** The options of `restoreDevices`. */
export interface RestoreDevicesOptions {
  /**
   * For state that the host keeps itself, such as the levels that it drives on pins. It must call
   * `restore`, and pin listeners are off while it runs. If a device refuses its state, it is called
   * again with `isRollback` true, and should then put back the host's earlier state.
   */
  readonly around?: (restore: () => void, isRollback: boolean) => void;
  /** False skips the copy that a rollback needs, for devices that are discarded on failure. Default: true. */
  readonly rollback?: boolean;
}

interface ClockChain {
  readonly root: Scheduler;
  /** Each is divided from the one before it. */
  readonly divided: readonly DividedClock[];
}

/**
 * Saves the time and the state of each device. `clock` is a Scheduler, or a DividedClock, which is
 * saved with the clocks that it is divided from.
 */
export function saveDevices(clock: Clock, devices: readonly PeripheralDevice[]): SavedDevices {
  const { root, divided } = chainOf(clock);
  checkDevices(devices);
  return {
    version: 1,
    now: root.now,
    phases: divided.map(({ phase }) => ({ ...phase })),
    devices: devices.map((device) => ({ name: device.name, state: device.save() })),
  };
}

/**
 * Restores what `saveDevices` saved from the same list of devices, or from a list built the same way.
 * No pin listener is called and no DiagnosticLog takes a report meanwhile. Alarms that belong to no
 * device in the list are cancelled. If any part of `saved` is refused, it throws a StateError and
 * the clock and the devices keep their earlier state.
 */
export function restoreDevices(
  clock: Clock,
  devices: readonly PeripheralDevice[],
  saved: SavedDevices,
  options: RestoreDevicesOptions = {},
): void {
  const { around = (restore) => restore(), rollback = true } = options;
  const chain = chainOf(clock);
  checkDevices(devices);
  checkClocks(saved, chain);
  checkNames(saved, devices);
  const before = rollback ? saveDevices(clock, devices) : undefined;

  const restoreAll = () => {
    if (before !== undefined) tryMismatchFirst(devices, saved, before);
    try {
      around(() => apply(chain, devices, saved), false);
    } catch (error) {
      if (before !== undefined) around(() => apply(chain, devices, before), true);
      throw error;
    }
  };
  whileRestoring(() => Pin.quietly(restoreAll));
}

function apply(chain: ClockChain, devices: readonly PeripheralDevice[], saved: SavedDevices): void {
  chain.root.restart(saved.now);
  for (const [index, clock] of chain.divided.entries()) clock.restart(saved.phases[index]);
  for (const [index, device] of devices.entries()) device.restore(saved.devices[index].state);
}

/**
 * A rollback cannot bring back alarms that belong to no device. So a state with an unexpected shape
 * is given to its device before the clock is touched. The device either throws with nothing changed,
 * or accepts the state as an older version that it can read.
 */
function tryMismatchFirst(
  devices: readonly PeripheralDevice[],
  saved: SavedDevices,
  current: SavedDevices,
): void {
  const index = saved.devices.findIndex(
    ({ state }, i) => !hasShapeOf(state, current.devices[i].state),
  );
  if (index >= 0) devices[index].restore(saved.devices[index].state);
}

function hasShapeOf(state: DeviceState, model: DeviceState): boolean {
  try {
    checkState('', state, model);
    return true;
  } catch {
    return false;
  }
}

function chainOf(clock: Clock): ClockChain {
  if (clock instanceof Scheduler) return { root: clock, divided: [] };
  if (!(clock instanceof DividedClock)) {
    throw new TypeError(
      `The clock must be a Scheduler or a DividedClock from this copy of @am186/device, not ${describeValue(clock)}`,
    );
  }
  const { root, divided } = chainOf(clock.source);
  return { root, divided: [...divided, clock] };
}

function checkDevices(devices: readonly PeripheralDevice[]): void {
  if (!Array.isArray(devices) || !devices.every((device) => hasMethod(device, 'restore'))) {
    throw new TypeError('The devices must be an array of PeripheralDevices');
  }
  // `Pin.quietly` has no effect on the pins of another copy of this package.
  for (const { pins } of devices) {
    for (const pin of Object.values(pins)) checkPin('saveDevices or restoreDevices', pin);
  }
}

function checkClocks(saved: SavedDevices, { divided }: ClockChain): void {
  const phase = { divisor: 1, time: 0, sourceTime: 0 };
  checkState('saved', saved, { version: 1, now: 0, phases: [phase] });
  if (saved.phases.length !== divided.length) {
    throw new StateError(
      `the saved state has ${saved.phases.length} divided clocks, not ${divided.length}`,
    );
  }
  // A divisor is at least 1, and a time at least 0.
  const counts = saved.phases.flatMap(({ divisor, time, sourceTime }) => [
    divisor - 1,
    time,
    sourceTime,
  ]);
  if (![saved.now, ...counts].every((count) => Number.isSafeInteger(count) && count >= 0)) {
    throw new StateError('the saved state has a time or a divisor that no clock can have');
  }
}

function checkNames(saved: SavedDevices, devices: readonly PeripheralDevice[]): void {
  checkShape('saved.devices', saved.devices, [{ name: '' }]);
  const [found, wanted] = [saved.devices, devices].map((list) =>
    JSON.stringify(list.map(({ name }) => name)),
  );
  if (found !== wanted) {
    throw new StateError(`the saved state is of the devices ${found}, not ${wanted}`);
  }
}
