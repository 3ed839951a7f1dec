/** Why a run ended. */
export type Ending =
  | { readonly why: 'matched' | 'limit' | 'halted' | 'stopped' | 'strict' | 'closed' | 'killed' }
  /** The script has done its last step, or one of its waits has failed. */
  | { readonly why: 'passed' }
  | { readonly why: 'failed'; readonly report: string }
  | { readonly why: 'quit'; readonly isCtrlC: boolean }
  /** Nobody reads a trace or a waveform any more. */
  | { readonly why: 'unread'; readonly name: string }
  | { readonly why: 'signal'; readonly signal: NodeJS.Signals }
  | { readonly why: 'error'; readonly error: unknown };

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The longest that a timer takes. An open timer also keeps the process alive. */
const LONGEST_SLEEP = 2 ** 31 - 1;

/** How the world outside reaches the run loop: it wakes it, or it ends the run. */
export class RunControl {
  #ending: Ending | undefined;
  #wake: (() => void) | undefined;

  get ending(): Ending | undefined {
    return this.#ending;
  }

  /** The first reason counts, unless a signal or an error comes while the run winds down. */
  end(ending: Ending): void {
    const isGrave = ({ why }: Ending) => why === 'signal' || why === 'error';
    if (!this.#ending || (isGrave(ending) && !isGrave(this.#ending))) this.#ending = ending;
    this.wake();
  }

  /** Cuts a sleep short, because something has changed. */
  wake(): void {
    this.#wake?.();
  }

  /** Sleeps until woken, or for at most this long. There is one sleeper at a time. */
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

/** The host's steady clock, in seconds. */
export function hostSeconds(): number {
  return Number(process.hrtime.bigint()) / 1e9;
}

/** Lets signals, and input that has already come, be seen. */
export function poll(): Promise<void> {
  // The first turn may be the rest of one whose look at the descriptors is already over.
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

/** Makes signals end the run in good order, until the returned function is called. */
export function catchSignals(control: RunControl): () => void {
  const onSignal = (signal: NodeJS.Signals) => control.end({ why: 'signal', signal });
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return () => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}
