import { Pin } from '@am186/device';

/** The chip's five interrupt pins, and the unit's lines inside the chip. */
export type IcuPins = {
  /** In. In slave mode, the external master's request. */
  readonly INT0: Pin;
  /** In. In slave mode it is SELECT, active low. */
  readonly INT1: Pin;
  /** In. With INT0 cascaded, and in slave mode, it is the output INTA0, active low. */
  readonly INT2: Pin;
  /** In. With INT1 cascaded it is the output INTA1, active low; in slave mode, the output IRQ. */
  readonly INT3: Pin;
  /** In. */
  readonly INT4: Pin;
  /** Out: the request to the processor. */
  readonly INTR: Pin;
  /** Out: high while DMA is halted. */
  readonly DHLT: Pin;
  /** In: a pulse is timer 0's request. */
  readonly TMR0: Pin;
  /** In: a pulse is timer 1's request. */
  readonly TMR1: Pin;
  /** In: a pulse is timer 2's request. */
  readonly TMR2: Pin;
  /** In: a pulse is DMA channel 0's request. */
  readonly DMA0: Pin;
  /** In: a pulse is DMA channel 1's request. */
  readonly DMA1: Pin;
  /** In: a rise of timer 1's output is the watchdog's request. */
  readonly WDT: Pin;
  /** In: high while the serial port requests. */
  readonly SPI: Pin;
  /** In: high in slave mode, from RELREG. */
  readonly SLAVE: Pin;
  /** In: high while an NMI waits for the processor. It holds DHLT set. */
  readonly NMI_PENDING: Pin;
  /** In: pulses as the processor takes an NMI. It sets DHLT too. */
  readonly NMI_TAKEN: Pin;
  /** In: pulses for each IRET. */
  readonly IRET: Pin;
  /** In: the processor's interrupt flag. Read for a diagnostic, and never listened to. */
  readonly IF: Pin;
};

/** Makes the pins. All of them read low while they float. */
export function createPins(): IcuPins {
  return {
    INT0: new Pin(),
    INT1: new Pin(),
    INT2: new Pin(),
    INT3: new Pin(),
    INT4: new Pin(),
    INTR: new Pin(),
    DHLT: new Pin(),
    TMR0: new Pin(),
    TMR1: new Pin(),
    TMR2: new Pin(),
    DMA0: new Pin(),
    DMA1: new Pin(),
    WDT: new Pin(),
    SPI: new Pin(),
    SLAVE: new Pin(),
    NMI_PENDING: new Pin(),
    NMI_TAKEN: new Pin(),
    IRET: new Pin(),
    IF: new Pin(),
  };
}
