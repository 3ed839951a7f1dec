// Components and helpers that several panels share.
import { type CodeLocation, hexDigits } from '@am186/device';
import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { classes } from './format.js';
import { act, controller, message } from './store.js';
import './widgets.css';

interface PanelProps {
  readonly title: string;
  readonly class: string;
  readonly tools?: ComponentChildren;
  /** How many rows it has to show, for a style sheet that makes room for them. */
  readonly rows?: number;
  readonly children: ComponentChildren;
}

export function Panel({ title, class: name, tools, rows, children }: PanelProps): VNode {
  return (
    <section class={`panel ${name}`} aria-label={title} style={{ '--rows': rows }}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

/** A field that takes an address or a symbol. */
export function GoTo({
  label,
  onFound,
}: {
  label: string;
  onFound(place: CodeLocation): void;
}): VNode {
  const onKeyDown = (event: KeyboardEvent) => {
    const { value } = event.target as HTMLInputElement;
    if (event.key !== 'Enter' || value.trim() === '') return;
    void act(async () => {
      onFound(await controller.locate(value));
      message.value = undefined;
    });
  };
  return (
    <input
      class="go-to"
      aria-label={label}
      placeholder="Go to address or symbol"
      spellcheck={false}
      onKeyDown={onKeyDown}
    />
  );
}

interface HexCellProps {
  readonly label: string;
  readonly value: number;
  readonly digits: number;
  readonly isChanged: boolean;
  /** Whether Tab stops here. The arrow keys reach the rest. */
  readonly isTabStop: boolean;
  onEnter(value: number, cell: HTMLElement): void;
}

/** A number that is edited by typing over it. It is committed after its last digit, or on Enter. */
export function HexCell({
  label,
  value,
  digits,
  isChanged,
  isTabStop,
  onEnter,
}: HexCellProps): VNode {
  const [typed, setTyped] = useState('');
  const onKeyDown = (event: KeyboardEvent) => {
    const { key, ctrlKey, metaKey } = event;
    const isDigit = /^[\da-f]$/i.test(key) && !ctrlKey && !metaKey;
    const text = isDigit ? typed + key.toUpperCase() : typed;
    const isDone = text.length === digits || (key === 'Enter' && text !== '');
    if (isDone) onEnter(Number.parseInt(text, 16), event.currentTarget as HTMLElement);
    if (isDone || key === 'Escape') setTyped('');
    else setTyped(key === 'Backspace' ? text.slice(0, -1) : text);
  };
  return (
    <button
      type="button"
      class={classes({ cell: true, changed: isChanged, typing: typed })}
      aria-label={`${label}: ${hexDigits(value, digits)}`}
      title={`${label}. Type to change it`}
      tabIndex={isTabStop ? 0 : -1}
      onKeyDown={onKeyDown}
      onBlur={() => setTyped('')}
    >
      {typed ? typed.padEnd(digits, '_') : hexDigits(value, digits)}
    </button>
  );
}

/** Moves the focus from one button of a group to another. Gives false at the group's edge. */
export function moveFocus(from: Element, distance: number): boolean {
  const buttons = [...(from.closest('[data-arrows]')?.querySelectorAll('button') ?? [])];
  const next = buttons[buttons.indexOf(from as HTMLButtonElement) + distance];
  next?.focus();
  return next !== undefined;
}

/** The props of a group of buttons, in rows of `columns`, among which the arrow keys move. */
export function arrowKeys(
  columns: number,
  onEdge?: (distance: number) => void,
): { 'data-arrows': true; onKeyDown(event: KeyboardEvent): void } {
  const distances: Record<string, number | undefined> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    ArrowUp: -columns,
    ArrowDown: columns,
  };
  return {
    'data-arrows': true,
    onKeyDown(event) {
      const distance = distances[event.key];
      if (distance === undefined) return;
      event.preventDefault();
      if (!moveFocus(event.target as Element, distance)) onEdge?.(distance);
    },
  };
}

interface ChoiceProps {
  readonly label: string;
  /** Without a value, it is a menu that shows its label. */
  readonly value?: string;
  readonly among: readonly string[];
  onChoose(choice: string): void;
}

export function Choice({ label, value = '', among, onChoose }: ChoiceProps): VNode {
  // Memoised, because an open list loses its position if it is redrawn on every frame.
  return useMemo(
    () => (
      <select
        aria-label={label}
        title={label}
        value={value}
        onKeyDown={openOnKey}
        onChange={({ currentTarget: select }) => {
          const choice = select.value;
          // Show the old choice until the worker has accepted the new one.
          select.value = value;
          onChoose(choice);
        }}
      >
        {value === '' && (
          <option value="" hidden>
            {label}
          </option>
        )}
        {among.map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    ),
    [label, value, among.join('\n')],
  );
}

/**
 * Opens the list instead. On a closed list, each of these keys would select an option and so load a
 * machine.
 */
function openOnKey(event: KeyboardEvent): void {
  const select = event.currentTarget as HTMLSelectElement;
  const chooses = /^(Arrow\w+|Page\w+|Home|End|\S)$/.test(event.key);
  if (!chooses || event.ctrlKey || event.metaKey || event.altKey || !select.showPicker) return;
  event.preventDefault();
  select.showPicker();
}

/** The props of a box that scrolls and holds nothing to focus, so that keys can scroll it too. */
export const SCROLLS = { class: 'scroll', tabIndex: 0 } as const;
