import { bit, bits, type Register, type RegisterWith, register } from '@am186/device';

const width = 8;

/** Receiver buffer. */
export const RBR: RegisterWith<'DATA'> = register('RBR', {
  offset: 0,
  title: 'Receiver buffer',
  width,
  mode: 'read',
  fields: { DATA: bits(7, 0, 'The oldest byte received', 'read-only') },
});

/** Transmitter holding. */
export const THR: RegisterWith<'DATA'> = register('THR', {
  offset: 0,
  title: 'Transmitter holding',
  width,
  mode: 'write',
  fields: { DATA: bits(7, 0, 'A byte to send', 'write-only') },
});

/** Interrupt enable. */
export const IER: RegisterWith<'EDSSI' | 'ELSI' | 'ETBEI' | 'ERBFI'> = register('IER', {
  offset: 1,
  title: 'Interrupt enable',
  width,
  reset: 0,
  fields: {
    EDSSI: bit(3, 'Interrupt on a change of modem status'),
    ELSI: bit(2, 'Interrupt on a line error or a break'),
    ETBEI: bit(1, 'Interrupt when THR is empty'),
    ERBFI: bit(0, 'Interrupt on received data or a time-out'),
  },
});

/** Interrupt identification. */
export const IIR: RegisterWith<'FIFOS' | 'ID' | 'NONE'> = register('IIR', {
  offset: 2,
  title: 'Interrupt identification',
  width,
  mode: 'read',
  reset: 0x01,
  fields: {
    FIFOS: bits(7, 6, 'Both set while the FIFOs are on', 'read-only'),
    ID: bits(3, 1, 'The pending interrupt with the highest priority', 'read-only'),
    NONE: bit(0, 'No interrupt is pending', 'read-only'),
  },
});

/** FIFO control. */
export const FCR: RegisterWith<'TRIGGER' | 'DMA' | 'TXRESET' | 'RXRESET' | 'ENABLE'> = register(
  'FCR',
  {
    offset: 2,
    title: 'FIFO control',
    width,
    mode: 'write',
    reset: 0,
    fields: {
      TRIGGER: bits(7, 6, 'Interrupt at 1, 4, 8 or 14 bytes', 'write-only'),
      DMA: bit(3, 'The mode of the RXRDY and TXRDY pins', 'write-only'),
      TXRESET: bit(2, 'Empty the transmit FIFO', 'write-only'),
      RXRESET: bit(1, 'Empty the receive FIFO', 'write-only'),
      ENABLE: bit(0, 'Turn both FIFOs on', 'write-only'),
    },
  },
);

/** Line control. */
export const LCR: RegisterWith<'DLAB' | 'BREAK' | 'STICK' | 'EPS' | 'PEN' | 'STB' | 'WLS'> =
  register('LCR', {
    offset: 3,
    title: 'Line control',
    width,
    reset: 0,
    fields: {
      DLAB: bit(7, 'Offsets 0 and 1 are the divisor'),
      BREAK: bit(6, 'Hold TXD low'),
      STICK: bit(5, 'The parity bit is the opposite of EPS'),
      EPS: bit(4, 'Even parity'),
      PEN: bit(3, 'There is a parity bit'),
      STB: bit(2, 'Two stop bits, or 1.5 after five data bits'),
      WLS: bits(1, 0, 'Data bits, minus five'),
    },
  });

/** Modem control. */
export const MCR: RegisterWith<'LOOP' | 'OUT2' | 'OUT1' | 'RTS' | 'DTR'> = register('MCR', {
  offset: 4,
  title: 'Modem control',
  width,
  reset: 0,
  fields: {
    LOOP: bit(4, 'Loop the outputs back to the inputs'),
    OUT2: bit(3, 'Take OUT2 low'),
    OUT1: bit(2, 'Take OUT1 low'),
    RTS: bit(1, 'Take RTS low'),
    DTR: bit(0, 'Take DTR low'),
  },
});

/** Line status. */
export const LSR: RegisterWith<'FIFOERR' | 'TEMT' | 'THRE' | 'BI' | 'FE' | 'PE' | 'OE' | 'DR'> =
  register('LSR', {
    offset: 5,
    title: 'Line status',
    width,
    reset: 0x60,
    fields: {
      FIFOERR: bit(7, 'A byte in the receive FIFO has an error', 'read-only'),
      TEMT: bit(6, 'Everything has been sent', 'read-only'),
      THRE: bit(5, 'THR, or the transmit FIFO, is empty', 'read-only'),
      BI: bit(4, 'Break', 'read-only'),
      FE: bit(3, 'Framing error', 'read-only'),
      PE: bit(2, 'Parity error', 'read-only'),
      OE: bit(1, 'Overrun', 'read-only'),
      DR: bit(0, 'A byte waits in RBR', 'read-only'),
    },
  });

/** Modem status. */
export const MSR: RegisterWith<'DCD' | 'RI' | 'DSR' | 'CTS' | 'DDCD' | 'TERI' | 'DDSR' | 'DCTS'> =
  register('MSR', {
    offset: 6,
    title: 'Modem status',
    width,
    reset: 0,
    fields: {
      DCD: bit(7, 'DCD is low', 'read-only'),
      RI: bit(6, 'RI is low', 'read-only'),
      DSR: bit(5, 'DSR is low', 'read-only'),
      CTS: bit(4, 'CTS is low', 'read-only'),
      DDCD: bit(3, 'DCD has changed', 'read-only'),
      TERI: bit(2, 'RI has gone high: the end of a ring', 'read-only'),
      DDSR: bit(1, 'DSR has changed', 'read-only'),
      DCTS: bit(0, 'CTS has changed', 'read-only'),
    },
  });

/** Scratch. */
const SCR: RegisterWith<'DATA'> = register('SCR', {
  offset: 7,
  title: 'Scratch',
  width,
  reset: 0,
  fields: { DATA: bits(7, 0, 'Free for firmware') },
});

/** Divisor latch, low byte. */
export const DLL: RegisterWith<'DATA'> = register('DLL', {
  offset: 0,
  title: 'Divisor latch, low byte',
  width,
  mode: 'divisor',
  fields: { DATA: bits(7, 0, 'Bits 7-0 of the divisor') },
});

/** Divisor latch, high byte. */
export const DLM: RegisterWith<'DATA'> = register('DLM', {
  offset: 1,
  title: 'Divisor latch, high byte',
  width,
  mode: 'divisor',
  fields: { DATA: bits(7, 0, 'Bits 15-8 of the divisor') },
});

/** All registers. Where several share an offset, the one that is read after reset comes first. */
export const REGISTERS: readonly Register[] = [
  RBR,
  THR,
  IER,
  IIR,
  FCR,
  LCR,
  MCR,
  LSR,
  MSR,
  SCR,
  DLL,
  DLM,
];
