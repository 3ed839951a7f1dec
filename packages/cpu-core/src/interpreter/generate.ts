import type { Code } from '../code/code.js';
import { printJavaScript } from '../code/javascript.js';
import { analyze } from '../instructions/analyze.js';
import { VARIANTS, type Variant } from '../instructions/decode.js';
import { elementLoop, instructionLoop } from './fast-loop.js';
import { element, elementClocks, handler, sharedRoutines } from './slow-path.js';

/**
 * The source of the module that `generated.d.ts` describes. It is written when the package is
 * built, so the interpreter runs where making code at run time is forbidden.
 */
export function generateInterpreter(): string {
  const functions = Object.entries({ ...sharedRoutines(), runFastPath: instructionLoop() }).map(
    ([name, code]) => `export ${printJavaScript(name, code)}`,
  );

  const describe = (variant: Variant) => {
    const define = (role: string, code: Code | undefined) => {
      if (code === undefined) return 'undefined';
      const name = `${variant.form.mnemonic}_${variant.number}${role}`;
      functions.push(printJavaScript(name, code));
      return name;
    };
    const { idleClocks, alwaysJumps } = analyze(variant);
    const { repeated, bulk, width, isPrefix = false } = variant.form;
    const fields = {
      run: define('', handler(variant)),
      runElement: define('_element', repeated && element(variant)),
      runElements: define('_elements', repeated && elementLoop(variant)),
      idleClocks,
      repeatClocks: repeated?.[0] ?? 0,
      elementSize: width / 8,
      elementClocks: repeated ? elementClocks(variant) : 0,
      bulk: bulk ? `'${bulk}'` : 'undefined',
      alwaysJumps,
      isPrefix,
    };
    return `  { ${Object.entries(fields)
      .map((field) => field.join(': '))
      .join(', ')} },`;
  };
  const handlers = ['export const HANDLERS = [', '  undefined,', ...VARIANTS.map(describe), '];'];

  const banner = '// Generated from the instruction table when the package is built. Do not edit.';
  return `${[banner, 'export const descriptors = new Int32Array(0x20000);', ...functions, handlers.join('\n')].join('\n\n')}\n`;
}
