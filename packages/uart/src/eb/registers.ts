import { bit, bits, type RegisterWith, register } from '@am186/device';
import { checkPortNumber, type PortNumber } from '../port-number.js';

/** The registers of one 80C186EB serial channel. `CON` is S0CON or S1CON, and so on. */
export interface EbUartRegisters {
  /** Baud rate compare. */
  readonly CMP: RegisterWith<'ICLK' | 'BR'>;
  /** Baud rate counter. */
  readonly CNT: RegisterWith<'BC'>;
  /** Control. */
  readonly CON: RegisterWith<'SBRK' | 'TB8' | 'CEN' | 'REN' | 'EVN' | 'PEN' | 'M'>;
  /** Status. Reading it clears every flag but TXE and CTS. `RB8` is Intel's RB8/PE. */
  readonly STS: RegisterWith<'DBRK1' | 'DBRK0' | 'RB8' | 'RI' | 'TI' | 'FE' | 'TXE' | 'OE' | 'CTS'>;
  /** Receive buffer. */
  readonly RBUF: RegisterWith<'RB'>;
  /** Transmit buffer. */
  readonly TBUF: RegisterWith<'TB'>;
}

const CHANNELS = [declare(0, 0x60), declare(1, 0x70)];

/** The register declarations of channel 0 or channel 1. */
export function ebUartRegisters(port: PortNumber): EbUartRegisters {
  checkPortNumber(port);
  return CHANNELS[port];
}

function declare(port: PortNumber, base: number): EbUartRegisters {
  const title = `Serial Channel ${port}`;
  return {
    CMP: register(`B${port}CMP`, {
      offset: base,
      title: `${title} Baud Rate Compare`,
      reset: 0x0000,
      fields: {
        ICLK: bit(15, 'Count the processor clock, not the BCLK pin'),
        BR: bits(14, 0, 'The divisor is BR + 1 for the processor clock, and BR for BCLK'),
      },
    }),
    CNT: register(`B${port}CNT`, {
      offset: base + 2,
      title: `${title} Baud Rate Counter`,
      reset: 0x8000,
      fixed: 0x8000,
      fields: { BC: bits(14, 0, 'Counts up to BR and restarts') },
    }),
    CON: register(`S${port}CON`, {
      offset: base + 4,
      title: `${title} Control`,
      reset: 0x0000,
      fields: {
        SBRK: bit(8, 'Hold TXD low'),
        TB8: bit(7, 'The ninth bit to send in modes 2 and 3; cleared after each frame'),
        CEN: bit(6, 'Start to send only while CTS is low'),
        REN: bit(5, 'The receiver is on'),
        EVN: bit(4, 'Even parity, not odd'),
        PEN: bit(3, 'A parity bit replaces the last data bit, in modes 1 and 3'),
        M: bits(
          2,
          0,
          'Mode: 0 synchronous, 1 eight bits, 2 nine and receive only addresses, 3 nine, 4 seven',
        ),
      },
    }),
    STS: register(`S${port}STS`, {
      offset: base + 6,
      title: `${title} Status`,
      reset: 0x0009,
      fixed: 0x0001,
      fields: {
        DBRK1: bit(9, 'RXD was low for two frames and three bits', 'read-only'),
        DBRK0: bit(8, 'RXD was low for a whole frame', 'read-only'),
        RB8: bit(7, 'RB8/PE: a ninth bit was 1, or with PEN a parity bit was wrong', 'read-only'),
        RI: bit(6, 'A byte has come in', 'read-only'),
        TI: bit(5, 'A byte has been sent', 'read-only'),
        FE: bit(4, 'A stop bit was low', 'read-only'),
        TXE: bit(3, 'Nothing is being sent or waits to be', 'read-only'),
        OE: bit(2, 'A byte replaced one that was not read', 'read-only'),
        CTS: bit(1, 'The CTS pin is low', 'read-only'),
      },
    }),
    RBUF: register(`S${port}RBUF`, {
      offset: base + 8,
      title: `${title} Receive Buffer`,
      reset: 0x00ff,
      fields: { RB: bits(7, 0, 'The last byte that came in', 'read-only') },
    }),
    TBUF: register(`S${port}TBUF`, {
      offset: base + 10,
      title: `${title} Transmit Buffer`,
      reset: 0x0000,
      fields: { TB: bits(7, 0, 'The byte to send') },
    }),
  };
}
