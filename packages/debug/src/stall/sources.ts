// Works out which sources the interrupt controller would pass to the processor, and why not others.
import type { Machine } from '@am186/system';
import { list } from './format.js';
import { peekField } from './registers.js';
import { NO_INPUT, whyNoInput } from './targets.js';

const IMASK_OFFSET = 0x28;
const T0CON_OFFSET = 0x56;
const SPCT_OFFSET = 0x80;
const TIMERS = [0, 1, 2];

/**
 * Each source's name and control register, keyed by its IMASK field. The last three exist only in
 * slave mode.
 */
const SOURCES: Readonly<Record<string, readonly [name: string, control: string]>> = {
  TMR: ['the timer unit', 'TCUCON'],
  D0: ['DMA 0', 'DMA0CON'],
  D1: ['DMA 1', 'DMA1CON'],
  I0: ['INT0', 'I0CON'],
  I1: ['INT1', 'I1CON'],
  I2: ['INT2', 'I2CON'],
  I3: ['INT3', 'I3CON'],
  I4: ['INT4', 'I4CON'],
  WD: ['the watchdog', 'WDCON'],
  SPI: ['the serial port', 'SPICON'],
  TMR0: ['timer 0', 'T0INTCON'],
  TMR1: ['timer 1', 'T1INTCON'],
  TMR2: ['timer 2', 'T2INTCON'],
};

/** What can interrupt while IF is set. */
export interface InterruptStatus {
  /** The sources that would get through. */
  readonly open: readonly string[];
  /** Why the other unmasked sources would not. */
  readonly blocks: readonly string[];
  /** Why the open sources make no request. */
  readonly hints: readonly string[];
}

export function interruptStatusOf(machine: Machine): InterruptStatus {
  const { unit: icu, register: mask } = machine.bus.blockRegister(IMASK_OFFSET) ?? {};
  const sources = Object.entries(SOURCES).map(([field, [name, control]]) => ({
    field,
    name,
    level: peekField(icu, control, 'PR') ?? 0,
    isUnmasked: peekField(icu, 'IMASK', field) === 0,
    isInService: peekField(icu, 'INSERV', field) === 1,
    isReentrant: peekField(icu, control, 'SFNM') === 1,
  }));
  const lowestLevel = peekField(icu, 'PRIMSK', 'PRM') ?? 7;
  const inService = sources.filter(({ isInService }) => isInService);
  const [open, hints, blockers, belowMask]: string[][] = [[], [], [], []];

  for (const source of sources.filter(({ isUnmasked }) => isUnmasked)) {
    const blocker = inService.find((other) =>
      other === source ? !source.isReentrant : other.level < source.level,
    );
    if (blocker !== undefined) blockers.push(blocker.name);
    else if (source.level > lowestLevel) belowMask.push(`${source.name} (level ${source.level})`);
    else {
      const timers = source.field === 'TMR' ? interruptingTimers(machine) : undefined;
      open.push(...(timers?.length ? timers : [source.name]));
      if (timers?.length === 0) hints.push('no timer has both EN and INT set');
      if (source.field === 'SPI') hints.push(...whyNoSerialRequest(machine));
      if (/^I\d$/.test(source.field) && partAwaitsInput(machine)) hints.push(NO_INPUT);
    }
  }
  if (mask?.mode === 'slave') open.push('the external master controller');

  const blocks = [];
  if (blockers.length > 0) {
    const verb = new Set(blockers).size > 1 ? 'are' : 'is';
    blocks.push(`${list(blockers, 'and')} ${verb} still in service, with no EOI`);
  }
  if (belowMask.length > 0) {
    blocks.push(`PRIMSK is ${lowestLevel}, which shuts out ${list(belowMask, 'and')}`);
  }
  return { open, blocks, hints: [...new Set(hints)] };
}

/** Whether a serial port on the board, which would interrupt through a pin, has nothing to read. */
function partAwaitsInput({ bus, console, devices }: Machine): boolean {
  const onChip = bus.blockRegister(SPCT_OFFSET)?.unit;
  const isReady = (device: object) =>
    device !== onChip && 'canReceive' in device && device.canReceive;
  return console.waiting === 0 && devices.some(isReady);
}

function interruptingTimers({ bus }: Machine): string[] {
  const unit = bus.blockRegister(T0CON_OFFSET)?.unit;
  const isSet = (timer: number, field: string) => peekField(unit, `T${timer}CON`, field) === 1;
  return TIMERS.filter((n) => isSet(n, 'EN') && isSet(n, 'INT')).map((n) => `timer ${n}`);
}

function whyNoSerialRequest(machine: Machine): string[] {
  const unit = machine.bus.blockRegister(SPCT_OFFSET)?.unit;
  if (unit === undefined) return [];
  if (peekField(unit, 'SPCT', 'RXIE') === 1) return whyNoInput(machine, unit);
  return peekField(unit, 'SPCT', 'TXIE') === 0 ? ['RXIE and TXIE are 0 in SPCT'] : [];
}
