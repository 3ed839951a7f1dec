export { Icu, type IcuOptions } from './icu.js';
export type { IcuService } from './observers.js';
export type { IcuPins } from './pins.js';
export {
  DMA0CON,
  DMA1CON,
  EOI,
  I0CON,
  I1CON,
  I2CON,
  I3CON,
  I4CON,
  IMASK,
  INSERV,
  INTSTS,
  POLL,
  POLLST,
  PRIMSK,
  REQST,
  SPICON,
  TCUCON,
  WDCON,
} from './registers.js';
export {
  INTVEC,
  SLAVE_EOI,
  SLAVE_IMASK,
  SLAVE_INSERV,
  SLAVE_REQST,
  T0INTCON,
  T1INTCON,
  T2INTCON,
} from './slave-registers.js';
