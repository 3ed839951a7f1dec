// Imports the module of a user's own part. The command bundles its own copy of @am186/device, and
// pins from another copy cannot be connected to its pins. So a resolve hook redirects the module's
// imports of that package to the bundled copy.

import { statSync } from 'node:fs';
import nodeModule from 'node:module';
import { pathToFileURL } from 'node:url';
import * as device from '@am186/device';
import * as serial from '@am186/device/serial';
import { UsageError } from '@am186/launch';

/** The entry points that a running part can need. `testing` is for tests, and `internal` is private. */
const SHARED_MODULES: Readonly<Record<string, object>> = {
  '@am186/device': device,
  '@am186/device/serial': serial,
};

let isHookRegistered = false;

export function importPart(path: string): Promise<unknown> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(`there is no file ${path}`);
  }
  if (!isHookRegistered) registerResolveHook();
  isHookRegistered = true;
  return import(/* @vite-ignore */ pathToFileURL(path).href);
}

function registerResolveHook(): void {
  const resolutions = Object.entries(SHARED_MODULES).map(
    ([name, exports]) => [name, { url: publish(name, exports), shortCircuit: true }] as const,
  );
  // Node 20 lacks registerHooks, and later releases deprecate register.
  const registerHooks = Reflect.get(nodeModule, 'registerHooks');
  if (typeof registerHooks === 'function') {
    type Next = (name: string, context: unknown) => unknown;
    const shared = new Map(resolutions);
    const resolve = (name: string, context: unknown, next: Next) =>
      shared.get(name) ?? next(name, context);
    registerHooks({ resolve });
    return;
  }
  nodeModule.register(
    dataUrl(`const shared = new Map(${JSON.stringify(resolutions)});
      export const resolve = (name, context, next) => shared.get(name) ?? next(name, context);`),
  );
}

/** Returns the URL of a module that re-exports `exports`, which it finds in a global. */
function publish(name: string, exports: object): string {
  Reflect.set(globalThis, Symbol.for(name), exports);
  const names = Object.keys(exports).join(', ');
  return dataUrl(`export const { ${names} } = globalThis[Symbol.for('${name}')];`);
}

function dataUrl(source: string): string {
  return `data:text/javascript,${encodeURIComponent(source)}`;
}
