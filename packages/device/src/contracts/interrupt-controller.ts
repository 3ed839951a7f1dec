/** What answers when the processor takes the request on its INTR pin. */
export interface InterruptController {
  /**
   * Gives the interrupt type. A controller that must ask another chip calls `runCycle` for each
   * acknowledge bus cycle, and gets the byte on the data bus. `stackTop` is the address in SS:SP.
   */
  acknowledge(runCycle: () => number, stackTop: number): number;
  /**
   * Told of each IRET, with the address that SS:SP will hold after it. Where that is the `stackTop`
   * of an interrupt, its handler has just ended.
   */
  noteReturn?(stackTop: number): void;
}
