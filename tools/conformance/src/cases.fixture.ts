import type { Case } from './vectors.js';

/** add [bx], al at 1000:0000. FFh + 2 leaves 1 at 2000:0005, with CF and AF set. */
export const ADD: Case = {
  name: 'add [bx], al',
  initial: {
    regs: { ax: 2, bx: 5, cs: 0x1000, ds: 0x2000, ip: 0, flags: 0xf002 },
    ram: [
      [0x10000, 0x00],
      [0x10001, 0x07],
      [0x20005, 0xff],
    ],
  },
  final: { regs: { ip: 2, flags: 0xf013 }, ram: [[0x20005, 1]] },
};

/** The same case, with other values expected in some registers. */
export function expecting(regs: Case['final']['regs']): Case {
  return { ...ADD, final: { ...ADD.final, regs: { ...ADD.final.regs, ...regs } } };
}
