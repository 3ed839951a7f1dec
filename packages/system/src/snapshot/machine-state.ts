// Gathers a machine's state into a snapshot, and puts one back whole or not at all.
import {
  checkState,
  type DeviceState,
  type DiagnosticLog,
  type PeripheralDevice,
  Pin,
  StateError,
} from '@am186/device';
import type { BoardDefinition } from '../board.js';
import { BOARDS, CHIPS } from '../catalog.js';
import type { ChipDefinition } from '../chip.js';
import type { Hardware } from '../hardware.js';
import { MachineError } from '../machine-error.js';
import { namedPins } from '../pin-names.js';
import type { Probes } from '../probes.js';
import type { Terminal } from '../serial-console.js';
import type { Starter } from '../starter.js';
import { checkSnapshot, FORMAT_VERSION, type Snapshot } from './snapshot.js';

/** Everything in a machine that a snapshot names or holds. */
export interface MachineState {
  readonly chip: ChipDefinition;
  readonly board: BoardDefinition;
  readonly hardware: Hardware;
  readonly terminal: Terminal;
  readonly probes: Probes;
  readonly starter: Starter;
  readonly log: DiagnosticLog;
}

export function saveState(machine: MachineState): Snapshot {
  const { chip, board, hardware, terminal, probes, starter } = machine;
  const { time, processorClock, chipDevices, parts } = hardware;
  return {
    version: FORMAT_VERSION,
    chip: chip.name,
    board: {
      name: board.name,
      ...(board.hardware !== undefined && { hardware: board.hardware }),
      ...(board.files?.length && { files: [...board.files] }),
    },
    boardClock: { now: time.now, hertz: time.hertz },
    processorClock: { ...processorClock.phase },
    units: saveAll(chipDevices),
    parts: saveAll(parts),
    consoleInput: terminal.saveInput(),
    drivenPins: probes.save(),
    isStarted: starter.isStarted,
    ...(starter.record && { startRecord: { cs: starter.record.cs, ip: starter.record.ip } }),
  };
}

function saveAll(devices: readonly PeripheralDevice[]): Record<string, DeviceState> {
  return Object.fromEntries(devices.map((device) => [device.name, device.save()]));
}

/** A machine that `isNew` is thrown away on a failure, and so needs no copy to roll back to. */
export function restoreState(machine: MachineState, snapshot: Snapshot, isNew = false): void {
  checkSnapshot(snapshot);
  checkBelongs(machine, snapshot);
  const before = isNew ? undefined : saveState(machine);
  // While half of the devices are back, what they report is not the firmware's doing.
  const endSilence = machine.log.silence({});
  try {
    Pin.quietly(() => (before ? putOrRollBack(machine, snapshot, before) : put(machine, snapshot)));
  } catch (error) {
    if (!(error instanceof StateError)) throw error;
    throw new MachineError(`the snapshot cannot be restored: ${error.message}`, { cause: error });
  } finally {
    endSilence();
  }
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

function stateOf(device: PeripheralDevice, hardware: Hardware, snapshot: Snapshot): DeviceState {
  const { units, parts } = snapshot;
  return (hardware.parts.includes(device) ? parts : units)[device.name];
}

function checkBelongs({ chip, board, hardware }: MachineState, snapshot: Snapshot): void {
  const foreign = (cause: string) => new MachineError(`the snapshot ${cause}`);
  if (snapshot.chip !== chip.name) {
    throw foreign(`is of the chip "${snapshot.chip}", not "${chip.name}"`);
  }
  const { name, hardware: described } = snapshot.board;
  if (described === undefined && name !== board.name) {
    throw foreign(`is of the board "${name}", not "${board.name}"`);
  }
  if (described !== board.hardware) {
    throw foreign(
      `is of the board "${name}" as it was then, and "${board.name}" differs from that`,
    );
  }
  if (snapshot.boardClock.hertz !== hardware.time.hertz) {
    throw foreign(`is of a board "${board.name}" with another crystal`);
  }

  const checkNames = (kind: string, devices: readonly PeripheralDevice[], states: object) => {
    const names = devices.map(({ name }) => name);
    const missing = names.find((name) => !Object.hasOwn(states, name));
    if (missing !== undefined) throw foreign(`has no state for the ${kind} "${missing}"`);
    const extra = Object.keys(states).find((name) => !names.includes(name));
    if (extra !== undefined) throw foreign(`has a ${kind} "${extra}", which this machine lacks`);
  };
  checkNames('unit', hardware.chipDevices, snapshot.units);
  checkNames('part', hardware.parts, snapshot.parts);
  const pins = new Map(namedPins(hardware));
  const pin = Object.keys(snapshot.drivenPins).find((name) => !pins.has(name));
  if (pin !== undefined) throw foreign(`sets a pin "${pin}", which this machine lacks`);
}

function putOrRollBack(machine: MachineState, snapshot: Snapshot, before: Snapshot): void {
  // A roll-back would lose alarms that belong to no device. So a state that looks wrong goes to its
  // device first, which refuses it with nothing changed, unless it is an older form that it reads.
  const { hardware } = machine;
  const doubtful = hardware.devices.find(
    (device) => !hasShapeOf(stateOf(device, hardware, snapshot), stateOf(device, hardware, before)),
  );
  doubtful?.restore(stateOf(doubtful, hardware, snapshot));
  try {
    put(machine, snapshot);
  } catch (error) {
    put(machine, before);
    throw error;
  }
}

function hasShapeOf(saved: DeviceState, model: DeviceState): boolean {
  try {
    checkState('', saved, model);
    return true;
  } catch {
    return false;
  }
}

function put({ hardware, terminal, probes, starter }: MachineState, snapshot: Snapshot): void {
  terminal.restoreAround(snapshot.consoleInput, () => {
    // Before time moves: a new probe makes lazy outputs catch up, from the state that they have.
    probes.restore(snapshot.drivenPins);
    hardware.time.restart(snapshot.boardClock.now);
    hardware.processorClock.restart(snapshot.processorClock);
    for (const device of hardware.devices) device.restore(stateOf(device, hardware, snapshot));
  });
  starter.forgetLoaded();
  starter.isStarted = snapshot.isStarted;
  starter.record = snapshot.startRecord && { ...snapshot.startRecord };
}
