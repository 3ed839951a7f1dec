import { expect, it } from 'vitest';
import type { Folders } from './files.js';
import { SourceFinder } from './sources.js';

const FILES = [
  '/build/lib/util.c',
  '/out/MAIN.C',
  '/out/Same.c',
  '/out/same.c',
  '/out/util.c',
  '/out/lib/util.c',
  '/inc/port.h',
  '/src/main.c',
  '/src/drivers/Uart.c',
  '/src/old/init.c',
  '/src/rom/boot/init.c',
];

/** A disk of FILES, whose working folder is the root. */
const DISK: Folders = {
  resolve: (...parts) =>
    parts
      .flatMap((part) => part.split('/'))
      .filter(Boolean)
      .reduce(
        (path, part) => (part === '..' ? path.replace(/\/[^/]*$/, '') : `${path}/${part}`),
        '',
      ),
  isFile: (path) => FILES.includes(path),
  list(path) {
    const folder = `${DISK.resolve(path)}/`;
    const inside = FILES.filter((file) => file.startsWith(folder));
    const names = inside.map((file) => file.slice(folder.length).split('/')[0]);
    return names.length > 0 ? [...new Set(names)] : undefined;
  },
};

it.each([
  ['beside the file before --source-dir, in any case', 'main.c', '/out/MAIN.C'],
  ['in its own case if there are two', 'same.c', '/out/same.c'],
  ['by the longest tail of a DOS path', 'C:\\WORK\\LIB\\UTIL.C', '/out/lib/util.c'],
  ['after a drive with no folder', 'C:UTIL.C', '/out/util.c'],
  ['up from the file', '..\\INC\\PORT.H', '/inc/port.h'],
  ['at an absolute path that still exists', '/build/lib/util.c', '/build/lib/util.c'],
  ['under --source-dir', '/gone/drivers/uart.c', '/src/drivers/Uart.c'],
  ['in a folder under --source-dir', 'UART.C', '/src/drivers/Uart.c'],
  ['there by the longest tail', 'BOOT\\INIT.C', '/src/rom/boot/init.c'],
  ['nowhere if it is missing', 'none.c', undefined],
  ['nowhere if it is a folder', 'lib', undefined],
])('a source is found %s', (_, name, path) => {
  expect(new SourceFinder(DISK, ['src']).find(name, ['out/rom.map'])).toBe(path);
});

it.each([
  ['/none', '--source-dir /none: no such folder'],
  ['/src/main.c', '--source-dir /src/main.c: it is a file'],
])('--source-dir %s is refused', (path, message) => {
  expect(() => new SourceFinder(DISK, [path])).toThrow(message);
});
