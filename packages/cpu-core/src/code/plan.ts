import type { Block } from './code.js';
import type { Value } from './value.js';

/** Which values need a local of their own. The rest are unused, or written where they are used. */
export function valuesToName(body: Block): Set<Value> {
  const uses = new Map<Value, number>();
  countUses(body, uses);
  const named = new Set<Value>();
  choose(body, uses, named);
  return named;
}

/** Walks backwards, so that a value that only dead values use is dead too. */
function countUses(block: Block, uses: Map<Value, number>): void {
  for (const statement of block.toReversed()) {
    for (const inner of statement.blocks) countUses(inner, uses);
    if (statement.kind === 'define' && !isCall(statement.value) && !uses.has(statement.value)) {
      continue;
    }
    for (const input of statement.inputs) uses.set(input, (uses.get(input) ?? 0) + 1);
  }
}

/** A value that is used once can wait for its use, unless an effect comes between. */
function choose(block: Block, uses: Map<Value, number>, named: Set<Value>): void {
  const waiting = new Set<Value>();
  for (const statement of block) {
    const value = statement.kind === 'define' ? statement.value : undefined;
    const count = (value && uses.get(value)) ?? 0;
    const isEffect = value === undefined || isCall(value);
    if (!isEffect && count === 0) continue;

    for (const input of statement.inputs) waiting.delete(input);
    if (isEffect) {
      for (const overtaken of waiting) named.add(overtaken);
      waiting.clear();
    }
    if (value !== undefined && count > 0) (count === 1 && !isEffect ? waiting : named).add(value);
    for (const inner of statement.blocks) choose(inner, uses, named);
  }
}

function isCall(value: Value): boolean {
  return value.source.kind === 'call';
}
