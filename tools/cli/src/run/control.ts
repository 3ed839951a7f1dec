/** Why a run ended. */
export type Ending =
  | { readonly why: 'matched' | 'limit' | 'halted' | 'stopped' | 'strict' | 'closed' | 'killed' }
  /** The script has done its last step, or one of its waits has failed. */
  | { readonly why: 'passed' }
  | { readonly why: 'failed'; readonly report: string }
  | { readonly why: 'quit'; readonly isCtrlC: boolean }
  /** The reader of a trace or a waveform has closed its pipe. */
  | { readonly why: 'unread'; readonly name: string }
  | { readonly why: 'signal'; readonly signal: NodeJS.Signals }
  | { readonly why: 'error'; readonly error: unknown };

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The longest delay that setTimeout accepts. A pending timer also keeps the process alive. */
const LONGEST_SLEEP = 2 ** 31 - 1;

/** Lets event handlers wake the run loop or end the run. */
export class RunControl {
  #ending: Ending | undefined;
  #wake: (() => void) | undefined;

  get ending(): Ending | undefined {
    return this.#ending;
  }

  /**
   * Ends the run. The first reason is kept, except that a signal or an error overrides a normal
   * ending.
   */
  end(ending: Ending): void {
    const isAbnormal = ({ why }: Ending) => why === 'signal' || why === 'error';
    if (!this.#ending || (isAbnormal(ending) && !isAbnormal(this.#ending))) this.#ending = ending;
    this.wake();
  }

  /** Cuts a sleep short, because something has changed. */
  wake(): void {
    this.#wake?.();
  }

  /** Sleeps until woken, or for at most this long. Only one caller may sleep at a time. */
  async sleep(milliseconds: number = LONGEST_SLEEP): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      timer = setTimeout(resolve, milliseconds);
    });
    clearTimeout(timer);
  }

  /** Sleeps until `isReady` or the end of the run. */
  async sleepUntil(isReady: () => boolean): Promise<void> {
    while (this.#ending === undefined && !isReady()) await this.sleep();
  }
}

/** The host's monotonic clock, in seconds. */
export function hostSeconds(): number {
  return Number(process.hrtime.bigint()) / 1e9;
}

/** Yields to the event loop, so that pending signals and input are handled. */
export function poll(): Promise<void> {
  // Twice, because the first callback may run in an iteration that has already polled for I/O.
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

/** Makes signals end the run cleanly, until the returned function is called. */
export function catchSignals(control: RunControl): () => void {
  const onSignal = (signal: NodeJS.Signals) => control.end({ why: 'signal', signal });
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return () => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}
