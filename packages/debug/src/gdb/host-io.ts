// GDB's Host I/O packets. They serve one read-only file from memory, and nothing of the host's.
import { fromHex, PACKET_SIZE, toBinary } from './link.js';
import { number, type PacketHandlers, UNSUPPORTED } from './packet.js';

/** GDB shows it after `target:`. */
export const SYMBOL_FILE_NAME = '/am186/symbols';

const DESCRIPTOR = 1;
const [ENOENT, EBADF, EROFS] = ['F-1,2', 'F-1,9', 'F-1,1e'];
const STAT = { size: 64, modeAt: 8, lengthAt: 32 };
/** A regular file that all may read. */
const MODE = 0o100444;

/** `contents` is called only when GDB reads the file. `onOpen` is called each time it opens it. */
export function hostIoPackets(contents: () => Uint8Array, onOpen: () => void): PacketHandlers {
  const withData = (bytes: Uint8Array) => `F${bytes.length.toString(16)};${toBinary(bytes)}`;
  const handle = (operation: string, list: string) => {
    const [first, second = '0', third = '0'] = list.split(',');
    if (operation === 'setfs') return 'F0';
    if (operation === 'open') {
      if (String.fromCharCode(...fromHex(first)) !== SYMBOL_FILE_NAME) return ENOENT;
      if (number(second) !== 0) return EROFS;
      onOpen();
      return `F${DESCRIPTOR}`;
    }
    if (!['pread', 'fstat', 'close'].includes(operation)) return UNSUPPORTED;
    if (number(first) !== DESCRIPTOR) return EBADF;
    if (operation === 'close') return 'F0';
    if (operation === 'pread') {
      // Escapes may double the length, and the reply has a header.
      const count = Math.min(number(second), PACKET_SIZE / 2 - 16);
      return withData(contents().subarray(number(third), number(third) + count));
    }
    const stat = new DataView(new ArrayBuffer(STAT.size));
    stat.setUint32(STAT.modeAt, MODE);
    stat.setUint32(STAT.lengthAt, contents().length);
    return withData(new Uint8Array(stat.buffer));
  };
  return { vFile: [/^:(\w+):(.*)$/s, handle] };
}
