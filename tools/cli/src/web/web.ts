// `am186 web`: checks the files as a run would, and serves them with the page.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type FilesAndModules, launch, readFile, type Setup } from '@am186/launch';
import { messageLine } from '../errors.js';
import { besideBoard, Disk } from '../files.js';
import { listen } from '../listen.js';
import { write } from '../write.js';
import { DEFAULT_PORT, type WebOptions } from './options.js';
import { type Resources, serve } from './serve.js';

/** The build puts the page beside the command. */
const PAGE_FOLDER = 'workbench';
const MAX_MODULE_SIZE = 16 * 2 ** 20;

/** Serves until a signal ends the process. */
export async function web(images: readonly string[], options: WebOptions): Promise<never> {
  const { port, ...flags } = options;
  const resources = new Map([...readPage(), ...(await readGiven({ ...flags, images }))]);
  const server = createServer((request, response) => serve(resources, request, response));
  let fail: (error: Error) => void;
  const listenOn = (number: number) => listen(server, number, '--port', (error) => fail(error));
  const address = await (port === undefined
    ? listenOn(DEFAULT_PORT).catch(() => listenOn(0))
    : listenOn(port));

  const url = `http://${address}/`;
  process.stderr.write(messageLine(`the workbench is at ${url} until you press Ctrl-C`));
  if (!process.stdout.isTTY) await write('stdout', `${url}\n`);
  return new Promise((_, reject) => {
    fail = reject;
  });
}

function readPage(): Resources {
  const folder = fileURLToPath(new URL(PAGE_FOLDER, import.meta.url));
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return new Map(
    names
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [`/${name.replaceAll(sep, '/')}`, () => readFileSync(join(folder, name))]),
  );
}

/** Returns the page's `start.json` and each file that the setup names. Throws for a bad file. */
async function readGiven({ sourceDir, ...setup }: Setup): Promise<Resources> {
  const disk = new Disk();
  const given = new Map<string, () => Uint8Array>();
  let chipPath: string | undefined;
  // `importPart` is left out, because the page cannot import a part's module either.
  const files: FilesAndModules = {
    exists: disk.exists,
    folders: disk.folders,
    read(path, limit) {
      const first = disk.read(path, limit);
      // Reloading the page reads a regular file again. A pipe can be read only once.
      const latest = () => (statSync(path).isFile() ? disk.read(path, limit) : first);
      given.set(path, () => latest() ?? new Uint8Array(limit + 1));
      return first;
    },
    // Imported as the page will import it, so that what the page would refuse is refused now.
    async importChip(file, boardFile) {
      chipPath = besideBoard(file, boardFile);
      const { importSource } = await import('@am186/launch/import-source');
      const content = readFile(files, chipPath, MAX_MODULE_SIZE, 'a module');
      return importSource(new TextDecoder().decode(content));
    },
  };
  // The page cannot list folders, so --source-dir is checked here and goes no further.
  (await launch({ ...setup, sourceDir }, files)).start();

  const entries = [...given].map(([name, read], n) => ({ name, url: `given/${n}`, read }));
  const chips = entries.filter(({ name }) => name === chipPath);
  const others = entries.filter(({ name }) => name !== chipPath);
  const start = Buffer.from(
    JSON.stringify({ setup, files: others, chips: chips.length > 0 ? chips : undefined }),
  );
  return new Map([
    ['/start.json', () => start],
    ...entries.map(({ url, read }) => [`/${url}`, read] as const),
  ]);
}
