/** The device that the processor calls when it accepts a request on its INTR pin. */
export interface InterruptController {
  /**
   * Returns the interrupt type. A controller that gets the type from another chip calls `runCycle`
   * for each acknowledge bus cycle, which returns the byte on the data bus. `stackTop` is the
   * address in SS:SP.
   */
  acknowledge(runCycle: () => number, stackTop: number): number;
  /**
   * Called at each IRET, with the address that SS:SP will hold after it. If that equals the
   * `stackTop` of an earlier `acknowledge`, the handler of that interrupt has just ended.
   */
  noteReturn?(stackTop: number): void;
}
