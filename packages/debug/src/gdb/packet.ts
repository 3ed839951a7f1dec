// Dispatches a packet to its handler.
import { MachineError } from '@am186/system';

export const OK = 'OK';
/** The protocol's reply to an unknown packet. */
export const UNSUPPORTED = '';
/** GDB does not interpret error numbers. These two are EINVAL and EFAULT. */
export const MALFORMED = 'E16';
const REFUSED = 'E0e';

/**
 * Takes the groups that its pattern captured. Returns the reply, or undefined if there is no
 * immediate reply.
 */
type Handler = (...groups: string[]) => string | undefined;

/** For each packet name: the pattern that the rest of the packet must match, and its handler. */
export type PacketHandlers = Readonly<Record<string, readonly [RegExp, Handler]>>;

/**
 * The name of a q, Q or v packet runs up to a separator. `bc` and `bs` have two letters, and all
 * other names have one.
 */
const NAME = /^(?:[qQv][^:,;]*|b[cs]|.)/s;

export function dispatch(handlers: PacketHandlers, packet: string): string | undefined {
  const name = NAME.exec(packet)?.[0] ?? '';
  if (!Object.hasOwn(handlers, name)) return UNSUPPORTED;
  const [pattern, handler] = handlers[name];
  const match = pattern.exec(packet.slice(name.length));
  if (match === null) return MALFORMED;
  try {
    return handler(...match.slice(1));
  } catch (error) {
    if (error instanceof MachineError) return REFUSED;
    throw error;
  }
}

/** Every number in a packet is hexadecimal. */
export function number(digits: string): number {
  return Number.parseInt(digits, 16);
}
