import { bit, bits, type RegisterWith, register } from '@am186/device';

type Control = RegisterWith<'ENA' | 'WRST' | 'RSTFLAG' | 'NMIFLAG' | 'TEST' | 'COUNT'>;

function control(reset: number): Control {
  return register('WDTCON', {
    offset: 0xe6,
    title: 'Watchdog Timer Control',
    reset,
    fields: {
      ENA: bit(15, 'The watchdog runs'),
      WRST: bit(14, 'A timeout resets the chip; when 0, it raises NMI'),
      RSTFLAG: bit(13, "The last reset was the watchdog's", 'read-only'),
      NMIFLAG: bit(12, 'The watchdog has raised NMI', 'read-only'),
      TEST: bit(11, 'For factory tests; write 0'),
      COUNT: bits(7, 0, 'The lowest set bit is the timeout: 2^10 clocks, then 2^20 to 2^26'),
    },
  });
}

/** Watchdog Timer Control. A write changes it only after the key 3333h, CCCCh. */
export const WDTCON: Control = control(0xc080);

/** WDTCON on chips whose watchdog is stopped after reset. */
export const STOPPED_WDTCON: Control = control(0x4080);
