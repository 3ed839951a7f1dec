import { hexDigits, MEMORY_SIZE, physicalAddress } from '@am186/device';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { MemoryView } from '../../protocol.js';
import { classes } from '../format.js';
import { act, controller, setFocus } from '../store.js';
import { arrowKeys, GoTo, HexCell, moveFocus, Panel } from '../widgets.js';
import './memory.css';

const ROW = 16;

export function Memory({ view }: { view: MemoryView }): VNode {
  const { address, bytes, marks } = view;
  const [found, setFound] = useState<number>();
  const scroll = (distance: number) => setFocus({ memory: address + distance });
  const arrows = arrowKeys(ROW, (distance) => scroll(Math.sign(distance) * ROW));
  const onKeyDown = (event: KeyboardEvent) => {
    const pages = ['PageUp', '', 'PageDown'].indexOf(event.key) - 1;
    if (Math.abs(pages) !== 1) return arrows.onKeyDown(event);
    event.preventDefault();
    scroll(pages * bytes.length);
  };
  const onWheel = (event: WheelEvent) => {
    event.preventDefault();
    scroll(Math.sign(event.deltaY) * ROW);
  };
  const goTo = (at: number) => {
    setFound(at);
    setFocus({ memory: at - (at % ROW) });
  };

  const tabStop = found !== undefined && found - address in bytes ? found : address;
  const cell = (value: number, at: number) => (
    <span
      key={at % ROW}
      class={classes({
        found: at === found,
        dim: value === 0 || marks[at - address] === 'unanswered',
      })}
    >
      <HexCell
        label={`${hexDigits(at, 5)}h`}
        value={value}
        digits={2}
        isChanged={marks[at - address] === 'changed'}
        isTabStop={at === tabStop}
        onEnter={(typed, element) => {
          // After the last visible byte, scroll to the next row.
          if (!moveFocus(element, 1) && at < MEMORY_SIZE - 1) {
            moveFocus(element, 1 - ROW);
            scroll(ROW);
          }
          void act(() => controller.writeMemory(at, typed));
        }}
      />
    </span>
  );
  const rows = Array.from({ length: bytes.length / ROW }, (_, n) => {
    const [first, row] = [address + n * ROW, [...bytes.subarray(n * ROW, (n + 1) * ROW)]];
    const text = row.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·'));
    return (
      <div key={n} class="bytes">
        <b>{hexDigits(first, 5)}</b>
        {row.map((value, column) => cell(value, first + column))}
        <span class="text">{text.join('')}</span>
      </div>
    );
  });
  const tools = <GoTo label="Go to memory" onFound={(place) => goTo(physicalAddress(place))} />;
  return (
    <Panel title="Memory" class="memory" tools={tools}>
      <div class="rows" {...{ ...arrows, onKeyDown, onWheel }}>
        {rows}
      </div>
    </Panel>
  );
}
