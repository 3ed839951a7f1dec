// Imports a module from its source text, for the page. A worker has neither resolve hooks nor import
// maps, so the imports of the library are rewritten in the text.
import { type ImportSpecifier, init, parse } from 'es-module-lexer';
import { UsageError } from './errors.js';
import { dataUrl, publishLibrary } from './library.js';

/** Runs the module. It must be one file that imports only the library. */
export async function importSource(text: string): Promise<unknown> {
  const library = publishLibrary();
  let source = text;
  const imports = await importsOf(source);
  for (const { n: name, s: start, e: end, d: dynamicStart } of imports.toReversed()) {
    if (name === undefined) continue;
    const url = library.get(name);
    if (url === undefined) {
      throw new UsageError(
        `it imports ${name}, and on a page a module can import only the @am186 packages; bundle it into one file`,
      );
    }
    // The range of a dynamic import includes the quotes.
    source = source.slice(0, start) + (dynamicStart < 0 ? url : `"${url}"`) + source.slice(end);
  }
  try {
    return await import(/* @vite-ignore */ dataUrl(source));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // The message for a missing export quotes the URL, where the user wrote the package's name.
    let { message } = error;
    for (const [name, url] of library) message = message.replace(url, name);
    throw new UsageError(message);
  }
}

async function importsOf(source: string): Promise<readonly ImportSpecifier[]> {
  await init;
  try {
    return parse(source)[0];
  } catch {
    // The import will fail too, and its message says more than the lexer's.
    return [];
  }
}
