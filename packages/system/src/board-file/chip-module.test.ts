import { expect, it } from 'vitest';
import { CHIPS, type ChipContext, Machine, MachineError } from '../index.js';
import { refusalOf } from './board-file.fixture.js';
import { boardOfSnapshot, loadChipModule, readBoardFile } from './index.js';

const [am186er, am188er] = CHIPS;
const MINE = { ...am188er, name: 'mine' };
const BOARD = 'parts: {}\nChip: { Module: ./mine.js }';

const load = (exported: unknown) => loadChipModule('./x.js', async () => ({ default: exported }));
const building = (changes: object) => ({
  ...MINE,
  build: (context: ChipContext) => ({ ...am186er.build(context), ...changes }),
});

it('a board file names a chip by its module, and its snapshot needs only the chip again', async () => {
  const loadModule = async (path: string) => ({ default: path === './mine.js' && MINE });
  const board = await readBoardFile(BOARD, { loadModule });
  const chip = board.chipDefinition;
  const snapshot = new Machine({ board }).save();
  const copy = Machine.restore(snapshot, { board: boardOfSnapshot(snapshot), chip });
  expect([copy.names.chip, copy.bus.processor.width]).toEqual(['mine', 8]);
});

it.each([
  [BOARD, 'b.yaml:2: chip.module: ./mine.js is code, and this program gave no loader'],
  ['chip: ./mine.js\nparts: {}', 'b.yaml:1: chip: name a module as { module: ./mine.js }'],
  ['chip: { modul: a.js }\nparts: {}', 'did you mean module?'],
  ['chip: {}\nparts: {}', 'b.yaml:1: chip.module: is missing'],
])('the board %j is refused', async (text, cause) => {
  expect(await refusalOf(text)).toContain(cause);
});

it("a module's chip cannot pass for a built-in one in a snapshot", async () => {
  const chip = await load({ ...am188er, name: 'am186er' });
  expect(() => Machine.restore(new Machine({ chip }).save())).toThrow('"custom-am186er"');
  expect(await load(am188er)).toBe(am188er);
});

it.each([
  [undefined, 'exports no ChipDefinition: its default export must be'],
  [() => MINE, 'exports no ChipDefinition: its default export must be'],
  [{ ...MINE, name: 5 }, 'exports no ChipDefinition: it has no "name"'],
  [{ ...MINE, clockMultiplier: 3 }, 'exports no ChipDefinition: "clockMultiplier" must be'],
  [{ ...MINE, build: 1 }, 'exports no ChipDefinition: it has no method "build"'],
  [{ ...MINE, build: () => JSON.parse('{') }, 'failed in build(): '],
  [{ ...MINE, build() {} }, 'gave no Chip from build(): it must return'],
  [building({ cpu: {} }), 'gave no Chip from build(): "cpu" must be'],
  [building({ bus: null }), 'gave no Chip from build(): "bus" must be'],
  [building({ units: [undefined] }), 'gave no Chip from build(): units[0] is no PeripheralDevice'],
  [building({ pins: { TXD1: undefined } }), 'gave no Chip from build(): pins.TXD1 must be'],
  [building({ serialPort: 'uart0' }), 'gave no Chip from build(): "serialPort" must be'],
  [building({ openMemory: 0 }), 'gave no Chip from build(): it has no method "openMemory"'],
])('bad export %# is refused with its cause', async (exported, cause) => {
  const attempt = load(exported).then((chip) => new Machine({ chip }));
  await expect(attempt).rejects.toThrow(MachineError);
  await expect(attempt).rejects.toThrow(`./x.js ${cause}`);
});
