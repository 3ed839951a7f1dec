// Finds out which bytes are code and where functions start. Maps seldom say so, and they leave out
// static functions. GDB reads its symbol file only once, usually before anything has run, so this
// runs a fork a little way ahead, and then follows the jumps and calls in the code that it reached.
import { type BranchKind, disassemble } from '@am186/cpu-core';
import { type CodeLocation, MEMORY_SIZE, physicalAddress } from '@am186/device';
import type { Machine } from '@am186/system';

const LOOK_AHEAD_CLOCKS = 2 ** 22;
/** Bounds the time that is spent on data which has been taken for code. */
const MAX_INSTRUCTIONS = 200_000;

const ENTERING = new Set<BranchKind>(['call', 'far-call', 'int', 'exception', 'request', 'nmi']);
const NEVER_CONTINUES = /^(?:jmp|ret|iret|db)/;
const MAY_NOT_RETURN = /^(?:call|int|hlt)/;

/** What is known about the firmware's code. */
export interface CodeMap {
  /** The address space, once the firmware has programmed its chip selects. */
  readonly memory: Uint8Array;
  /** 1 at each byte that is known to be part of an instruction. */
  readonly isCode: Uint8Array;
  /** The targets of calls and interrupts. */
  readonly entries: ReadonlySet<number>;
}

/** `labels` holds the addresses of the symbols. The machine is not changed. */
export function mapCode(machine: Machine, labels: ReadonlySet<number>): CodeMap {
  const { memory, entries, reached } = lookAhead(machine);
  const isCode = new Uint8Array(MEMORY_SIZE);
  for (let budget = MAX_INSTRUCTIONS; budget > 0; budget--) {
    const location = reached.pop();
    if (location === undefined) break;
    const address = physicalAddress(location);
    // Erased memory holds ones and cleared memory zeros.
    const isBlank = memory[address] === memory[address + 1] && memory[address] % 0xff === 0;
    if (isCode[address] || isBlank) continue;
    const { cs, ip } = location;
    const { bytes, text, target } = disassemble(memory, cs, ip);
    const end = address + bytes.length;
    isCode.fill(1, address, end);
    if (target !== undefined) {
      reached.push(target);
      if (text.startsWith('call') && target.address !== end) entries.add(target.address);
    }
    // A label after a call that ends the program is often that of a variable.
    if (NEVER_CONTINUES.test(text) || (MAY_NOT_RETURN.test(text) && labels.has(end))) continue;
    reached.push({ cs, ip: (ip + bytes.length) & 0xffff });
  }
  return { memory, isCode, entries };
}

function lookAhead(machine: Machine) {
  const fork = machine.fork();
  const entries = new Set<number>();
  const targets = new Set<number>();
  const add = ({ cs, ip }: CodeLocation) => targets.add((cs << 16) | ip);
  add(fork.cpu.regs);
  fork.cpu.traceBranches((branch) => {
    add(branch);
    if (ENTERING.has(branch.kind)) entries.add(physicalAddress(branch));
  });
  fork.run({ clocks: LOOK_AHEAD_CLOCKS });
  const reached = [...targets].map(
    (both): CodeLocation => ({ cs: both >>> 16, ip: both & 0xffff }),
  );
  return { memory: fork.readMemory(0, MEMORY_SIZE), entries, reached };
}
