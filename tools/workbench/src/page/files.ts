// Files in and out of the page.
import type { HostedFile, NamedFile, Start } from '../protocol.js';
import { act, controller, frame, message, setAnalyserFocus, setFocus } from './store.js';

/** More than any valid file has. A larger file is truncated to this, and the worker refuses it. */
const MOST_BYTES = 66 * 2 ** 20;

let lastReading = Promise.resolve();

/** Runs an action that may open a new machine, and shows its notes. */
export function opening(action: () => Promise<string[]>): Promise<boolean> {
  return act(async () => {
    const lines = await action();
    message.value = lines.length > 0 ? { isError: false, lines } : undefined;
    setFocus({ code: undefined });
    setAnalyserFocus({ end: undefined, cursor: undefined });
  });
}

export function openFiles(files: readonly File[]): void {
  if (files.length > 0)
    void openWhenRead(Promise.all(files.map(read)), (all) => controller.drop(all));
}

/** Opens a setup whose files lie beside the page. */
export function fetchAndOpen(
  start: Start | Promise<Start>,
  afterwards?: () => Promise<void>,
): Promise<boolean> {
  return openWhenRead(Promise.resolve(start).then(fetchFiles), async ({ setup, files, chips }) => {
    const notes = await controller.open(setup, files, chips);
    await afterwards?.();
    return notes;
  });
}

/** Opens what `am186 web` was given. If that fails, shows the error and opens the monitor. */
export async function openAtStart(): Promise<void> {
  const start = get('start.json', 'start.json').then((response) => response.json());
  if (!(await fetchAndOpen(start))) await controller.open({ images: [] }, []);
}

export function download(ending: string, make: () => Promise<Uint8Array | string>): void {
  void act(async () => {
    const stem =
      /([^/\\]+?)\.\w+(?:$|[@+,])/.exec(frame.value?.choices.title ?? '')?.[1] ?? 'am186';
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([(await make()) as BlobPart]));
    link.download = `${stem}.${ending}`;
    link.click();
    // The browser may still be asking where to put it.
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  });
}

/**
 * Opens files in the order given. They are read outside `act`, where they would block every
 * control.
 */
async function openWhenRead<Read>(
  reading: Promise<Read>,
  open: (read: Read) => Promise<string[]>,
): Promise<boolean> {
  lastReading = Promise.allSettled([lastReading, reading]).then(() => {});
  await lastReading;
  return opening(async () => open(await reading));
}

async function fetchFiles({ setup, files, chips = [] }: Start) {
  return {
    setup,
    files: await Promise.all(files.map(fetchFile)),
    chips: await Promise.all(chips.map(fetchFile)),
  };
}

async function fetchFile({ name, url }: HostedFile): Promise<NamedFile> {
  return { name, bytes: new Uint8Array(await (await get(url, name)).arrayBuffer()) };
}

async function read(file: File): Promise<NamedFile> {
  const { name } = file;
  try {
    return { name, bytes: new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer()) };
  } catch {
    throw new Error(`${name}: it cannot be read; it may be a directory`);
  }
}

async function get(url: string, name: string): Promise<Response> {
  const response = await fetch(url, { cache: 'no-cache' }).catch(() => {
    throw new Error(`${name}: the server does not answer; it may have been stopped`);
  });
  if (!response.ok) throw new Error(`${name}: the server answered ${response.status}`);
  return response;
}
