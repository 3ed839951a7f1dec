// Runs single-instruction cases that were captured from real chips. README.md has the file format.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { RegisterName } from '@am186/cpu-core';
import { interpreting, type Subject, type TestedEngine, translating } from './subjects.js';

type Registers = Partial<Record<RegisterName, number>>;
type Ram = readonly (readonly [address: number, byte: number])[];

export interface Case {
  readonly name: string;
  readonly flagsMask?: number;
  readonly initial: { readonly regs: Registers; readonly ram: Ram };
  readonly final: { readonly regs: Registers; readonly ram: Ram };
}

/** A folder or a file that does not hold cases. */
export class CaseError extends Error {}

const MEMORY_SIZE = 1 << 20;
const REGISTER_NAME = /^([abcd]x|[sbi]p|[sd]i|[ecsd]s|flags)$/;
const BLANK = Buffer.alloc(MEMORY_SIZE);
/**
 * The processor is replaced this often: no case reuses a translation, and a full cache is slower.
 */
const CASES_PER_TRANSLATOR = 48;

export function caseFiles(folder: string): string[] {
  const names = attempt(folder, () => readdirSync(folder)).filter((name) =>
    /\.jsonl(\.gz)?$/.test(name),
  );
  if (names.length === 0) throw new CaseError(`${folder}: no .jsonl or .jsonl.gz file is there`);
  return names.sort().map((name) => join(folder, name));
}

export function readCases(file: string): Case[] {
  const content = attempt(file, () => {
    const bytes = readFileSync(file);
    return new TextDecoder().decode(file.endsWith('.gz') ? gunzipSync(bytes) : bytes);
  });
  return content
    .split('\n')
    .flatMap((line, index) =>
      line.trim() === '' ? [] : [attempt(`${file}:${index + 1}`, () => parseCase(line))],
    );
}

function parseCase(line: string): Case {
  const parsed: Case = JSON.parse(line);
  const isWhole = [parsed?.initial, parsed?.final].every(
    (end) => end?.regs && Array.isArray(end.ram),
  );
  if (!isWhole) throw new Error('a case needs regs and ram in both initial and final');
  for (const { regs, ram } of [parsed.initial, parsed.final]) {
    const unknownName = Object.keys(regs).find((name) => !REGISTER_NAME.test(name));
    if (unknownName !== undefined) throw new Error(`${unknownName} is none of the 14 registers`);
    const isPair = (pair: unknown) => Array.isArray(pair) && pair.length === 2;
    if (!ram.every(isPair)) throw new Error('ram must be a list of [address, byte] pairs');
  }
  return parsed;
}

function attempt<Result>(place: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new CaseError(`${place}: ${error instanceof Error ? error.message : error}`);
  }
}

/** Runs case after case on one engine. */
export class CaseRunner {
  readonly engine: TestedEngine;
  /** The cases that translated code ran, and did not hand to the interpreter. */
  translatedCases = 0;
  #subject: Subject = interpreting();
  #cases = 0;

  constructor(engine: TestedEngine) {
    this.engine = engine;
  }

  /** Returns the differences from the capture, which are none if the case passes. */
  run({ initial, final, flagsMask = 0xffff }: Case): string[] {
    if (this.engine === 'translator' && this.#cases++ % CASES_PER_TRANSLATOR === 0)
      this.#subject = translating(() => this.translatedCases++);
    const { cpu, memory } = this.#subject;
    cpu.reset();
    Object.assign(cpu.regs, initial.regs);
    for (const [address, byte] of initial.ram) memory[address] = byte;
    cpu.step();

    const differences: string[] = [];
    const compare = (what: string, actual: number, expected: number) => {
      if (actual === expected) return;
      differences.push(`${what} is ${actual.toString(16)}h, not ${expected.toString(16)}h`);
    };
    for (const [name, expected] of Object.entries({ ...initial.regs, ...final.regs })) {
      const mask = name === 'flags' ? flagsMask : 0xffff;
      compare(name, cpu.regs[name as RegisterName] & mask, expected & mask);
    }
    for (const [address, expected] of new Map([...initial.ram, ...final.ram])) {
      compare(`byte ${address.toString(16)}h`, memory[address], expected);
      memory[address] = 0;
    }
    if (!BLANK.equals(memory)) {
      differences.push(`byte ${memory.findIndex(Boolean).toString(16)}h was written`);
      memory.fill(0);
    }
    return differences;
  }
}
