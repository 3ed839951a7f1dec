import type { Block, Code } from './code.js';
import type { Value } from './value.js';

/**
 * Decides which values need a local: the result has the number of uses at the `id` of each. The rest
 * are dead, or are inlined into the one expression that uses them.
 */
export function valuesNeedingLocals(code: Code): Int32Array {
  const uses = new Int32Array(code.valueCount);
  const needsLocal = new Int32Array(code.valueCount);
  countUses(code.body, uses);
  assignLocals(code.body, uses, needsLocal, []);
  // No code assigns to a parameter, so it can be read again at each use.
  for (const { id } of code.parameterValues) needsLocal[id] = 0;
  return needsLocal;
}

/** Walks backwards, so that a value that only dead values use is dead too. */
function countUses(block: Block, uses: Int32Array): void {
  for (let n = block.length - 1; n >= 0; n--) {
    const statement = block[n];
    const { inputs, blocks } = statement;
    for (let inner = 0; inner < blocks.length; inner++) countUses(blocks[inner], uses);
    if (statement.kind === 'define' && !isCall(statement) && uses[statement.id] === 0) continue;
    for (let input = 0; input < inputs.length; input++) uses[inputs[input].id]++;
  }
}

/**
 * A value with one use is inlined there, unless a side effect comes between its definition and that
 * use. `waiting` holds the single-use values defined since the last side effect.
 */
function assignLocals(
  block: Block,
  uses: Int32Array,
  needsLocal: Int32Array,
  waiting: Value[],
): void {
  for (let n = 0; n < block.length; n++) {
    const statement = block[n];
    const { inputs, blocks } = statement;
    const count = statement.kind === 'define' ? uses[statement.id] : 0;
    const isEffect = statement.kind !== 'define' || isCall(statement);
    if (!isEffect && count === 0) continue;

    // Counting the uses down shows which of the waiting values have been used by now.
    for (let input = 0; input < inputs.length; input++) uses[inputs[input].id]--;
    while (isEffect && waiting.length > 0) {
      const { id } = waiting.pop() as Value;
      if (uses[id] > 0) needsLocal[id] = 1;
    }
    if (statement.kind === 'define' && count > 0) {
      if (count === 1 && !isEffect) waiting.push(statement);
      else needsLocal[statement.id] = count;
    }
    for (let inner = 0; inner < blocks.length; inner++)
      assignLocals(blocks[inner], uses, needsLocal, waiting);
  }
}

function isCall(value: Value): boolean {
  return value.origin.kind === 'call';
}
