import type { Cpu, CpuStep } from '@am186/cpu-core';
import type { Unsubscribe } from '@am186/device';

/** The processor's steps, where a REP can be cut into pieces whose clocks add up to its own. */
export class Steps {
  readonly #cpu: Cpu;
  readonly #listener: (step: CpuStep, isFinished: boolean) => void;
  /** The step that was cut, its clocks until then, and when that was. */
  #cut: { readonly step: CpuStep; readonly clocks: number; readonly at: number } | undefined;

  constructor(cpu: Cpu, listener: (step: CpuStep, isFinished: boolean) => void) {
    this.#cpu = cpu;
    this.#listener = listener;
  }

  /** No step that is yet to be told of starts before this clock. */
  get earliestStart(): number {
    const step = this.#cpu.currentStep;
    if (step === undefined) return this.#cpu.clock.now;
    return this.#cut?.step === step ? this.#cut.at : step.start;
  }

  attach(): Unsubscribe {
    const stop = this.#cpu.observe((step) => this.#listener(this.#restOf(step), true));
    // Another observer may have seen the beginning of a REP, which is none of our time.
    this.#noteCut();
    return () => {
      this.cut();
      stop();
    };
  }

  /** Tells of what has run of the step under way. The rest of it will start from now. */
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
