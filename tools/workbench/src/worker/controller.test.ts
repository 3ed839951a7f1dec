import { readFileSync } from 'node:fs';
import { Debugger } from '@am186/debug';
import type { Setup } from '@am186/launch';
import { expect, it, onTestFinished, vi } from 'vitest';
import type { Focus, NamedFile } from '../protocol.js';
import { Controller } from './controller.js';

const FOCUS: Focus = {
  code: undefined,
  memory: 0xffff0,
  unit: '',
  analyser: { span: 1, end: undefined, cursor: undefined, columns: 100 },
};

/** Sixteen bytes from the reset vector: STI, HLT and a jump back, with a mark in the last. */
function rom(name: string, mark: number): NamedFile {
  return { name, bytes: Uint8Array.of(0xfb, 0xf4, 0xeb, 0xfd, ...Array(11).fill(0x90), mark) };
}

async function open(setup: Setup, ...files: NamedFile[]) {
  const controller = new Controller();
  await controller.open(setup, files);
  onTestFinished(() => controller.pause());
  const look = () => controller.getFrame(FOCUS);
  return { controller, look, mark: () => look().memory.bytes.at(-1) };
}

it.each([
  ['bootrom.bin', 'bootrom.bin', 'rom.bin'],
  ['rom.bin.old', 'rom.bin.old', 'rom.bin'],
  ['build/rom.bin@FFFF0', 'build/rom.bin', 'build/rom.bin@FFFF0'],
  ['build\\rom.bin', 'build\\rom.bin', 'build\\rom.bin'],
])('a dropped rom.bin takes the place of %s', async (argument, path, title) => {
  const { controller, look, mark } = await open({ images: [argument] }, rom(path, 1));
  await controller.drop([rom('rom.bin', 2)]);
  expect([mark(), look().choices.title]).toEqual([2, title]);
});

it('a map that is dropped again keeps its address', async () => {
  const bytes = readFileSync(
    new URL('../../../../packages/testing/firmware/tasks.map', import.meta.url),
  );
  const setup = { images: [], symbols: ['out/tasks.map@1000'] };
  const { controller } = await open(setup, { name: 'out/tasks.map', bytes });
  const before = controller.locate('idle');
  await controller.drop([{ name: 'tasks.map', bytes }]);
  expect(controller.locate('idle')).toEqual(before);
});

it('the load form accepts names with commas, as it shows them', async () => {
  const images = ['a, b/rom.bin@FFFF0', 'c,d.bin@FFF00'];
  const { controller, look } = await open({ images }, rom('a, b/rom.bin', 1), rom('c,d.bin', 2));
  await controller.load(look().choices.form);
  expect(look().choices.title).toBe(images.join(', '));
});

it('a refused chip or board does not come back with the load form', async () => {
  const { controller, look } = await open({ images: [] });
  await expect(controller.choose({ chip: '80c186' })).rejects.toThrow('serial port');
  await controller.load(look().choices.form);
  await expect(controller.drop([rom('bad.yaml', 0)])).rejects.toThrow('bad.yaml');
  await controller.load(look().choices.form);
  expect(look().choices).toMatchObject({ chip: 'am186er', board: 'generic' });
});

it("a snapshot's chip and board stay for the next image", async () => {
  const hardware = { chip: 'am188er', board: 'demo' };
  const { controller, look } = await open({ images: [], ...hardware });
  await controller.drop([{ name: 'a.snap', bytes: await controller.saveSnapshot() }]);
  await controller.drop([rom('rom.bin', 1)]);
  expect(look().choices).toMatchObject(hardware);
});

it('a step in HLT says that it waits, until it is paused', async () => {
  const { controller, look } = await open({ images: ['rom.bin'] }, rom('rom.bin', 1));
  await vi.waitUntil(() => look().status.isHalted, 30_000);
  controller.move('step');
  expect(look().status.text).toBe('The step waits for an interrupt');
  controller.pause();
  expect(look().status.text).toBe('Paused');
});

it('an exception in the first slice of a motion stops it', async () => {
  const { controller, look } = await open({ images: [] });
  controller.pause();
  vi.spyOn(Debugger.prototype, 'stepBack').mockImplementationOnce(() => {
    throw new Error('a fault');
  });
  expect(() => controller.move('step-back')).toThrow('a fault');
  expect(look().status.isRunning).toBe(false);
});

it('the analyser sees a pin that is switched in a pause', async () => {
  const { controller, look } = await open({ images: [] });
  controller.pause();
  controller.showPins([]);
  controller.showPin('PIO3', true);
  expect(look().analyser.traces).toMatchObject([{ name: 'PIO3', value: '1' }]);
  controller.setPin('PIO3', 'low');
  expect(look().analyser.traces).toMatchObject([{ name: 'PIO3', value: '0' }]);
});

it('what the last motion changed is marked, though it was out of sight until then', async () => {
  const bytes = Uint8Array.of(
    ...[0xba, 0xa2, 0xff], // mov dx, LMCS
    ...[0xb8, 0x3c, 0x7f], // mov ax, 7F3Ch
    ...[0xef], // out dx, ax
    ...[0xa2, 0x00, 0x05], // mov [500h], al
    ...[0xb2, 0x52], // mov dl, low byte of T0CMPA
    ...[0xef, 0xeb, 0xfe, 0x90], // out dx, ax; jmp $
  );
  const { controller } = await open({ images: ['rom.bin'] }, { name: 'rom.bin', bytes });
  const marks = () => {
    const { processor, unit, memory } = controller.getFrame({
      ...FOCUS,
      memory: 0x500,
      unit: 'timers',
    });
    const changed = [...processor, ...unit.registers].filter(({ changes }) => changes !== 0);
    const isStored = memory.marks[0] === 'changed';
    return [...changed.map(({ name }) => name), ...(isStored ? ['500h'] : [])];
  };
  const step = (count: number) => {
    for (let n = 0; n < count; n++) controller.move('step');
  };
  controller.pause();
  controller.reset();
  step(3);
  controller.writeMemory(0x500, 0);
  step(1);
  expect(marks()).toEqual(['IP', '500h']);
  controller.move('step-back');
  expect(marks()).toEqual(['IP', '500h']);
  step(2);
  controller.setRegister('AX', 0x1234);
  step(1);
  expect(marks()).toEqual(['IP', 'T0CMPA']);
  controller.move('run');
  expect(marks()).toEqual([]);

  controller.pause();
  controller.reset();
  expect(controller.getFrame({ ...FOCUS, memory: 0x500 }).memory.marks[0]).toBe('unanswered');
  step(3);
  expect(marks()).not.toContain('500h');
});

it('the first run marks what it changed too', async () => {
  const { controller, look } = await open({ images: ['rom.bin'] }, rom('rom.bin', 1));
  await vi.waitUntil(() => look().status.isHalted, 30_000);
  controller.pause();
  const IF = 0x200;
  expect(look().processor.find(({ name }) => name === 'FLAGS')?.changes).toBe(IF);
});

it('a dropped ELF file is loaded, and keeps its symbols when a map is dropped after it', async () => {
  const { controller, look } = await open({ images: [] });
  const url = new URL('../../../../packages/images/samples/rom.elf', import.meta.url);
  await controller.drop([{ name: 'rom.elf', bytes: readFileSync(url) }]);
  expect(look().memory.bytes.at(-16)).toBe(0xea);
  await controller.drop([{ name: 'more.txt', bytes: Buffer.from('000f0003 T later\n') }]);
  expect(['total', 'later'].map((name) => controller.locate(name))).toEqual([
    { cs: 0, ip: 0x1020 },
    { cs: 0xf000, ip: 3 },
  ]);
});
