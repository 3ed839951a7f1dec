import { bit, bits, type RegisterWith, register } from '@am186/device';

/** Internal Memory Chip Select: the RAM's base address and enable bit. */
export const IMCS: RegisterWith<'BA' | 'SR' | 'RE' | 'RESERVED'> = register('IMCS', {
  offset: 0xac,
  title: 'Internal Memory Chip Select',
  reset: 0x00ff,
  fields: {
    BA: bits(15, 11, 'Bits 19-15 of the base address'),
    SR: bit(10, 'Data read from the RAM is also driven on the external bus'),
    RE: bit(9, 'The RAM is enabled'),
    RESERVED: bits(8, 0, 'Stored, with no effect'),
  },
});
