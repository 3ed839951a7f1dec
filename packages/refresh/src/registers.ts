import { bit, bits, type RegisterWith, register } from '@am186/device';

/** Memory Partition: where in memory the refresh cycles fall. */
export const MDRAM: RegisterWith<'M'> = register('MDRAM', {
  offset: 0xe0,
  title: 'Memory Partition',
  reset: 0x0000,
  fields: { M: bits(15, 9, 'Bits 19-13 of the refresh address') },
});

/** Clock Prescaler: the refresh interval. */
export const CDRAM: RegisterWith<'RC'> = register('CDRAM', {
  offset: 0xe2,
  title: 'Clock Prescaler',
  fields: { RC: bits(8, 0, 'Clocks from one refresh to the next; at least 18') },
});

/** Enable RCU: the unit's enable bit and its down-counter. */
export const EDRAM: RegisterWith<'E' | 'T'> = register('EDRAM', {
  offset: 0xe4,
  title: 'Enable RCU',
  reset: 0x0000,
  fields: {
    E: bit(15, 'The unit runs'),
    T: bits(8, 0, 'Clocks until the next request', 'read-only'),
  },
});
