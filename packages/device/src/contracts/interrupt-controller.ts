/** What answers when the processor takes the request on its INTR pin. */
export interface InterruptController {
  /**
   * Gives the interrupt type. A controller that must ask another chip calls `runCycle` for each
   * acknowledge bus cycle, and gets the byte on the data bus.
   */
  acknowledge(runCycle: () => number): number;
}
