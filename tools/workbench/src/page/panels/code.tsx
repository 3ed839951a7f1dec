import { type CodeLocation, formatLocation, hexDigits, physicalAddress } from '@am186/device';
import { Fragment, type VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { CodeLine } from '../../protocol.js';
import { classes } from '../format.js';
import { act, controller, focus, setFocus } from '../store.js';
import { arrowKeys, GoTo, Panel } from '../widgets.js';
import './code.css';

export function Code({ lines, clocks }: { lines: readonly CodeLine[]; clocks: number }): VNode {
  const list = useRef<HTMLDivElement>(null);
  const pinned = focus.value.code;
  const isWanted = (line: CodeLine) =>
    pinned ? line.address === physicalAddress(pinned) : line.isNext;
  const wanted = lines.find(isWanted)?.address;
  useLayoutEffect(() => reveal(list.current), [wanted, lines[0].address, pinned ?? clocks]);

  const show = ({ cs, ip }: CodeLocation) => setFocus({ code: { cs, ip } });
  const [first, last] = [lines[0], lines[lines.length - 1]];
  const tools = (
    <>
      {pinned && (
        <button type="button" onClick={() => setFocus({ code: undefined })}>
          CS:IP
        </button>
      )}
      <GoTo label="Go to code" onFound={show} />
    </>
  );
  return (
    <Panel title="Code" class="code" tools={tools}>
      <div class="scroll" ref={list} {...arrowKeys(1, (way) => show(way < 0 ? first : last))}>
        {first.ip > 0 && <More label="Earlier" onClick={() => show(first)} />}
        {lines.map((line) => (
          <Fragment key={line.address}>
            {line.label && (
              <div class="label" title={line.label}>
                {line.label}:
              </div>
            )}
            <Line line={line} isWanted={line.address === wanted} isPinned={pinned !== undefined} />
          </Fragment>
        ))}
        <More label="Later" onClick={() => show(last)} />
      </div>
    </Panel>
  );
}

function Line({
  line,
  isWanted,
  isPinned,
}: {
  line: CodeLine;
  isWanted: boolean;
  isPinned: boolean;
}) {
  const { address, bytes, text, target, isNext, hasBreakpoint } = line;
  const code = bytes.map((byte) => hexDigits(byte, 2)).join('');
  return (
    <button
      type="button"
      class={classes({
        plain: true,
        line: true,
        next: isNext,
        wanted: isWanted,
        found: isWanted && isPinned,
      })}
      aria-pressed={hasBreakpoint}
      aria-current={isNext}
      title={`${hexDigits(address, 5)}h: ${code}${target ? `, to ${target}` : ''}. Click for a breakpoint`}
      tabIndex={isWanted ? 0 : -1}
      onClick={() => act(() => controller.toggleBreakpoint(address))}
    >
      <span class="dim">{formatLocation(line)}</span> <span class="bytes">{code} </span>
      {text} {target && <i>{target}</i>}
    </button>
  );
}

function More({ label, onClick }: { label: string; onClick(): void }) {
  return (
    <button type="button" class="plain more" tabIndex={-1} onClick={onClick}>
      {label}
    </button>
  );
}

/** Scrolls the list but not the page, and only if the wanted line is hidden or near the edge. */
function reveal(list: HTMLElement | null): void {
  const line = list?.querySelector<HTMLElement>('.wanted');
  if (!list || !line) return;
  const top = line.offsetTop - list.scrollTop;
  if (top >= 0 && top + 3 * line.offsetHeight <= list.clientHeight) return;
  list.scrollTop = line.offsetTop - list.clientHeight / 3;
}
