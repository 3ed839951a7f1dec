// What generate.ts writes. It is imported as `#interpreter`.
import type { ExecutionUnit } from './execution-unit.js';

export interface Handler {
  /** Carries out the instruction, once its bytes are taken and its idle clocks are spent. */
  readonly run: (unit: ExecutionUnit, head: number, tail: number, entry: number) => void;
  /** For a string instruction: one element under a REP prefix. */
  readonly runElement: ((unit: ExecutionUnit) => void) | undefined;
  /** As many elements as the budget allows, while they are in plain memory. */
  readonly runElements: ((unit: ExecutionUnit) => void) | undefined;
  readonly idleClocks: number;
  /** What takes the place of `idleClocks` under a REP prefix. */
  readonly repeatClocks: number;
  /** The bytes in an element, and the clocks of one in which the bus is free. */
  readonly elementSize: number;
  readonly elementClocks: number;
  readonly bulk: 'copy' | 'fill' | 'compare' | 'scan' | undefined;
  readonly alwaysJumps: boolean;
  readonly isPrefix: boolean;
}

/** By an instruction's first two bytes, plus 10000h on an 8-bit bus. 0 until first met. */
export const entries: Int32Array;

/** By variant number. */
export const HANDLERS: readonly Handler[];

/**
 * Runs common instructions until the budget is spent, or up to one that needs its handler. Gives 1 if
 * it stopped at a hot jump target instead.
 */
export function runQuickly(unit: ExecutionUnit): number;
export function setFetchSpeed(unit: ExecutionUnit, cycleClocks: number): void;
export function takeBytes(unit: ExecutionUnit, length: number): void;
export function spend(unit: ExecutionUnit, clocks: number): void;
export function enterHandler(unit: ExecutionUnit, type: number): void;
export function readFlags(unit: ExecutionUnit): number;
export function writeFlags(unit: ExecutionUnit, flags: number): void;
