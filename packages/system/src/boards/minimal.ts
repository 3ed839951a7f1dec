import { Rom } from '@am186/parts';
import type { BoardDefinition } from '../board.js';

/** 40 MHz, 512 KB of ROM on UCS, and ready tied high. The only RAM is the chip's own. */
export const minimal: BoardDefinition = {
  name: 'minimal',
  build(board) {
    board.attach(new Rom(board.context('rom'), { size: 512 * 1024 }), { select: 'UCS' });
    board.pull('ARDY', 'high');
  },
};
