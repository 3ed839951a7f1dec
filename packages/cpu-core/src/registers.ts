import { bit, bits, type Register, register } from '@am186/device';

const TITLES = {
  AX: 'Accumulator',
  CX: 'Count',
  DX: 'Data',
  BX: 'Base',
  SP: 'Stack pointer',
  BP: 'Base pointer',
  SI: 'Source index',
  DI: 'Destination index',
  ES: 'Extra segment',
  CS: 'Code segment',
  SS: 'Stack segment',
  DS: 'Data segment',
  IP: 'Instruction pointer',
};

const RESET_VALUES: Readonly<Record<string, number>> = { ES: 0, CS: 0xffff, SS: 0, DS: 0, IP: 0 };

/** The processor's registers are not on any bus. Their offsets are only for debuggers. */
export const REGISTERS: readonly Register[] = [
  ...Object.entries(TITLES).map(([name, title], index) =>
    register(name, {
      offset: 2 * index,
      title,
      reset: RESET_VALUES[name],
      fields: { [name]: bits(15, 0, title) },
    }),
  ),
  register('FLAGS', {
    offset: 26,
    title: 'Processor status flags',
    reset: 0xf002,
    fixed: 0xf002,
    fields: {
      OF: bit(11, 'Overflow'),
      DF: bit(10, 'String instructions step downwards'),
      IF: bit(9, 'Maskable interrupts are enabled'),
      TF: bit(8, 'A trace interrupt follows each instruction'),
      SF: bit(7, 'Sign'),
      ZF: bit(6, 'Zero'),
      AF: bit(4, 'Carry out of the low four bits'),
      PF: bit(2, 'The low byte has even parity'),
      CF: bit(0, 'Carry'),
    },
  }),
];
