import { bit, bits, type RegisterWith, register } from '@am186/device';

/** The names of the ten selects. */
export type SelectName = 'UCS' | 'LCS' | `GCS${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7}`;

/** A select and its two registers. CS stands for the manual's CS9-CS0, and WS for WS3-WS0. */
export interface Select {
  readonly name: SelectName;
  readonly start: RegisterWith<'CS' | 'WS'>;
  readonly stop: RegisterWith<'CS' | 'CSEN' | 'ISTOP' | 'MEM' | 'RDY'>;
}

/** Bits 5-4 of every register. */
export const RESERVED_MASK = 0x0030;

function select(name: SelectName, offset: number, stopReset = 0xffc3): Select {
  const start = register(`${name}ST`, {
    offset,
    title: `${name} Start`,
    reset: 0xffcf,
    fields: {
      CS: bits(15, 6, 'The first address: bits 19-10 in memory, bits 15-6 in I/O space'),
      WS: bits(3, 0, `Wait states of ${name}`),
    },
  });
  const stop = register(`${name}SP`, {
    offset: offset + 2,
    title: `${name} Stop`,
    reset: stopReset,
    fields: {
      CS: bits(15, 6, 'The first address beyond the window, in the units of the start address'),
      CSEN: bit(3, `1 = ${name} is enabled`),
      ISTOP: bit(2, '1 = ignore the stop address, and run to the top of the space'),
      MEM: bit(1, '1 = memory space, 0 = I/O space'),
      RDY: bit(0, `1 = ${name} cycles also wait for READY`),
    },
  });
  return { name, start, stop };
}

export const UCS: Select = select('UCS', 0xa4, 0xffcf);
export const LCS: Select = select('LCS', 0xa0);

/** The selects, in the order of their windows. */
export const SELECTS: readonly Select[] = [
  UCS,
  LCS,
  ...([0, 1, 2, 3, 4, 5, 6, 7] as const).map((n) => select(`GCS${n}`, 0x80 + 4 * n)),
];
