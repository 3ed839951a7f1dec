import { Rom, Sram } from '@am186/parts';
import type { BoardDefinition } from '../board.js';

const HALF_THE_SPACE = 512 * 1024;

/** 40 MHz, 512 KB of ROM on UCS, 512 KB of SRAM on LCS, and ready tied high. */
export const generic: BoardDefinition = {
  name: 'generic',
  build(board) {
    board.attach(new Rom(board.context('rom'), { size: HALF_THE_SPACE }), { select: 'UCS' });
    board.attach(new Sram(board.context('ram'), { size: HALF_THE_SPACE }), { select: 'LCS' });
    board.pull('ARDY', 'high');
  },
};
