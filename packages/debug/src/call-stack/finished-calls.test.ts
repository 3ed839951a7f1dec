import { expect, it } from 'vitest';
import { withCode } from '../trace/code.fixture.js';
import { CallStack } from './call-stack.js';

// biome-ignore format: one line for each routine
const CODE = [
  [0xe8, 0x15, 0x00], // 00: call outer
  [0xe8, 0x1b, 0x00], // 03: call leaf, which is the first call after the longjmp
  [0x83, 0xec, 0x20, 0x50, 0xe8, 0x16, 0x00], // 06: sub sp, 20h; push ax; call takes_word
  [0x83, 0xc4, 0x20, 0xe8, 0x0e, 0x00, 0xeb, 0xeb], // 0D: add sp, 20h; call leaf; jmp 00
  [0x90, 0x90, 0x90],
  [0x50, 0xe8, 0x05, 0x00, 0xe8, 0x0b, 0x00], // 18: outer: push ax; call leaf; call throws
  [0x90, 0x90],
  [0x40, 0xc3], // 21: leaf: inc ax; ret
  [0xe8, 0xfb, 0xff, 0xc2, 0x02, 0x00], // 23: takes_word: call leaf; ret 2
  [0x90],
  [0xbc, 0x00, 0x80, 0xeb, 0xd4], // 2A: throws: mov sp, 8000h; jmp 03
];

it('a stack is the same whether its calls arrive in batches or one at a time', () => {
  const machines = [withCode(CODE), withCode(CODE)];
  const stacks = machines.map((machine) => new CallStack(machine));
  for (const stack of stacks) stack.attach();
  machines[1].cpu.observe(() => {});
  const depths = new Set<number>();
  for (let clocks = 700; clocks < 800; clocks++) {
    for (const machine of machines) machine.run({ clocks });
    const [batched, single] = stacks.map((stack) => stack.frames());
    expect(batched).toEqual(single);
    depths.add(batched.length);
  }
  expect([...depths].sort()).toEqual([1, 2, 3]);
});
