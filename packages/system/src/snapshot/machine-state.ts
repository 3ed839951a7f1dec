// Saves a machine's state as a snapshot, and restores one completely or not at all.
import {
  type DeviceState,
  type PeripheralDevice,
  restoreDevices,
  type SavedDevices,
  StateError,
  saveDevices,
} from '@am186/device';
import type { BoardDefinition } from '../board.js';
import { BOARDS, CHIPS } from '../catalog.js';
import type { ChipDefinition } from '../chip.js';
import type { Hardware } from '../hardware.js';
import { MachineError } from '../machine-error.js';
import { namedPins } from '../pin-names.js';
import type { Probes } from '../probes.js';
import type { ConsoleTerminal } from '../serial-console.js';
import type { Starter } from '../starter.js';
import { checkSnapshot, FORMAT_VERSION, type Snapshot } from './snapshot.js';

/** Everything in a machine that a snapshot names or holds. */
export interface MachineState {
  readonly chip: ChipDefinition;
  readonly board: BoardDefinition;
  readonly hardware: Hardware;
  readonly terminal: ConsoleTerminal;
  readonly probes: Probes;
  readonly starter: Starter;
}

export function saveState(machine: MachineState): Snapshot {
  const { chip, board, hardware, terminal, probes, starter } = machine;
  const { time, processorClock, chipDevices, parts } = hardware;
  const { now, phases, devices } = saveDevices(processorClock, [...chipDevices, ...parts]);
  return {
    version: FORMAT_VERSION,
    chip: chip.name,
    board: {
      name: board.name,
      ...(board.hardware !== undefined && { hardware: board.hardware }),
      ...(board.files?.length && { files: [...board.files] }),
    },
    boardClock: { now, hertz: time.hertz },
    processorClock: phases[0],
    units: byName(devices.slice(0, chipDevices.length)),
    parts: byName(devices.slice(chipDevices.length)),
    consoleInput: terminal.saveInput(),
    drivenPins: probes.save(),
    isStarted: starter.isStarted,
    ...(starter.record && { startRecord: { cs: starter.record.cs, ip: starter.record.ip } }),
  };
}

function byName(devices: SavedDevices['devices']): Record<string, DeviceState> {
  return Object.fromEntries(devices.map(({ name, state }) => [name, state]));
}

/** A machine that `isNew` is discarded on a failure, and so needs no copy to roll back to. */
export function restoreState(machine: MachineState, snapshot: Snapshot, isNew = false): void {
  checkSnapshot(snapshot);
  checkBelongs(machine, snapshot);
  const { hardware, terminal, probes, starter } = machine;
  const before = { consoleInput: terminal.saveInput(), drivenPins: probes.save() };
  const around = (restore: () => void, isRollback: boolean) => {
    const { consoleInput, drivenPins } = isRollback ? before : snapshot;
    terminal.restoreAround(consoleInput, () => {
      // Before the clock moves: a new probe makes lazy outputs catch up from their current state.
      probes.restore(drivenPins);
      restore();
    });
  };
  try {
    const saved = savedDevicesOf(snapshot, hardware);
    restoreDevices(hardware.processorClock, hardware.devices, saved, { around, rollback: !isNew });
  } catch (error) {
    if (!(error instanceof StateError)) throw error;
    throw new MachineError(`the snapshot cannot be restored: ${error.message}`, { cause: error });
  }
  starter.forgetLoaded();
  starter.isStarted = snapshot.isStarted;
  starter.record = snapshot.startRecord && { ...snapshot.startRecord };
}

/** The built-in chip or board that a snapshot names. */
export function builtInFor(snapshot: Snapshot, kind: 'chip' | 'board'): string {
  checkSnapshot(snapshot);
  if (kind === 'board' && snapshot.board.hardware !== undefined) {
    throw new MachineError(
      `the snapshot is of the board file "${snapshot.board.name}"; pass boardOfSnapshot(snapshot), from @am186/system/board-file, to Machine.restore as \`board\``,
    );
  }
  const [name, known] = kind === 'chip' ? [snapshot.chip, CHIPS] : [snapshot.board.name, BOARDS];
  if (known.some((definition) => definition.name === name)) return name;
  throw new MachineError(
    `the snapshot is of the ${kind} "${name}", which is not built in; pass its definition to Machine.restore as \`${kind}\``,
  );
}

/** A snapshot keeps parts and units apart, because a part may have the name of a unit. */
function savedDevicesOf(snapshot: Snapshot, hardware: Hardware): SavedDevices {
  const { boardClock, processorClock, units, parts } = snapshot;
  const devices = hardware.devices.map((device) => ({
    name: device.name,
    state: (hardware.parts.includes(device) ? parts : units)[device.name],
  }));
  return { version: 1, now: boardClock.now, phases: [processorClock], devices };
}

function checkBelongs({ chip, board, hardware }: MachineState, snapshot: Snapshot): void {
  const mismatch = (cause: string) => new MachineError(`the snapshot ${cause}`);
  if (snapshot.chip !== chip.name) {
    throw mismatch(`is of the chip "${snapshot.chip}", not "${chip.name}"`);
  }
  const { name, hardware: described } = snapshot.board;
  if (described === undefined && name !== board.name) {
    throw mismatch(`is of the board "${name}", not "${board.name}"`);
  }
  if (described !== board.hardware) {
    throw mismatch(
      `is of the board "${name}" as it was then, and "${board.name}" differs from that`,
    );
  }
  if (snapshot.boardClock.hertz !== hardware.time.hertz) {
    throw mismatch(`is of a board "${board.name}" with another crystal`);
  }

  const checkNames = (kind: string, devices: readonly PeripheralDevice[], states: object) => {
    const names = devices.map(({ name }) => name);
    const missing = names.find((name) => !Object.hasOwn(states, name));
    if (missing !== undefined) throw mismatch(`has no state for the ${kind} "${missing}"`);
    const extra = Object.keys(states).find((name) => !names.includes(name));
    if (extra !== undefined) throw mismatch(`has a ${kind} "${extra}", which this machine lacks`);
  };
  checkNames('unit', hardware.chipDevices, snapshot.units);
  checkNames('part', hardware.parts, snapshot.parts);
  const pins = new Map(namedPins(hardware));
  const pin = Object.keys(snapshot.drivenPins).find((name) => !pins.has(name));
  if (pin !== undefined) throw mismatch(`sets a pin "${pin}", which this machine lacks`);
}
