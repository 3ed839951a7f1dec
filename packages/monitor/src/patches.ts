// Some run-time libraries bypass the BIOS and access a PC's hardware, which no board has. The
// loader finds that code by its bytes, and patches it to use the monitor.

const NOP = 0x90;
const JMP_SHORT = 0xeb;
/** INT BEh: DX:AX counts up at the rate of a PC's timer. See firmware/pc-clock.inc. */
const READ_TIMER = [0xcd, 0xbe];
/** mov ah, 02h; int 10h; ret */
const SET_CURSOR_AND_RETURN = [0xb4, 0x02, 0xcd, 0x10, 0xc3];
const NORMAL_ATTRIBUTE = 0x07;

interface Patch {
  /** Hex bytes, with `..` for any byte. The part in brackets is replaced, and padded with NOPs. */
  readonly find: string;
  readonly put: readonly number[];
}

const PATCHES: readonly Patch[] = [
  // Borland's conio: the initial value of `directvideo`, which lies just before this string.
  // The huge model pads it.
  { find: '(01 00) 43 4F 4D 50 41 51 00', put: [0, 0] },
  { find: '(01 00) 00 00 43 4F 4D 50 41 51 00', put: [0, 0] },
  // Turbo Pascal's Crt: the jump that it takes if DirectVideo is set.
  { find: '26 C4 7D 0C 80 3E .. .. 00 (75 0B) 26 8A 05', put: [] },
  // The same in QuickPascal's, which also moves the cursor through the CRT controller.
  { find: '80 3E .. .. 01 (74 15) 1E 26 C5 75 0C FC AC', put: [] },
  { find: '(26 89 16 50 00 26 A0 4A 00) F6 E6 2A F6 03 C2 8B D8', put: SET_CURSOR_AND_RETURN },
  // Turbo Pascal 3 turns the speaker off as it starts.
  { find: '(E4 61 24 FC E6 61) C3 91 5B 5F', put: [] },
  // It also looks for Ctrl-S after each character that it prints, and drops any other key. That would
  // lose all input that is sent ahead, so this makes the jump unconditional.
  { find: 'CD 10 5D 80 3E .. .. 01 (75) 12 4C E8', put: [JMP_SHORT] },
  // And it prints in yellow unless told otherwise. In the normal colour, plain text needs no escapes.
  { find: '70 (0E) 07 07 4F 2E 8A 27', put: [NORMAL_ATTRIBUTE] },
  // Turbo C++'s `delay` joins the 8253's count to the BIOS's, and asks the 8259 if a tick is due.
  {
    find:
      '(B0 0A FA E6 20 B0 00 E6 43 E4 20 97 E4 40 8A D8 E4 40 8A F8 F7 D3 E4 21 96 B0 FF E6 21 ' +
      '26 8B 16 6C 04 96 E6 21 FB 97 A8 01 74 07 81 FB FF 00 77 01 42 93)',
    put: READ_TIMER,
  },
];

/** Changes `bytes` in place. */
export function patchLibraries(bytes: Uint8Array): void {
  for (const { find, put } of PATCHES) {
    const [before, replaced, after] = find.split(/[()]/).map((part) => part.match(/\S\S/g) ?? []);
    const pattern = [...before, ...replaced, ...after].map((byte) => Number.parseInt(byte, 16));
    for (let at = bytes.indexOf(pattern[0]); at >= 0; at = bytes.indexOf(pattern[0], at + 1)) {
      if (!pattern.every((byte, n) => Number.isNaN(byte) || bytes[at + n] === byte)) continue;
      const start = at + before.length;
      bytes.fill(NOP, start, start + replaced.length).set(put, start);
    }
  }
}
