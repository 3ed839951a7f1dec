import { expect, it } from 'vitest';
import { contents, END, file, record } from './images.fixture.js';
import { ImageError, placeImage, readImage } from './index.js';

const raw = readImage(Uint8Array.of(0xeb, 0xfe));
const hexFile = (start: number[]) =>
  readImage(file(record(0, 0x10, [1]), record(0, 0x100, [2]), record(3, 0, start), END));
const hex = hexFile([0, 1, 0, 0]);

it('a raw image starts at the address, wherever it was', () => {
  expect(contents(placeImage(placeImage(raw, 0x500), 0x400))).toEqual([[0x400, [0xeb, 0xfe]]]);
  expect(raw.segments[0].address).toBe(0xffffe);
});

it('a HEX file has the address added to its own, and to CS', () => {
  const placed = placeImage(hex, 0xf8000);
  expect(placed).toMatchObject({ format: 'intel-hex', entry: { cs: 0xf801, ip: 0 } });
  expect(contents(placed)).toEqual([
    [0xf8010, [1]],
    [0xf8100, [2]],
  ]);
});

it('IP takes the part of a move that is less than a paragraph', () => {
  expect(placeImage(hex, 0x123).entry).toEqual({ cs: 0x13, ip: 3 });
  expect(placeImage(hexFile([0, 0, 0xff, 0xff]), 2).entry).toEqual({ cs: 0x1000, ip: 1 });
});

it('an image may reach FFFFFh and not pass it', () => {
  expect(placeImage(raw, 0xffffe)).toEqual(raw);
  expect(() => placeImage(raw, 0xfffff, { name: 'rom' })).toThrow(
    'rom: placed at FFFFFh, the image would end at 100000h, past FFFFFh',
  );
  expect(placeImage(hex, 0xffeff).segments[1].address).toBe(0xfffff);
  expect(() => placeImage(hex, 0xfff00)).toThrow(/offset by FFF00h, .* end at 100000h/);
});

it('nor may its entry pass it', () => {
  expect(() => placeImage(hexFile([0xf0, 0, 0, 0]), 0x10000)).toThrow(/entry at 100000h/);
});

it.each([-1, 0.5, 0x100000, Number.NaN])('%d is no address', (address) => {
  expect(() => placeImage(raw, address)).toThrow(ImageError);
});
