import { bit, bits, type Register, type RegisterWith, register } from '@am186/device';

function byte(name: string, offset: number, title: string, high = 7): RegisterWith<'VALUE'> {
  return register(name, { offset, title, width: 8, fields: { VALUE: bits(high, 0, title) } });
}

/** The two ports of indexed addressing. */
export const INDEX: RegisterWith<'ADDRESS'> = register('INDEX', {
  offset: 0,
  title: 'Address latch',
  width: 8,
  fields: { ADDRESS: bits(6, 0, 'The byte that DATA reaches', 'write-only') },
});
export const DATA: Register = byte('DATA', 1, 'The addressed byte');

/** The time, the alarm and the calendar. */
const SECONDS: Register = byte('SECONDS', 0, 'Seconds', 6);
export const SECONDS_ALARM: Register = byte('SECONDS_ALARM', 1, 'Seconds of the alarm');
const MINUTES = byte('MINUTES', 2, 'Minutes');
export const MINUTES_ALARM: Register = byte('MINUTES_ALARM', 3, 'Minutes of the alarm');
const HOURS = byte('HOURS', 4, 'Hours');
export const HOURS_ALARM: Register = byte('HOURS_ALARM', 5, 'Hours of the alarm');
const DAY = byte('DAY', 6, 'Day of the week');
const DATE = byte('DATE', 7, 'Day of the month');
const MONTH = byte('MONTH', 8, 'Month');
const YEAR = byte('YEAR', 9, 'Year');

/** Control register A. */
export const A: RegisterWith<'UIP' | 'DV' | 'RS'> = register('A', {
  offset: 0x0a,
  title: 'Oscillator and rate',
  width: 8,
  fields: {
    UIP: bit(7, 'An update comes within 244 µs', 'read-only'),
    DV: bits(6, 4, 'The clock runs only with 010'),
    RS: bits(3, 0, 'Rate of the periodic flag and the square wave'),
  },
});

/** Control register B. H24 is the data sheet's 24/12. */
export const B: RegisterWith<'SET' | 'PIE' | 'AIE' | 'UIE' | 'SQWE' | 'DM' | 'H24' | 'DSE'> =
  register('B', {
    offset: 0x0b,
    title: 'Modes and enables',
    width: 8,
    fields: {
      SET: bit(7, 'Holds updates back'),
      PIE: bit(6, 'Periodic interrupt enable'),
      AIE: bit(5, 'Alarm interrupt enable'),
      UIE: bit(4, 'Update interrupt enable'),
      SQWE: bit(3, 'Square wave enable'),
      DM: bit(2, 'Binary, not BCD'),
      H24: bit(1, '24 hours, not 12'),
      DSE: bit(0, 'Daylight saving enable'),
    },
  });

/** Control register C. Each flag has the position of its enable in B. */
export const C: RegisterWith<'IRQF' | 'PF' | 'AF' | 'UF'> = register('C', {
  offset: 0x0c,
  title: 'Flags, which a read clears',
  width: 8,
  reset: 0,
  fields: {
    IRQF: bit(7, 'An enabled flag is set', 'read-only'),
    PF: bit(6, 'Periodic flag', 'read-only'),
    AF: bit(5, 'Alarm flag', 'read-only'),
    UF: bit(4, 'Update flag', 'read-only'),
  },
});

/** Control register D. */
export const D: RegisterWith<'VRT'> = register('D', {
  offset: 0x0d,
  title: 'Battery',
  width: 8,
  reset: 0x80,
  fields: { VRT: bit(7, 'The RAM and the time are valid', 'read-only') },
});

/** The registers below the RAM, in address order. */
export const CLOCK_REGISTERS: readonly Register[] = [
  ...[SECONDS, SECONDS_ALARM, MINUTES, MINUTES_ALARM, HOURS, HOURS_ALARM],
  ...[DAY, DATE, MONTH, YEAR, A, B, C, D],
];
