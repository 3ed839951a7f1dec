// Before DWARF 5, a line table does not name the directory in which the compiler ran. That is in the
// first entry of each unit of .debug_info: DWARF 5, sections 3.1.1 and 7.5.

import { type DebugSections, FORM } from './debug-sections.js';
import type { SectionReader } from './section-reader.js';

const [DW_AT_stmt_list, DW_AT_comp_dir] = [0x10, 0x1b];
const [DW_UT_compile, DW_UT_partial] = [1, 3];
/** For one entry. DWARF defines fewer than this. */
const MAX_ATTRIBUTES = 256;

type Attribute = readonly [name: number, form: number];

/** Each unit's directory, by the offset of its line table in `.debug_line`. */
export function readCompilationDirectories(sections: DebugSections): Map<number, string> {
  const directories = new Map<number, string>();
  const info = sections.open('.debug_info');
  for (let next = info.nextUnit(); next; next = info.nextUnit()) {
    const values = readFirstEntry(next.unit, sections);
    const [table, directory] = [values?.get(DW_AT_stmt_list), values?.get(DW_AT_comp_dir)];
    if (typeof table === 'number' && typeof directory === 'string') {
      directories.set(table, directory);
    }
  }
  return directories;
}

function readFirstEntry(
  unit: SectionReader,
  sections: DebugSections,
): Map<number, unknown> | undefined {
  let addressSize: number;
  let abbreviations: number;
  if (unit.version() < 5) {
    [abbreviations, addressSize] = [unit.unsigned(unit.offsetSize), unit.byte()];
  } else {
    const type = unit.byte();
    if (type !== DW_UT_compile && type !== DW_UT_partial) return undefined;
    [addressSize, abbreviations] = [unit.byte(), unit.unsigned(unit.offsetSize)];
  }
  const code = unit.isAtEnd ? 0 : unit.uleb128();
  if (code === 0) return undefined;
  const table = sections.open('.debug_abbrev', abbreviations);
  const attributes = findAbbreviation(table, code);
  sections.countShared(table.position, table);
  return new Map(attributes.map(([name, form]) => [name, sections.value(unit, form, addressSize)]));
}

/** The attributes of an abbreviation, but for those that take no room in an entry. */
function findAbbreviation(table: SectionReader, wanted: number): Attribute[] {
  for (let code = table.uleb128(); code !== 0; code = table.uleb128()) {
    const [_tag, _hasChildren] = [table.uleb128(), table.byte()];
    const attributes: Attribute[] = [];
    for (;;) {
      const [name, form] = [table.uleb128(), table.uleb128()];
      if (name === 0 && form === 0) break;
      if (form === FORM.implicit_const) table.sleb128();
      else if (form !== FORM.flag_present && code === wanted) attributes.push([name, form]);
      if (attributes.length > MAX_ATTRIBUTES) table.damaged('an entry has too many attributes');
    }
    if (code === wanted) return attributes;
  }
  return table.damaged(`abbreviation ${wanted} is missing`);
}
