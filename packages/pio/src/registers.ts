import { bits, type RegisterWith, register } from '@am186/device';

const MODE = '0 = normal function or pulled input, 1 = output or input with no pull';
const DIRECTION = '0 = normal function or output, 1 = input';
const DATA = 'Reads the levels of the pins; a write sets what the outputs drive';

/** PIO Mode 0: with PDIR0, selects the mode of each of PIO15-0. */
export const PIOMODE0: RegisterWith<'PMODE'> = register('PIOMODE0', {
  offset: 0x70,
  title: 'PIO Mode 0 (PIO15-0)',
  reset: 0x0000,
  fields: { PMODE: bits(15, 0, MODE) },
});

/** PIO Direction 0: which of PIO15-0 are inputs. */
export const PDIR0: RegisterWith<'PDIR'> = register('PDIR0', {
  offset: 0x72,
  title: 'PIO Direction 0 (PIO15-0)',
  reset: 0xfc0f,
  fields: { PDIR: bits(15, 0, DIRECTION) },
});

/** PIO Data 0: the levels of PIO15-0, and the latch of their outputs. */
export const PDATA0: RegisterWith<'PDATA'> = register('PDATA0', {
  offset: 0x74,
  title: 'PIO Data 0 (PIO15-0)',
  fields: { PDATA: bits(15, 0, DATA) },
});

/** PIO Mode 1: with PDIR1, selects the mode of each of PIO31-16. */
export const PIOMODE1: RegisterWith<'PMODE'> = register('PIOMODE1', {
  offset: 0x76,
  title: 'PIO Mode 1 (PIO31-16)',
  reset: 0x0000,
  fields: { PMODE: bits(15, 0, MODE) },
});

/** PIO Direction 1: which of PIO31-16 are inputs. */
export const PDIR1: RegisterWith<'PDIR'> = register('PDIR1', {
  offset: 0x78,
  title: 'PIO Direction 1 (PIO31-16)',
  reset: 0xffff,
  fields: { PDIR: bits(15, 0, DIRECTION) },
});

/** PIO Data 1: the levels of PIO31-16, and the latch of their outputs. */
export const PDATA1: RegisterWith<'PDATA'> = register('PDATA1', {
  offset: 0x7a,
  title: 'PIO Data 1 (PIO31-16)',
  fields: { PDATA: bits(15, 0, DATA) },
});

/** PDIR0 or PDIR1 with the reset value of a chip's own table. */
export function withReset(direction: RegisterWith<'PDIR'>, reset: number): RegisterWith<'PDIR'> {
  if (reset === direction.reset) return direction;
  return register(direction.name, { ...direction, reset, fields: { PDIR: direction.PDIR } });
}
