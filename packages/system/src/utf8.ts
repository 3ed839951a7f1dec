// Browsers and Node both have these, but the ECMAScript library's types do not.
declare const TextEncoder: new () => { encode(text: string): Uint8Array };
declare const TextDecoder: new () => { decode(bytes: Uint8Array): string };

export function toBytes(data: string | Uint8Array): Uint8Array {
  return typeof data === 'string' ? new TextEncoder().encode(data) : data;
}

export function toText(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes);
}
