// What --gdb does for firmware that the monitor starts.
import type { Debugger, GdbProgram } from '@am186/debug';
import { physicalAddress } from '@am186/device';
import type { Program } from '@am186/images';
import { loadProgram, type ProgramOptions } from '@am186/monitor';

/** The monitor's ROM is the top 16 KB. */
const MONITOR_START = 0xfc000;
const MAX_BOOT_CLOCKS = 2 ** 22;
const IRET = 0xcf;

/** `program` is undefined for a plain image with --monitor. */
export interface MonitoredProgram extends ProgramOptions {
  readonly program: Program | undefined;
}

/**
 * Runs from reset to the monitor's IRET into the program. At reset RAM is not mapped, so GDB could
 * not read the program. One step later, `continue` would pass a breakpoint on its first instruction.
 */
export function bootMonitor(target: Debugger): void {
  const { machine } = target;
  const fork = machine.fork();
  let launch: number | undefined;
  fork.cpu.observe(({ bytes, start }) => {
    if (bytes[0] !== IRET || physicalAddress(fork.cpu.regs) >= MONITOR_START) return;
    launch ??= start;
    fork.stop();
  });
  fork.run({ clocks: MAX_BOOT_CLOCKS });
  if (launch !== undefined) target.run({ clocks: launch - machine.clocks });
}

export function programForGdb(
  target: Debugger,
  { program, ...options }: MonitoredProgram,
): GdbProgram {
  return {
    monitorStart: MONITOR_START,
    reload() {
      if (program !== undefined) target.change((machine) => loadProgram(machine, program, options));
      target.reset();
      if (program !== undefined) bootMonitor(target);
    },
  };
}
