// Generates docs/registers.md from the models' own register declarations.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './paths.mjs';

/**
 * @typedef {{ name: string, high: number, low: number, access: string, description: string }} Field
 * @typedef {{ name: string, title: string, offset: number, width: number, fixed: number,
 *   reset?: number, mode?: string, fields: Field[] }} Register
 * @typedef {{ name: string, registers: Register[] }} Device
 */

const INTRODUCTION = `# Registers

Made by \`npm run generate\` from the declarations of the Am186ER's units, and of the parts that have registers.
A unit's offsets count from the base of the peripheral control block, which is port FF00h after reset. A part's count
from its own first address. [The relatives](../packages/system#relatives) lack some of these, and differ in a few.

A field is read and written unless it says otherwise. Bits in no field ignore writes, and read as 0 unless they are
listed as fixed. A register that is undefined after reset starts as 0 here.`;

const BOARD = `parts:
  uart16550: { type: uart16550, at: 0, space: io }
  pic82c59a: { type: 82c59a, at: 100, space: io }
  ds12885: { type: ds12885, at: 200, space: io, addressing: direct }`;

/** @type {(value: number, digits: number) => string} */
const hex = (value, digits) => `${value.toString(16).toUpperCase().padStart(digits, '0')}h`;

/** @returns {Promise<string>} */
export async function registersPage() {
  const load = (/** @type {string} */ path) =>
    import(pathToFileURL(join(ROOT, 'packages/system/dist', path)).href);
  const [{ Machine }, { readBoardFile }] = await Promise.all(
    ['index.js', 'board-file/index.js'].map(load),
  );
  const machine = new Machine({ board: await readBoardFile(BOARD) });
  /** @type {Device[]} */
  const devices = machine.devices.filter(
    (/** @type {Device} */ device) => device !== machine.cpu && device.registers.length > 0,
  );
  const units = devices
    .filter((device) => !('size' in device))
    .sort((a, b) => a.registers[0].offset - b.registers[0].offset);
  const all = [...units, ...devices.filter((device) => 'size' in device)];
  const contents = all.map(({ name }) => `[${name}](#${name})`).join(', ');
  return `${[INTRODUCTION, contents, ...all.flatMap(describeDevice)].join('\n\n')}\n`;
}

/** @param {Device} device */
function describeDevice({ name, registers }) {
  const rows = registers.toSorted((a, b) => a.offset - b.offset).flatMap(describeRegister);
  return [
    `## ${name}`,
    ['| Offset | Name | Bits | Meaning |', '|---|---|---|---|', ...rows].join('\n'),
  ];
}

/** @param {Register} register */
function describeRegister({ name, title, offset, width, fixed, reset, mode, fields }) {
  const notes = [
    `**${title}**${mode === undefined ? '' : ` (mode: ${mode})`}`,
    `After reset: ${reset === undefined ? 'undefined' : hex(reset, width / 4)}`,
    ...(fixed === 0 ? [] : [`Fixed at 1: ${hex(fixed, width / 4)}`]),
  ];
  const rows = fields.map(({ name, high, low, access, description }) => {
    const limit = access === 'read-write' ? '' : ` (${access})`;
    return `| | ${name} | ${high === low ? high : `${high}-${low}`} | ${description}${limit} |`;
  });
  return [`| ${hex(offset, 2)} | **${name}** | | ${notes.join('. ')} |`, ...rows];
}
