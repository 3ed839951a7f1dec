import { bit, bits, type RegisterWith, register } from '@am186/device';

/** Power-Save Control: the divider of the processor clock, and what the two clock outputs carry. */
export const PDCON: RegisterWith<'PSEN' | 'CBF' | 'CBD' | 'CAF' | 'CAD' | 'F'> = register('PDCON', {
  offset: 0xf0,
  title: 'Power-Save Control',
  reset: 0x0000,
  fields: {
    PSEN: bit(15, 'Power-save is on, until a hardware interrupt'),
    CBF: bit(11, 'CLKOUTB carries the undivided clock'),
    CBD: bit(10, 'CLKOUTB is not driven'),
    CAF: bit(9, 'CLKOUTA carries the undivided clock'),
    CAD: bit(8, 'CLKOUTA is not driven'),
    F: bits(2, 0, 'Power-save divides the clock by 2 to this power'),
  },
});
