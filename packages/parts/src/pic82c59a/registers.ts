import { bit, bits, type Register, type RegisterWith, register } from '@am186/device';

const width = 8;
const command = (position: number, description: string) => bit(position, description, 'write-only');

/** Interrupt request. */
export const IRR: RegisterWith<'IR'> = register('IRR', {
  offset: 0,
  title: 'Interrupt request',
  width,
  mode: 'read IRR',
  reset: 0,
  fields: { IR: bits(7, 0, 'The inputs that ask for service', 'read-only') },
});

/** In service. */
export const ISR: RegisterWith<'IS'> = register('ISR', {
  offset: 0,
  title: 'In service',
  width,
  mode: 'read ISR',
  reset: 0,
  fields: { IS: bits(7, 0, 'The levels being served', 'read-only') },
});

/** The interrupt mask, which is written as OCW1. */
export const IMR: RegisterWith<'M'> = register('IMR', {
  offset: 1,
  title: 'Interrupt mask (OCW1)',
  width,
  fields: { M: bits(7, 0, 'The inputs that are masked') },
});

/** What the read after a poll command gives. */
export const POLLWORD: RegisterWith<'I' | 'W'> = register('POLLWORD', {
  offset: 0,
  title: 'Poll word',
  width,
  mode: 'poll',
  fields: { I: bit(7, 'There is a request', 'read-only'), W: bits(2, 0, 'Its level', 'read-only') },
});

/** The first initialisation word. */
export const ICW1: RegisterWith<'INIT' | 'LTIM' | 'SNGL' | 'IC4'> = register('ICW1', {
  offset: 0,
  title: 'Initialisation word 1',
  width,
  mode: 'ICW1',
  fields: {
    INIT: command(4, 'Marks the word as ICW1'),
    LTIM: command(3, 'Levels request, not edges'),
    SNGL: command(1, 'No cascade, and no ICW3'),
    IC4: command(0, 'ICW4 follows'),
  },
});

/** The second initialisation word. */
export const ICW2: RegisterWith<'T'> = register('ICW2', {
  offset: 1,
  title: 'Initialisation word 2',
  width,
  mode: 'ICW2',
  fields: { T: bits(7, 3, 'The high bits of the type', 'write-only') },
});

/** The third initialisation word. */
const ICW3: RegisterWith<'S'> = register('ICW3', {
  offset: 1,
  title: 'Initialisation word 3',
  width,
  mode: 'ICW3',
  fields: {
    S: bits(7, 0, "A master's inputs that have slaves, or a slave's number", 'write-only'),
  },
});

/** The fourth initialisation word. */
export const ICW4: RegisterWith<'SFNM' | 'BUF' | 'MS' | 'AEOI' | 'UPM'> = register('ICW4', {
  offset: 1,
  title: 'Initialisation word 4',
  width,
  mode: 'ICW4',
  fields: {
    SFNM: command(4, 'Special fully nested mode'),
    BUF: command(3, 'Buffered mode: MS replaces SP'),
    MS: command(2, 'Master, in buffered mode'),
    AEOI: command(1, 'Automatic end of interrupt'),
    UPM: command(0, '8086 mode'),
  },
});

/** Ends of interrupt and rotation. */
export const OCW2: RegisterWith<'R' | 'SL' | 'EOI' | 'L'> = register('OCW2', {
  offset: 0,
  title: 'Operation word 2',
  width,
  mode: 'OCW2',
  fields: {
    R: command(7, 'Rotate'),
    SL: command(6, 'L names the level'),
    EOI: command(5, 'End of interrupt'),
    L: bits(2, 0, 'A level', 'write-only'),
  },
});

/** Special mask, poll, and the choice of what is read. */
export const OCW3: RegisterWith<'ESMM' | 'SMM' | 'MARK' | 'P' | 'RR' | 'RIS'> = register('OCW3', {
  offset: 0,
  title: 'Operation word 3',
  width,
  mode: 'OCW3',
  fields: {
    ESMM: command(6, 'Lets this write change SMM'),
    SMM: command(5, 'Special mask mode'),
    MARK: command(3, 'Marks the word as OCW3'),
    P: command(2, 'The next read is a poll'),
    RR: command(1, 'Lets this write change RIS'),
    RIS: command(0, 'Offset 0 reads ISR, not IRR'),
  },
});

/** All registers. Where several share an offset, the one that is read after reset comes first. */
export const REGISTERS: readonly Register[] = [
  IRR,
  IMR,
  ISR,
  POLLWORD,
  ICW1,
  ICW2,
  ICW3,
  ICW4,
  OCW2,
  OCW3,
];
