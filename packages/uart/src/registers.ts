import { bit, bits, type RegisterWith, register } from '@am186/device';

/** Serial Port Control: the frame's format, the two enables and the interrupt enables. */
export const SPCT: RegisterWith<
  | 'TXIE'
  | 'RXIE'
  | 'LOOP'
  | 'BRK'
  | 'BRKVAL'
  | 'PMODE'
  | 'WLGN'
  | 'STP'
  | 'TMODE'
  | 'RSIE'
  | 'RMODE'
> = register('SPCT', {
  offset: 0x80,
  title: 'Serial Port Control',
  reset: 0x0000,
  fields: {
    TXIE: bit(11, 'Interrupt while THRE is set'),
    RXIE: bit(10, 'Interrupt while RDR is set'),
    LOOP: bit(9, 'The transmitter feeds the receiver, and TXD stays high'),
    BRK: bit(8, 'Hold the transmit line at BRKVAL'),
    BRKVAL: bit(7, 'The level while BRK is set; 0 sends a break'),
    PMODE: bits(6, 5, 'Parity: 0 or 1 none, 2 odd, 3 even'),
    WLGN: bit(4, 'Eight data bits, not seven'),
    STP: bit(3, 'Two stop bits, not one'),
    TMODE: bit(2, 'The transmitter and its interrupt are on'),
    RSIE: bit(1, 'Interrupt while BRKI, FER, PER or OER is set'),
    RMODE: bit(0, 'The receiver and its interrupts are on'),
  },
});

/** Serial Port Status. Reading it clears nothing. */
export const SPSTS: RegisterWith<'TEMT' | 'THRE' | 'RDR' | 'BRKI' | 'FER' | 'PER' | 'OER'> =
  register('SPSTS', {
    offset: 0x82,
    title: 'Serial Port Status',
    reset: 0x0060,
    fields: {
      TEMT: bit(6, 'Nothing is being sent or waits to be', 'read-only'),
      THRE: bit(5, 'SPTD can take a byte', 'read-only'),
      RDR: bit(4, 'SPRD holds a new byte', 'read-only'),
      BRKI: bit(3, 'A break came in', 'write-0-to-clear'),
      FER: bit(2, 'A stop bit was low', 'write-0-to-clear'),
      PER: bit(1, 'A parity bit was wrong', 'write-0-to-clear'),
      OER: bit(0, 'A byte came in while RDR was set', 'write-0-to-clear'),
    },
  });

/** Serial Port Transmit Data: the holding register in front of the shift register. */
export const SPTD: RegisterWith<'TDATA'> = register('SPTD', {
  offset: 0x84,
  title: 'Serial Port Transmit Data',
  fields: { TDATA: bits(7, 0, 'The byte to send') },
});

/** Serial Port Receive Data. Reading it clears RDR. */
export const SPRD: RegisterWith<'RDATA'> = register('SPRD', {
  offset: 0x86,
  title: 'Serial Port Receive Data',
  fields: { RDATA: bits(7, 0, 'The last byte that came in', 'read-only') },
});

/** Serial Port Baud Rate Divisor. */
export const SPBAUD: RegisterWith<'BAUDDIV'> = register('SPBAUD', {
  offset: 0x88,
  title: 'Serial Port Baud Rate Divisor',
  fields: { BAUDDIV: bits(15, 0, 'A bit lasts 32 × (BAUDDIV + 1) processor clocks') },
});
