// A process that runs one ROM on v86, with the two ports that QEMU offers: node run-v86.js WASM ROM
import { readFileSync, writeSync } from 'node:fs';
import { V86 } from 'v86';

const DEBUG_PORT = 0xe9;
const EXIT_PORT = 0xf4;

/** What v86's own types leave out. */
interface Internals {
  v86: {
    cpu: {
      io: { register_write(port: number, device: null, write: (byte: number) => void): void };
    };
  };
}

const [wasm, rom] = process.argv.slice(2);
const bios = { buffer: new Uint8Array(readFileSync(rom)).buffer };
const emulator = new V86({ wasm_path: wasm, bios, autostart: false });

emulator.add_listener('emulator-ready', () => {
  const { io } = (emulator as unknown as Internals).v86.cpu;
  io.register_write(DEBUG_PORT, null, (byte) => writeSync(1, Uint8Array.of(byte)));
  io.register_write(EXIT_PORT, null, () => process.exit(0));
  emulator.run();
});
