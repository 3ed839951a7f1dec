import { bits, type RegisterWith, register } from '@am186/device';

const MODE = '0 = normal function or pulled input, 1 = output or input with no pull';
const DIRECTION = '0 = normal function or output, 1 = input';
const DATA = 'Reads the levels of the pins; a write sets what the outputs drive';

export const PIOMODE0: RegisterWith<'PMODE'> = register('PIOMODE0', {
  offset: 0x70,
  title: 'Mode of PIO15-0',
  reset: 0x0000,
  fields: { PMODE: bits(15, 0, MODE) },
});

export const PDIR0: RegisterWith<'PDIR'> = register('PDIR0', {
  offset: 0x72,
  title: 'Direction of PIO15-0',
  reset: 0xfc0f,
  fields: { PDIR: bits(15, 0, DIRECTION) },
});

export const PDATA0: RegisterWith<'PDATA'> = register('PDATA0', {
  offset: 0x74,
  title: 'Data of PIO15-0',
  fields: { PDATA: bits(15, 0, DATA) },
});

export const PIOMODE1: RegisterWith<'PMODE'> = register('PIOMODE1', {
  offset: 0x76,
  title: 'Mode of PIO31-16',
  reset: 0x0000,
  fields: { PMODE: bits(15, 0, MODE) },
});

export const PDIR1: RegisterWith<'PDIR'> = register('PDIR1', {
  offset: 0x78,
  title: 'Direction of PIO31-16',
  reset: 0xffff,
  fields: { PDIR: bits(15, 0, DIRECTION) },
});

export const PDATA1: RegisterWith<'PDATA'> = register('PDATA1', {
  offset: 0x7a,
  title: 'Data of PIO31-16',
  fields: { PDATA: bits(15, 0, DATA) },
});
