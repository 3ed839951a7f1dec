import { bit, bits, type Register, type RegisterWith, register } from '@am186/device';

type CommonField = 'EN' | 'INH' | 'INT' | 'MC' | 'CONT';
type FullControl = RegisterWith<CommonField | 'RIU' | 'RTG' | 'P' | 'EXT' | 'ALT'>;
type Counter = RegisterWith<'TC'>;

const EN = bit(15, 'The timer is on; changes only in a write that sets INH');
const INH = bit(14, 'Lets this write change EN', 'write-only');
const INT = bit(13, 'Request an interrupt at each maximum');
const MC = bit(5, 'A maximum was reached; stays set until software clears it');
const CONT = bit(0, 'Keep running after the last maximum');

function control(timer: number, offset: number, reset = 0x0000): FullControl {
  return register(`T${timer}CON`, {
    offset,
    title: `Timer ${timer} Mode and Control`,
    reset,
    fields: {
      EN,
      INH,
      INT,
      RIU: bit(12, 'Maximum B is in use, not A', 'read-only'),
      MC,
      RTG: bit(4, 'A rise of TMRIN restarts the count; when 0, a low TMRIN holds it'),
      P: bit(3, "Count timer 2's maximums, not every fourth clock"),
      EXT: bit(2, 'Count rises of TMRIN, whatever P and RTG say'),
      ALT: bit(1, 'Alternate between maximums A and B'),
      CONT,
    },
  });
}

function count(timer: number, offset: number): Counter {
  const fields = { TC: bits(15, 0, 'The count') };
  return register(`T${timer}CNT`, { offset, title: `Timer ${timer} Count`, fields });
}

function maximum(timer: number, which: 'A' | 'B', offset: number): Counter {
  const title = `Timer ${timer} Maxcount Compare ${which}`;
  const fields = { TC: bits(15, 0, 'The count returns to 0 on reaching this; 0 acts as 65536') };
  return register(`T${timer}CMP${which}`, { offset, title, fields });
}

/** Timer 0's count. */
export const T0CNT: Counter = count(0, 0x50);
/** Timer 0's first maximum. */
export const T0CMPA: Counter = maximum(0, 'A', 0x52);
/** Timer 0's second maximum, used when ALT is set. */
export const T0CMPB: Counter = maximum(0, 'B', 0x54);
/** Timer 0's mode and status. */
export const T0CON: FullControl = control(0, 0x56);

/** Timer 1's count. */
export const T1CNT: Counter = count(1, 0x58);
/** Timer 1's first maximum. */
export const T1CMPA: Counter = maximum(1, 'A', 0x5a);
/** Timer 1's second maximum, used when ALT is set. */
export const T1CMPB: Counter = maximum(1, 'B', 0x5c);
/** Timer 1's mode and status. */
export const T1CON: FullControl = control(1, 0x5e);

/** Timer 2's count. */
export const T2CNT: Counter = count(2, 0x60);
/** Timer 2's only maximum. */
export const T2CMPA: Counter = maximum(2, 'A', 0x62);
/** Timer 2's mode and status. It has no pins and no second maximum, and so fewer fields. */
export const T2CON: RegisterWith<CommonField> = register('T2CON', {
  offset: 0x66,
  title: 'Timer 2 Mode and Control',
  reset: 0x0000,
  fields: { EN, INH, INT, MC, CONT },
});

/** The registers of one timer. */
export interface Layout {
  readonly count: Counter;
  readonly maxA: Counter;
  readonly maxB: Counter;
  readonly control: RegisterWith<CommonField>;
}

/** The registers of timers 0, 1 and 2. */
export function layoutsOf(resetsWithAlt: boolean): readonly Layout[] {
  const [control0, control1] = [T0CON, T1CON].map((usual, timer) =>
    resetsWithAlt ? control(timer, usual.offset, usual.ALT.mask) : usual,
  );
  return [
    { count: T0CNT, maxA: T0CMPA, maxB: T0CMPB, control: control0 },
    { count: T1CNT, maxA: T1CMPA, maxB: T1CMPB, control: control1 },
    // Timer 2 cannot set ALT, so its `maxB` never comes into use.
    { count: T2CNT, maxA: T2CMPA, maxB: T2CMPA, control: T2CON },
  ];
}

/** Every register of these timers, by offset. */
export function registersOf(layouts: readonly Layout[]): Register[] {
  const all = layouts.flatMap(({ count, maxA, maxB, control }) => [count, maxA, maxB, control]);
  return [...new Set(all)];
}

/**
 * The field layout of every timer's control register. Fields that timer 2 lacks read as 0 there.
 * @alias
 */
export const CONTROL: FullControl = T0CON;
