import type { Code } from '../code/code.js';
import { printJavaScript } from '../code/javascript.js';
import { encodeModule } from '../code/webassembly.js';
import { analyze } from '../instructions/analyze.js';
import { VARIANTS, type Variant } from '../instructions/decode.js';
import { slotName } from '../model/slot-names.js';
import { STANDARD_LAYOUT } from '../translator/tables.js';
import { elementLoop, handlerEntry, instructionLoop } from './fast-loop.js';
import { element, elementClocks, handler, sharedRoutines } from './slow-path.js';
import { describeVariant, handlerName } from './variant-names.js';

declare function btoa(bytes: string): string;

const BANNER = `// The 80186 interpreter, generated from src/instructions/table.ts by src/interpreter/generate.ts.
// Do not edit. It holds the shared routines, the fast path, and a slow-path handler for each
// variant of each instruction. The README explains how they fit together.
//
// \`unit\` is the ExecutionUnit, and \`slots\` the processor's state (src/model/slots.ts). Slots are
// literal numbers with their names in comments, because named constants would make V8's bytecode
// longer. For a like reason, blocks share the locals t0, t1 and so on, and a comment names the value.
// \`head\` and \`tail\` are bytes 0-3 and 4-5 of the instruction, and \`descriptor\` is what its first two
// bytes decode to (src/instructions/descriptor.ts).`;

const DESCRIPTORS = `/** By an instruction's first two bytes, plus 10000h on an 8-bit bus. 0 until first decoded.
 * Two more such tables follow for the fast path, which lack the branches that are being traced. */
export const descriptors = new Int32Array(3 * 0x20000);`;

const MAKE_HANDLER = `const JUMPS = 1, PREFIX = 2, MEMORY = 4;

// Gives every handler the same shape, and keeps their table short.
function handler(run, idleClocks, flags, repeat) {
  return {
    run,
    runElement: repeat?.runElement,
    runElements: repeat?.runElements,
    idleClocks,
    repeatClocks: repeat?.repeatClocks ?? 0,
    elementSize: repeat?.elementSize ?? 0,
    elementClocks: repeat?.elementClocks ?? 0,
    bulk: repeat?.bulk,
    alwaysJumps: (flags & JUMPS) !== 0,
    isPrefix: (flags & PREFIX) !== 0,
    isMemory: (flags & MEMORY) !== 0,
  };
}
`;

const FAST_PATH_COMMENT = `The fast path: runs common instructions until the budget is spent or one needs the slow path.
Each iteration fetches an instruction,
charges its fetch and idle clocks, locates any memory operand, and switches on the variant.
"break running" before the end of an iteration bails out with the instruction undone.`;

function print(name: string, comment: string, code: Code, keyword = ''): string {
  const caseComment = (number: number) => describeVariant(VARIANTS[number - 1]);
  // Line comments, because bundlers keep doc comments.
  const doc = comment.replace(/^/gm, '// ');
  return `${doc}\n${keyword}${printJavaScript(name, code, { slotName, caseComment })}`;
}

/**
 * The source of the module that `generated.d.ts` describes. It is written when the package is
 * built, so the interpreter runs where making code at run time is forbidden.
 */
export function generateInterpreter(): string {
  const functions = [
    ...sharedRoutines().map(({ name, comment, code }) => print(name, comment, code, 'export ')),
    print('runFastPath', FAST_PATH_COMMENT, instructionLoop('JavaScript'), 'export '),
  ];

  // Encodings that differ only in their clocks share a handler.
  const namesByBody = new Map<string, string>();
  const describe = (variant: Variant) => {
    const define = (suffix: string, role: string, code: Code | undefined) => {
      if (code === undefined) return 'undefined';
      const name = handlerName(variant) + suffix;
      const body = print('', '', code);
      const twin = namesByBody.get(body);
      if (twin !== undefined) return twin;
      namesByBody.set(body, name);
      functions.push(print(name, describeVariant(variant) + role, code));
      return name;
    };
    const { idleClocks, alwaysJumps } = analyze(variant);
    const { repeated, bulk, width, isPrefix = false } = variant.form;
    const run = define('', '', handler(variant));
    const traits = { JUMPS: alwaysJumps, PREFIX: isPrefix, MEMORY: variant.isMemory };
    const flags = Object.entries(traits).flatMap(([name, isSet]) => (isSet ? name : []));
    const repeat = repeated && {
      runElement: define('_element', ', one element of a REP', element(variant)),
      runElements: define('_elements', ', the fast path of a REP', elementLoop(variant)),
      repeatClocks: repeated[0],
      elementSize: width / 8,
      elementClocks: elementClocks(variant),
      bulk: bulk ? `'${bulk}'` : 'undefined',
    };
    const repeatFields = Object.entries(repeat ?? {}).map((field) => field.join(': '));
    const inputs = [run, idleClocks, flags.join(' | ') || 0];
    if (repeat) inputs.push(`{ ${repeatFields.join(', ')} }`);
    return `  /* ${variant.number} */ handler(${inputs.join(', ')}),`;
  };
  const handlers = [
    MAKE_HANDLER,
    '/** The slow path of each variant, by its number. */',
    'export const HANDLERS = [',
    '  undefined,',
    ...VARIANTS.map(describe),
    '];',
  ];

  const inBase64 = (code: Code) =>
    btoa(String.fromCharCode(...encodeModule(code, STANDARD_LAYOUT)));
  const modules = `// The fast path again, and the entry to a handler, as WebAssembly modules in base 64.
export const FAST_PATH_MODULE = '${inBase64(instructionLoop('WebAssembly'))}';
export const ENTRY_MODULE = '${inBase64(handlerEntry())}';`;

  return `${[BANNER, DESCRIPTORS, ...functions, handlers.join('\n'), modules].join('\n\n')}\n`;
}
