// The labels of a NASM listing. It has no symbol table, so they are read from the source text.

import { type Statement, UNKNOWN } from './nasm-rows.js';
import { type OpenSection, Sections } from './nasm-sections.js';

const NAME = '[a-z_.?@][\\w$#@~.?]{0,254}';
const DATA = '(?:d[bwdqtoyz]|res[bwdqtoyz]|incbin|alignb?)(?![\\w:.])';
/** Without a colon, only a leading dot or a directive after it tells a label from an instruction. */
const LABEL = new RegExp(
  `^(?!times\\s)(${NAME})(?:\\s*:|(?<=^\\.\\S*)(?=\\s|;|$)|\\s+(?=${DATA}|(?:times|equ)\\s))\\s*`,
  'i',
);
const IS_DATA = new RegExp(`^(?:times\\s[^;]{0,200}?[\\s)])?${DATA}`, 'i');
const DIRECTIVE = /^\[?\s*(%?\w+)\s*([^;\]]{0,255})/;

/** Whether a statement is data or padding, and not an instruction. */
export function isData({ text }: Statement): boolean {
  return IS_DATA.test(text.replace(LABEL, ''));
}

/** Follows the directives and labels of the statements, and puts each label in its section. */
export class Labels {
  readonly #sections = new Sections();
  /** The labels since the last bytes. They get the offset of the next. */
  #waiting: string[] = [];
  /** For each `%if` that is open and has had no bytes, how many labels were waiting before it. */
  #conditions: number[] = [];
  /** How many definitions of a macro, a `%rep` block or a structure are open. */
  #definitions = 0;
  #lastGlobal = '';

  /** Returns the section that holds the statement's bytes, if it has any. */
  follow({ text, offset, size, bytes }: Statement): OpenSection | undefined {
    const [prefix = '', label] = LABEL.exec(text) ?? [];
    const [, word = '', rest = ''] = DIRECTIVE.exec(text.slice(prefix.length)) ?? [];
    const [directive, operands] = [word.toLowerCase(), rest.trim()];
    if (/^(%[ir]{0,2}macro|%rep|struc)$/.test(directive)) this.#definitions++;
    else if (/^(%endm|%endmacro|%endrep|endstruc)$/.test(directive)) {
      this.#definitions = Math.max(0, this.#definitions - 1);
    } else if (bytes.some((byte) => byte !== UNKNOWN)) this.#definitions = 0;
    if (this.#definitions > 0) return undefined;

    if (label && directive === 'equ' && operands !== '$') {
      this.#sections.constants.set(label, operands);
    } else if (label && label !== this.#waiting.at(-1)) this.#waiting.push(label);
    if (offset === undefined) {
      this.#followDirective(directive, operands);
      return undefined;
    }
    const section = this.#sections.take(offset, size);
    this.#followDirective(directive, operands);
    this.#place(section, offset);
    return section;
  }

  finish(): ReturnType<Sections['layOut']> {
    this.#placeAtEnd();
    return this.#sections.layOut();
  }

  #followDirective(directive: string, operands: string): void {
    const sections = this.#sections;
    if (directive === 'org') sections.origin = sections.evaluate(operands) ?? sections.origin;
    else if (directive === 'section' || directive === 'segment' || directive === 'absolute') {
      this.#placeAtEnd();
      if (directive === 'absolute') sections.leave();
      else sections.enter(operands);
    } else if (/^(align|alignb|sectalign)$/.test(directive)) {
      const alignment = sections.evaluate(operands.split(',')[0].trim()) ?? 0;
      sections.current.alignment = Math.max(sections.current.alignment, alignment);
    } else if (directive === '%define' || directive === '%assign') {
      const [name, ...value] = operands.split(/\s+/);
      sections.constants.set(name, value.join(' '));
    } else if (directive.startsWith('%if')) this.#conditions.push(this.#waiting.length);
    else if (/^%(elif|else|endif)/.test(directive)) {
      // A branch with no bytes was most likely left out, and its labels with it.
      const kept = directive === '%endif' ? this.#conditions.pop() : this.#conditions.at(-1);
      this.#waiting.length = kept ?? this.#waiting.length;
    }
  }

  #placeAtEnd(): void {
    this.#waiting.length = this.#conditions.at(-1) ?? this.#waiting.length;
    this.#place(this.#sections.current, this.#sections.current.size);
  }

  #place({ symbols }: OpenSection, address: number): void {
    for (const label of this.#waiting) {
      if (!label.startsWith('.')) this.#lastGlobal = label;
      const name = /^\.(?!\.@)/.test(label) ? this.#lastGlobal + label : label;
      symbols.push({ name, address, isAbsolute: false });
    }
    this.#waiting = [];
    this.#conditions = [];
  }
}
