// --source-dir DIR, and the search for the source files that symbol files name.
import { UsageError } from './errors.js';
import type { Folders } from './files.js';

/** Bounds the search of a --source-dir that is a whole disk, or that links to itself. */
const MAX_ENTRIES = 50_000;
/** No more of a path's last parts than this are compared. */
const MAX_TAIL = 32;

/** Finds source files by the names that compilers gave them, in any letter case. */
export class SourceFinder {
  readonly #folders: Folders;
  readonly #sourceDirs: readonly string[];
  /** The names in each folder that has been listed, by their lower case. */
  readonly #listings = new Map<string, Map<string, string[]>>();
  /** For each --source-dir, every folder under it, shallowest first. */
  readonly #trees = new Map<string, string[]>();
  /** Every name in those folders, in lower case, so that a missing source costs no search. */
  readonly #names = new Set<string>();

  /** Throws a UsageError if one of `sourceDirs` is no folder. */
  constructor(folders: Folders, sourceDirs: readonly string[]) {
    for (const path of sourceDirs) {
      if (path === '') throw new UsageError('the name of a --source-dir is empty');
      if (folders.list(path) !== undefined) continue;
      const cause = folders.isFile(path)
        ? 'it is a file; give its folder'
        : 'no such folder can be read';
      throw new UsageError(`--source-dir ${path}: ${cause}`);
    }
    this.#folders = folders;
    this.#sourceDirs = sourceDirs.map((path) => folders.resolve(path));
  }

  /**
   * The absolute path of a source. An absolute name is tried as it is. Then come the folders of the
   * `beside` files, each --source-dir, and the folders under those.
   */
  find(name: string, beside: readonly string[]): string | undefined {
    const folders = this.#folders;
    if (/^([a-z]:)?[\\/]/i.test(name) && folders.isFile(name)) return folders.resolve(name);
    const parts = name
      .replace(/^[a-z]:/i, '')
      .split(/[\\/]/)
      .filter((part) => part !== '' && part !== '.')
      .slice(-MAX_TAIL);
    for (const root of [
      ...beside.map((path) => folders.resolve(path, '..')),
      ...this.#sourceDirs,
    ]) {
      const path = this.#findTail([root], parts);
      if (path !== undefined) return path;
    }
    for (const root of this.#sourceDirs) {
      const tree = this.#treeOf(root);
      if (!this.#names.has(parts.at(-1)?.toLowerCase() ?? '')) continue;
      const path = this.#findTail(tree, parts);
      if (path !== undefined) return path;
    }
    return undefined;
  }

  /** The file in one of `roots` that matches the most of the last `parts` of a path. */
  #findTail(roots: readonly string[], parts: readonly string[]): string | undefined {
    for (let first = 0; first < parts.length; first++) {
      const tail = parts.slice(first);
      for (const root of roots) {
        const path = this.#follow(root, tail);
        if (path !== undefined) return path;
      }
    }
    return undefined;
  }

  #follow(root: string, parts: readonly string[]): string | undefined {
    let path = root;
    for (const part of parts) {
      const names = part === '..' ? [part] : this.#list(path).get(part.toLowerCase());
      if (names === undefined) return undefined;
      path = this.#folders.resolve(path, names.includes(part) ? part : names[0]);
    }
    return this.#folders.isFile(path) ? path : undefined;
  }

  #list(folder: string): Map<string, string[]> {
    let listing = this.#listings.get(folder);
    if (listing === undefined) {
      listing = new Map();
      for (const name of this.#folders.list(folder)?.toSorted() ?? []) {
        listing.set(name.toLowerCase(), [...(listing.get(name.toLowerCase()) ?? []), name]);
      }
      this.#listings.set(folder, listing);
    }
    return listing;
  }

  #treeOf(root: string): string[] {
    let tree = this.#trees.get(root);
    if (tree !== undefined) return tree;
    tree = [root];
    for (let n = 0, entries = 0; n < tree.length && entries < MAX_ENTRIES; n++) {
      for (const name of [...this.#list(tree[n]).values()].flat()) {
        const path = this.#folders.resolve(tree[n], name);
        entries++;
        this.#names.add(name.toLowerCase());
        if (name.startsWith('.') || name === 'node_modules') continue;
        if (!this.#folders.isFile(path)) tree.push(path);
      }
    }
    this.#trees.set(root, tree);
    return tree;
  }
}
