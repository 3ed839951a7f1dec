// The chip modules that the page's start.json lists. They are the only code of a user's that the page
// runs: a dropped file is never imported.
import { UsageError } from '@am186/launch';
import type { ChipDefinition } from '@am186/system';
import type { NamedFile } from '../protocol.js';

export class ListedChips {
  readonly definitions: ChipDefinition[] = [];
  /** Each imported module, by its file's name without the folder. */
  readonly #modules = new Map<string, unknown>();

  /** Imports, and so runs, a module. */
  async add({ name, bytes }: NamedFile): Promise<void> {
    const { importSource } = await import('@am186/launch/import-source');
    const { loadChipModule } = await import('@am186/system/board-file');
    const importing = importSource(new TextDecoder().decode(bytes));
    this.definitions.push(await loadChipModule(name, () => importing));
    this.#modules.set(baseName(name), await importing);
  }

  /** The listed module that a setup or a board file names, in any folder. */
  readonly importChip = async (path: string): Promise<unknown> => {
    const module = this.#modules.get(baseName(path));
    if (module !== undefined) return module;
    throw new UsageError('a page runs only the modules under "chips" in its start.json');
  };
}

function baseName(path: string): string {
  return path.replace(/^.*[/\\]/, '');
}
