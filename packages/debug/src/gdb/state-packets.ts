// The packets that read and change registers and memory.
import { MEMORY_SIZE } from '@am186/device';
import { MachineError } from '@am186/system';
import type { Debugger } from '../debugger/debugger.js';
import { FRAME_TABLE } from './frames.js';
import { fromBinary, fromHex, PACKET_SIZE, toHex } from './link.js';
import type { LoadDetector } from './load.js';
import { MALFORMED, number, OK, type PacketHandlers } from './packet.js';
import { GDB_REGISTERS, type GdbRegister, registerBytes } from './registers.js';

const ALL_BYTES = GDB_REGISTERS.reduce((sum, { bytes }) => sum + bytes, 0);

/** What the packets need from the rest of the server. */
export interface StateContext {
  readonly load: LoadDetector;
  /** The bytes at `FRAME_TABLE`. */
  frames(): Uint8Array;
  /** A value to give for EIP in place of the real one. */
  standInPc(): number | undefined;
}

/** Handlers for g, G, p, P, m, M and X. */
export function statePackets(
  target: Debugger,
  { load, frames, standInPc }: StateContext,
): PacketHandlers {
  const { machine } = target;
  const digitsOf = (register: GdbRegister) => {
    const pc = register.name === 'eip' ? standInPc() : undefined;
    const shown = pc === undefined ? register : { ...register, read: () => pc };
    return toHex(registerBytes(shown, machine.cpu.regs));
  };

  // Writing the current value is not recorded as a change, which would discard later history.
  const writeRegisters = (writes: [GdbRegister, string][]) => {
    const changes = writes.filter(
      ([register, digits]) => digits.toLowerCase() !== digitsOf(register),
    );
    if (changes.length === 0) return OK;
    // All are checked first, so that a refusal leaves nothing to undo.
    const checked = changes.map(([{ name, write, limit = Infinity }, digits]) => {
      const value = valueIn(digits);
      if (write === undefined || value >= limit) throw new MachineError(`${name} cannot hold that`);
      return { write, value };
    });
    target.change(({ cpu }) => {
      for (const { write, value } of checked) write(cpu.regs, value);
    });
    return OK;
  };

  const writeMemory = (address: number, length: number, bytes: Uint8Array | undefined) => {
    if (bytes?.length !== length) return MALFORMED;
    if (length === 0 || toHex(machine.readMemory(address, length)) === toHex(bytes)) return OK;
    target.writeMemory(address, bytes);
    return OK;
  };

  return {
    g: [/^$/, () => GDB_REGISTERS.map(digitsOf).join('')],
    G: [
      new RegExp(`^([\\da-f]{${2 * ALL_BYTES}})$`, 'i'),
      (digits) => {
        let end = 0;
        const writes = GDB_REGISTERS.map((register): [GdbRegister, string] => {
          end += 2 * register.bytes;
          return [register, digits.slice(end - 2 * register.bytes, end)];
        });
        // Reversed, so that CS and SS are written before EIP and ESP, which depend on them.
        return writeRegisters(writes.reverse());
      },
    ],
    p: [
      /^([\da-f]+)$/i,
      (index) =>
        GDB_REGISTERS[number(index)] ? digitsOf(GDB_REGISTERS[number(index)]) : MALFORMED,
    ],
    P: [
      /^([\da-f]+)=([\da-f]+)$/i,
      (index, digits) => {
        const register = GDB_REGISTERS[number(index)];
        if (digits.length / 2 !== register?.bytes) return MALFORMED;
        if (register.name === 'eip' && load.finish(valueIn(digits))) return OK;
        return writeRegisters([[register, digits]]);
      },
    ],
    m: [
      /^([\da-f]+),([\da-f]+)$/i,
      (address, length) => {
        const offset = number(address) - FRAME_TABLE;
        const row = offset >= 0 && frames().subarray(offset, offset + number(length));
        if (row && row.length > 0) return toHex(row.subarray(0, PACKET_SIZE / 2));
        // A reply may be short. GDB then asks for the rest, and that request gets the error.
        const room = Math.max(1, MEMORY_SIZE - number(address));
        const count = Math.min(number(length), PACKET_SIZE / 2, room);
        return count === 0 ? MALFORMED : toHex(machine.readMemory(number(address), count));
      },
    ],
    M: [
      /^([\da-f]+),([\da-f]+):((?:[\da-f]{2})*)$/i,
      (address, length, digits) => writeMemory(number(address), number(length), fromHex(digits)),
    ],
    X: [
      /^([\da-f]+),([\da-f]+):(.*)$/is,
      (address, length, data) => {
        const bytes = fromBinary(data);
        if (bytes?.length !== number(length)) return MALFORMED;
        load.write(number(address), bytes, () => writeMemory(number(address), bytes.length, bytes));
        return OK;
      },
    ],
  };
}

/** A register's value, from its bytes in hexadecimal. */
function valueIn(digits: string): number {
  return fromHex(digits).reduceRight((sum, byte) => sum * 256 + byte, 0);
}
