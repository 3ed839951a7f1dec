// The names and meanings of these fields are promised to users, in docs/tracing.md. Add, never change.
import { type CodeLocation, physicalAddress, printable } from '@am186/device';
import type { Symbols } from '@am186/images';
import { onceForEachInstruction } from './code-cache.js';
import type { TraceEvent } from './events.js';

/** The fields that name a place in code. */
interface PlaceFields {
  readonly symbol: string;
  readonly file: string;
  readonly line: string;
}

const HERE: PlaceFields = { symbol: 'symbol', file: 'file', line: 'line' };
const DESTINATION: PlaceFields = { symbol: 'toSymbol', file: 'toFile', line: 'toLine' };

/** One line of JSON Lines, with no newline. A field that does not apply is left out. */
export function formatTraceJson(event: TraceEvent, symbols?: Symbols): string {
  return `{"clock":${event.clock},"kind":"${event.kind}",${fieldsOf(event, symbols)}}`;
}

function fieldsOf(event: TraceEvent, symbols: Symbols | undefined): string {
  switch (event.kind) {
    case 'instruction': {
      const end = event.unfinished ? ',"unfinished":true' : '';
      return `${code(event, symbols)},"clocks":${event.clocks},"changed":${JSON.stringify(event.changed)}${end}`;
    }
    case 'interrupt':
      return `"type":${event.type},"source":"${event.source}",${place(event, symbols)},${goal(event.to, symbols)}`;
    case 'return':
      return `${place(event, symbols)},${goal(event.to, symbols)}`;
    case 'bus': {
      const { cycle, master, address, size, data, selects, waits, clocks } = event;
      const start = `"cycle":"${cycle}","master":"${master}"`;
      if (cycle === 'hold' || cycle === 'halt') return `${start},"clocks":${clocks}`;
      const isData = cycle === 'read' || cycle === 'write';
      const name = isData ? symbol('symbol', address, symbols) : '';
      const where = cycle === 'acknowledge' ? '' : `,"address":${address}${name}`;
      const what = cycle === 'refresh' ? '' : `,"size":${size},"data":${data}`;
      return `${start}${where}${what},"selects":${JSON.stringify(selects)},"waits":${waits},"clocks":${clocks}`;
    }
    case 'dma': {
      const { channel, fromSpace, from, toSpace, to, size, data } = event;
      const fromName = fromSpace === 'memory' ? symbol('fromSymbol', from, symbols) : '';
      const toName = toSpace === 'memory' ? symbol('toSymbol', to, symbols) : '';
      const source = `"fromSpace":"${fromSpace}","fromAddress":${from}${fromName}`;
      const destination = `"toSpace":"${toSpace}","toAddress":${to}${toName}`;
      return `"channel":${channel},${source},${destination},"size":${size},"data":${data}`;
    }
    case 'register': {
      const { access, master, by, space, address, size, unit, register, value, fields } = event;
      const own = JSON.stringify({
        access,
        master,
        space,
        address,
        size,
        unit,
        register,
        value,
        fields,
      });
      const maker =
        by && `,"cs":${by.cs},"ip":${by.ip}${names(HERE, physicalAddress(by), symbols)}`;
      return own.slice(1, -1) + (maker ?? '');
    }
  }
}

const code = onceForEachInstruction((event, symbols) => {
  const { bytes, text, target } = event;
  const goal =
    target === undefined ? '' : `,"toAddress":${target}${names(DESTINATION, target, symbols)}`;
  return `${place(event, symbols)},"bytes":[${bytes}],"text":${JSON.stringify(text)}${goal}`;
});

function place(location: CodeLocation, symbols: Symbols | undefined): string {
  const address = physicalAddress(location);
  return `"cs":${location.cs},"ip":${location.ip},"address":${address}${names(HERE, address, symbols)}`;
}

function goal(location: CodeLocation, symbols: Symbols | undefined): string {
  const address = physicalAddress(location);
  return `"toCs":${location.cs},"toIp":${location.ip},"toAddress":${address}${names(DESTINATION, address, symbols)}`;
}

function names(fields: PlaceFields, address: number, symbols: Symbols | undefined): string {
  const label = symbol(fields.symbol, address, symbols);
  const range = symbols?.lines?.rangeAt(address);
  if (range === undefined) return label;
  const file = JSON.stringify(printable(range.file.path ?? range.file.name));
  return `${label},"${fields.file}":${file},"${fields.line}":${range.line}`;
}

function symbol(field: string, address: number, symbols: Symbols | undefined): string {
  const label = symbols?.labelAt(address);
  return label === undefined ? '' : `,"${field}":${JSON.stringify(printable(label))}`;
}
