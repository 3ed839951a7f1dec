import type { Cpu, CpuStep } from '@am186/cpu-core';
import type { Unsubscribe } from '@am186/device';

/**
 * Reports the processor's steps. A running REP can be split into pieces, whose clocks add up to
 * those of the whole instruction.
 */
export class Steps {
  readonly #cpu: Cpu;
  readonly #listener: (step: CpuStep, isFinished: boolean) => void;
  /** The step that was last split, its clocks up to the split, and the time of the split. */
  #cut: { readonly step: CpuStep; readonly clocks: number; readonly at: number } | undefined;

  constructor(cpu: Cpu, listener: (step: CpuStep, isFinished: boolean) => void) {
    this.#cpu = cpu;
    this.#listener = listener;
  }

  /** The earliest clock at which a step that has not been reported yet can start. */
  get earliestStart(): number {
    const step = this.#cpu.currentStep;
    if (step === undefined) return this.#cpu.clock.now;
    return this.#cut?.step === step ? this.#cut.at : step.start;
  }

  attach(): Unsubscribe {
    const stop = this.#cpu.observe((step) => this.#listener(this.#restOf(step), true));
    // If another observer is attached, a REP may already be in progress. Exclude its clocks so far.
    this.#noteCut();
    return () => {
      this.cut();
      stop();
    };
  }

  /**
   * Reports the part of the current step that has run. The remainder is reported as starting now.
   */
  cut(): void {
    const step = this.#cpu.currentStep;
    if (step === undefined) return;
    const piece = { ...this.#restOf(step) };
    this.#noteCut();
    if (piece.clocks > 0) this.#listener(piece, false);
  }

  #noteCut(): void {
    const step = this.#cpu.currentStep;
    this.#cut = step && { step, clocks: step.clocks, at: this.#cpu.clock.now };
  }

  #restOf(step: CpuStep): CpuStep {
    const cut = this.#cut;
    return cut?.step === step ? { ...step, start: cut.at, clocks: step.clocks - cut.clocks } : step;
  }
}
