/** The chips that `Flash` can be. `t` and `b` put the boot sectors at the top and at the bottom. */
export type FlashType = 'am29f010' | 'am29f010b' | 'am29f040' | 'am29f400t' | 'am29f400b';

/** One chip's data sheet figures, for one bus width. Sizes are in bytes, times in microseconds. */
export interface Model {
  readonly size: number;
  /** The bytes in one cell, which is what one address holds. */
  readonly width: 1 | 2;
  readonly sectors: readonly number[];
  readonly deviceCode: number;
  /** The address bits that a command decodes, and the addresses of the two unlock cycles. */
  readonly commandMask: number;
  readonly unlock: readonly [number, number];
  /** In byte mode A-1 lies below A0, so the autoselect codes are two addresses apart. */
  readonly codeShift: 0 | 1;
  readonly programTime: number;
  /** The time after which a failing program sets DQ5. */
  readonly programLimit: number;
  readonly chipEraseTime: number;
  /** Whether it has erase suspend, and the DQ2 status bit that comes with it. */
  readonly canSuspend: boolean;
  /** Whether it has the pins BYTE, RESET and RY/BY. */
  readonly hasControlPins: boolean;
}

export const MANUFACTURER_CODE = 0x01;
export const SECTOR_ERASE_TIME = 1_000_000;
/** How long a sector erase waits for another sector. */
export const ERASE_WINDOW = 50;
export const SUSPEND_TIME = 20;
/** From the fall of RESET during an operation until the chip is ready. */
export const RECOVERY_TIME = 20;

const K = 1024;
const BOTTOM_BOOT = [16 * K, 8 * K, 8 * K, 32 * K, ...Array<number>(7).fill(64 * K)];

/**
 * Board files use this type for any revision. The first revision's unlock addresses, 5555h and
 * 2AAAh, work too, because only their low bits are decoded.
 */
const AM29F010: Model = {
  size: 128 * K,
  width: 1,
  sectors: Array<number>(8).fill(16 * K),
  deviceCode: 0x20,
  commandMask: 0x7ff,
  unlock: [0x555, 0x2aa],
  codeShift: 0,
  programTime: 14,
  programLimit: 1000,
  chipEraseTime: 1_000_000,
  canSuspend: false,
  hasControlPins: false,
};

const AM29F040: Model = {
  size: 512 * K,
  width: 1,
  sectors: Array<number>(8).fill(64 * K),
  deviceCode: 0xa4,
  commandMask: 0x7ff,
  unlock: [0x555, 0x2aa],
  codeShift: 0,
  programTime: 7,
  programLimit: 300,
  chipEraseTime: 8_000_000,
  canSuspend: true,
  hasControlPins: false,
};

const AM29F400B: Model = {
  ...AM29F040,
  width: 2,
  sectors: BOTTOM_BOOT,
  deviceCode: 0x22ab,
  programTime: 12,
  programLimit: 500,
  chipEraseTime: 11_000_000,
  hasControlPins: true,
};

export const MODELS: Readonly<Record<FlashType, Model>> = {
  am29f010: AM29F010,
  am29f010b: { ...AM29F010, canSuspend: true },
  am29f040: AM29F040,
  am29f400t: { ...AM29F400B, sectors: [...BOTTOM_BOOT].reverse(), deviceCode: 0x2223 },
  am29f400b: AM29F400B,
};

/** The same chip with its BYTE pin low. A byte-wide chip is returned unchanged. */
export function inByteMode(model: Model): Model {
  if (model.width === 1) return model;
  return {
    ...model,
    width: 1,
    deviceCode: model.deviceCode & 0xff,
    commandMask: 0xfff,
    unlock: [0xaaa, 0x555],
    codeShift: 1,
    programTime: 7,
    programLimit: 300,
  };
}
