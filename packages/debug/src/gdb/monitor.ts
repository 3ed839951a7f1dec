// GDB's `monitor` commands. They inspect and drive the chip and the board.
import { type Drive, hex, physicalAddress } from '@am186/device';
import { ImageError, parseAddress, type Symbols } from '@am186/images';
import { type Machine, MachineError } from '@am186/system';
import type { Debugger } from '../debugger/debugger.js';
import { describeDiagnostic, groupDiagnostics } from '../diagnostics.js';
import { describeCodeAt, formatPlace } from '../place.js';
import type { MonitorStops } from './monitor-stops.js';
import { describeClocks, describeMap, describePins, describeRegisters } from './reports.js';

interface Call {
  readonly target: Debugger;
  readonly machine: Machine;
  readonly symbols: Symbols | undefined;
  readonly stops: MonitorStops;
}

interface Command {
  /** The synopsis of the arguments. Those in brackets are optional. */
  readonly takes?: string;
  readonly help: string;
  run(call: Call, ...words: string[]): string[];
}

const DRIVES: readonly Drive[] = ['high', 'low', 'pulled-high', 'pulled-low', 'floating'];

/** GDB does not know that a command has changed the machine. */
const STALE = 'Type "maintenance flush register-cache" for GDB to see the new registers.';

const COMMANDS: Readonly<Record<string, Command>> = {
  help: { help: 'this list', run: listCommands },
  regs: {
    takes: '[UNIT|REGISTER]',
    help: "a unit's or a part's registers by field, or one with its fields described",
    run: ({ machine }, name) => describeRegisters(machine, name),
  },
  map: {
    help: 'memory as the selects now decode it',
    run: ({ machine }) => describeMap(machine, 'memory'),
  },
  ports: {
    takes: '[PORT]',
    help: 'the same for I/O, or what a read of one port would give',
    run: ({ machine }, port) => (port ? [peekPort(machine, port)] : describeMap(machine, 'io')),
  },
  pins: { help: 'every pin and its level', run: ({ machine }) => describePins(machine) },
  pin: { takes: 'NAME LEVEL', help: `drive a pin: ${DRIVES.join(', ')}`, run: setPin },
  clocks: {
    help: 'time, the clock rate, and how far back the history reaches',
    run: ({ target }) => describeClocks(target),
  },
  symbol: { takes: '[NAME|ADDRESS]', help: 'look up either, or the present place', run: lookUp },
  diagnostics: {
    help: 'what has been reported so far',
    run: ({ machine: { diagnostics }, symbols }) =>
      diagnostics.length > 0
        ? groupDiagnostics(diagnostics).map((one) => describeDiagnostic(one, symbols))
        : ['None.'],
  },
  why: {
    help: 'what the firmware is doing',
    run: ({ target, symbols }) => target.explain({ symbols }),
  },
  watch: { takes: 'PORT', help: 'stop at a write to a port', run: watchPort('write') },
  rwatch: { takes: 'PORT', help: 'stop at a read of a port', run: watchPort('read') },
  awatch: { takes: 'PORT', help: 'stop at either', run: watchPort('access') },
  catch: {
    takes: 'EVENT [WHICH]',
    help: 'stop at "interrupt TYPE", at any "diagnostic", or at "diagnostic CODE"',
    run: catchEvent,
  },
  stops: {
    help: 'list what watch, rwatch, awatch and catch have set',
    run: ({ stops }) => listStops(stops),
  },
  delete: {
    takes: '[NUMBER]',
    help: 'delete one of those stops, or all',
    run({ stops }, which) {
      stops.delete(which);
      return [];
    },
  },
  reset: {
    help: 'reset the chip and the board',
    run({ target, machine, symbols }) {
      target.reset();
      return [`Reset, at ${formatPlace(machine.cpu.regs, symbols)}. ${STALE}`];
    },
  },
};

/** Returns the lines to show. Throws a MachineError for a wrong command or argument. */
export function runMonitorCommand(line: string, call: Omit<Call, 'machine'>): string[] {
  const [name = 'help', ...words] = line.match(/\S+/g) ?? [];
  const key = name.toLowerCase();
  if (!Object.hasOwn(COMMANDS, key)) {
    throw new MachineError(`there is no command "${name}"; "monitor help" lists them`);
  }
  const { takes = '', run } = COMMANDS[key];
  const wanted = takes.match(/\S+/g) ?? [];
  const least = wanted.filter((word) => !word.startsWith('[')).length;
  if (words.length < least || words.length > wanted.length) {
    throw new MachineError(`write it as: monitor ${key} ${takes}`.trimEnd());
  }
  return run({ ...call, machine: call.target.machine }, ...words);
}

function listCommands(): string[] {
  return Object.entries(COMMANDS).map(
    ([name, { takes = '', help }]) => `monitor ${`${name} ${takes}`.padEnd(22)} ${help}`,
  );
}

function listStops(stops: MonitorStops): string[] {
  const lines = stops.list();
  return lines.length > 0 ? lines : ['None.'];
}

function watchPort(on: 'write' | 'read' | 'access'): Command['run'] {
  return ({ stops }, port) => [stops.add({ space: 'io', address: readPort(port), on })];
}

function catchEvent({ stops }: Call, event: string, which?: string): string[] {
  const on = event.toLowerCase();
  if (on === 'diagnostic') return [stops.add({ on, code: which?.toLowerCase() })];
  if (on !== 'interrupt' || which === undefined) {
    throw new MachineError(
      'write it as: monitor catch interrupt TYPE, or monitor catch diagnostic [CODE]',
    );
  }
  const type = readAddress(which);
  if (type === undefined || type > 0xff) {
    throw new MachineError(
      `"${which}" is not an interrupt type; write it in hexadecimal, up to FF`,
    );
  }
  return [stops.add({ on, type })];
}

function readPort(text: string): number {
  const port = readAddress(text);
  if (port !== undefined && port <= 0xffff) return port;
  throw new MachineError(`"${text}" is not a port; write it in hexadecimal, up to FFFF`);
}

function peekPort({ bus }: Machine, text: string): string {
  const port = readPort(text);
  const [low, high] = [port, port + 1].map((at) => bus.peekByte('io', at));
  return `${hex(port)}: byte ${hex(low, 2)}, word ${hex(low | (high << 8))}`;
}

function setPin({ target, machine }: Call, name: string, level: string): string[] {
  const drive = DRIVES.find((known) => known === level.toLowerCase());
  if (drive === undefined) {
    throw new MachineError(`"${level}" is not a level; choose from ${DRIVES.join(', ')}`);
  }
  target.change((changed) => changed.setPin(name, drive));
  return [`${name.toUpperCase()} is ${machine.pin(name).level}.`];
}

function lookUp({ machine, symbols }: Call, text?: string): string[] {
  if (symbols === undefined) throw new MachineError('no symbols are loaded');
  const address =
    text === undefined
      ? physicalAddress(machine.cpu.regs)
      : (symbols.addressOf(text) ?? readAddress(text));
  if (address === undefined) throw new MachineError(`"${text}" is no symbol and no address`);
  // In C's notation, to be typed into GDB.
  return [`0x${address.toString(16)}  ${describeCodeAt(symbols, address) ?? text ?? ''}`.trimEnd()];
}

function readAddress(text: string): number | undefined {
  try {
    return parseAddress(text);
  } catch (error) {
    if (error instanceof ImageError) return undefined;
    throw error;
  }
}
