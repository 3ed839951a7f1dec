// The directories and files in the header of a line table: DWARF 5, section 6.2.4.

import type { SourceFile } from '../line-table.js';
import { readCompilationDirectories } from './compilation-directories.js';
import type { DebugSections } from './debug-sections.js';
import type { SectionReader } from './section-reader.js';

const [DW_LNCT_path, DW_LNCT_directory_index] = [1, 2];
/** For the directories, and for the files, of one table. */
const MAX_ENTRIES = 0x10000;
/** From the root or from a drive. */
const ABSOLUTE_PATH = /^([\\/]|[a-z]:)/i;

interface Entry {
  readonly path: string;
  readonly directory: number;
  file?: SourceFile;
}

/** The files of the line table that is being read. One path gives one object in all the tables. */
export class FileTable {
  readonly #sections: DebugSections;
  readonly #known = new Map<string, SourceFile>();
  #compilationDirectories: Map<number, string> | undefined;
  /** The first is the compilation directory. */
  #directories: string[] = [];
  #files: (Entry | undefined)[] = [];

  constructor(sections: DebugSections) {
    this.#sections = sections;
  }

  /** Reads the lists of the table that starts at `offset` in `.debug_line`. */
  read(header: SectionReader, version: number, offset: number): void {
    if (version >= 5) {
      this.#directories = this.#readEntries(header).map(({ path }) => path);
      this.#files = this.#readEntries(header);
      return;
    }
    this.#compilationDirectories ??= readCompilationDirectories(this.#sections);
    this.#directories = [this.#compilationDirectories.get(offset) ?? ''];
    for (let path = this.#sections.string(header); path; path = this.#sections.string(header)) {
      checkCount(this.#directories.push(path), header);
    }
    // Before version 5, files count from 1.
    this.#files = [undefined];
    while (this.define(header));
  }

  /** Adds a file in the encoding of versions 2 to 4. Returns false at the end of a list. */
  define(reader: SectionReader): boolean {
    const path = this.#sections.string(reader);
    if (path === '') return false;
    const [directory, _time, _size] = [reader.uleb128(), reader.uleb128(), reader.uleb128()];
    checkCount(this.#files.push({ path, directory }), reader);
    return true;
  }

  /** The file of a number that `program` has just used. */
  get(number: number, program: SectionReader): SourceFile {
    const entry = this.#files[number] ?? program.damaged(`file ${number} is not in its table`);
    entry.file ??= this.#resolve(entry, program);
    return entry.file;
  }

  #resolve({ path, directory }: Entry, program: SectionReader): SourceFile {
    const [base = ''] = this.#directories;
    if (directory > 0 && directory >= this.#directories.length) {
      program.damaged(`directory ${directory} is not in its table`);
    }
    const folder = directory === 0 ? '.' : this.#directories[directory];
    this.#sections.countShared(base.length + folder.length, program);
    const name = join(join(base, folder), path);
    const file = this.#known.get(name) ?? { name };
    this.#known.set(name, file);
    return file;
  }

  /** In version 5, a list starts with the content and the form of each field of its entries. */
  #readEntries(header: SectionReader): Entry[] {
    const fields = Array.from({ length: header.byte() }, () => [
      header.uleb128(),
      header.uleb128(),
    ]);
    const length = header.uleb128();
    checkCount(length, header);
    return Array.from({ length }, () => {
      let [path, directory]: unknown[] = [undefined, 0];
      for (const [content, form] of fields) {
        const value = this.#sections.value(header, form, header.offsetSize);
        if (content === DW_LNCT_path) path = value;
        else if (content === DW_LNCT_directory_index) directory = value;
      }
      if (typeof path !== 'string') return header.damaged('a file or a directory has no name');
      return { path, directory: typeof directory === 'number' && directory > 0 ? directory : 0 };
    });
  }
}

function checkCount(count: number, reader: SectionReader): void {
  if (count > MAX_ENTRIES) reader.damaged(`a table has over ${MAX_ENTRIES} files or directories`);
}

function join(directory: string, path: string): string {
  if (path === '.') return directory;
  if (directory === '' || ABSOLUTE_PATH.test(path)) return path;
  return `${directory.replace(/[\\/]$/, '')}/${path.replace(/^\.[\\/]/, '')}`;
}
