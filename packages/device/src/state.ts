/**
 * A device's saved state: numbers, booleans, strings, arrays, plain objects and Uint8Arrays.
 * Wiring and listeners are no part of it.
 */
export interface DeviceState {
  /**
   * The version of the state's shape and meaning. A device refuses a version that it does not know.
   */
  readonly version: number;
  readonly [key: string]: unknown;
}

/** A saved state that cannot be restored. Nothing has changed when it is thrown. */
export class StateError extends Error {
  override readonly name = 'StateError';
}

/**
 * Throws a StateError unless `saved` has the version and the shape of `model`, a state that the
 * same device saved. Arrays may differ in length; Uint8Arrays may not.
 */
export function checkState<State extends DeviceState>(
  device: string,
  saved: unknown,
  model: State,
): asserts saved is State {
  const version = isRecord(saved) ? saved.version : undefined;
  if (version !== model.version) {
    throw new StateError(
      `${device}: the saved state has version ${version}, and this model reads ${model.version}`,
    );
  }
  checkShape(device, saved, model);
}

/** Throws a StateError that names `path` unless `value` has the shape of `model`. */
export function checkShape(path: string, value: unknown, model: unknown): void {
  if (describe(value) !== describe(model)) {
    throw new StateError(`${path}: the saved state has ${describe(value)}, not ${describe(model)}`);
  }
  if (Array.isArray(value) && Array.isArray(model)) {
    if (model.length === 0) return;
    for (const [index, item] of value.entries()) checkShape(`${path}[${index}]`, item, model[0]);
  } else if (isRecord(value) && isRecord(model)) {
    for (const key of Object.keys(model)) checkShape(`${path}.${key}`, value[key], model[key]);
  }
}

function describe(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  return typeof value === 'object' ? 'a record' : `a ${typeof value}`;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return describe(value) === 'a record';
}

/** Copies plain state. Unlike structuredClone, it copies only the viewed part of a Uint8Array. */
export function copyState<Value>(value: Value): Value {
  if (value instanceof Uint8Array) return new Uint8Array(value) as Value;
  if (Array.isArray(value)) return value.map(copyState) as Value;
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, copyState(item)]);
  return Object.fromEntries(entries);
}
