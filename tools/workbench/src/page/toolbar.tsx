import { Fragment, type VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Choices, LoadForm, Status } from '../protocol.js';
import { commandsNow, perform } from './commands.js';
import { EXAMPLES, openExample } from './examples.js';
import { download, openFiles, opening } from './files.js';
import { classes, instant } from './format.js';
import { act, controller } from './store.js';
import { Choice } from './widgets.js';
import './toolbar.css';

export function Toolbar({ choices, status }: { choices: Choices; status: Status }): VNode {
  return (
    <header class="toolbar">
      <Files choices={choices} />
      <Controls status={status} />
    </header>
  );
}

function Files({ choices }: { choices: Choices }): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const onPick = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    openFiles([...(input.files ?? [])]);
    // So that the same file can be picked again, once it is rebuilt.
    input.value = '';
  };
  const titles = EXAMPLES.map(({ title }) => title);
  return (
    <div class="row">
      <h1>am186</h1>
      <Choice
        label="Chip"
        value={choices.chip}
        among={choices.chips}
        onChoose={(chip) => opening(() => controller.choose({ chip }))}
      />
      <Choice
        label="Board"
        value={choices.board}
        among={choices.boards}
        onChoose={(board) => opening(() => controller.choose({ board }))}
      />
      <Choice
        label="Examples"
        among={titles}
        onChoose={(title) => openExample(EXAMPLES[titles.indexOf(title)])}
      />
      <button
        type="button"
        title="An image, a program, a map, a board file or a snapshot. Or drop them on the page"
        onClick={() => picker.current?.click()}
      >
        Open…
      </button>
      <input ref={picker} type="file" multiple hidden onChange={onPick} />
      <button type="button" popovertarget="load-form">
        Load options
      </button>
      <LoadOptions form={choices.form} />
      <span class="title">{choices.title}</span>
      <button type="button" onClick={() => download('snap', () => controller.saveSnapshot())}>
        Save snapshot
      </button>
      <button type="button" onClick={() => download('vcd', () => controller.saveVcd())}>
        Save VCD
      </button>
      <button type="button" onClick={switchTheme}>
        Light or dark
      </button>
    </div>
  );
}

function LoadOptions({ form }: { form: LoadForm }): VNode {
  const onSubmit = (event: Event) => {
    event.preventDefault();
    const element = event.currentTarget as HTMLFormElement;
    const data = new FormData(element);
    const [images, entry] = ['images', 'entry'].map((name) => String(data.get(name)));
    element.hidePopover();
    void opening(() => controller.load({ images, entry, swapBytes: data.has('swapBytes') }));
  };
  return (
    <form id="load-form" popover="auto" aria-label="Load options" onSubmit={onSubmit}>
      <Fragment key={JSON.stringify(form)}>
        <label>
          Images
          <input name="images" defaultValue={form.images} spellcheck={false} />
        </label>
        <p>
          Files that you have opened, with commas between them: <code>rom.bin@F0000</code>,{' '}
          <code>data.bin@PART</code> or <code>even.bin+odd.bin</code>.
        </p>
        <label>
          --entry
          <input name="entry" defaultValue={form.entry} placeholder="SEG:OFF" spellcheck={false} />
        </label>
        <label>
          --swap-bytes
          <input name="swapBytes" type="checkbox" defaultChecked={form.swapBytes} />
        </label>
      </Fragment>
      <button type="submit">Load</button>
    </form>
  );
}

function Controls({ status }: { status: Status }): VNode {
  const { isRunning, isInPast, isRealTime, text, seconds, clocks, speed } = status;
  const pace = (name: string, value: boolean) => (
    <button
      type="button"
      aria-pressed={isRealTime === value}
      onClick={() => act(() => controller.setRealTime(value))}
    >
      {name}
    </button>
  );
  return (
    <div class="row">
      {commandsNow().map((command) => (
        <button
          key={command.key}
          type="button"
          class="command"
          aria-label={command.name}
          aria-keyshortcuts={command.key}
          onClick={() => perform(command)}
        >
          <svg viewBox="0 0 16 16" aria-hidden="true">
            <path d={command.icon} />
          </svg>
          <span>{command.name}</span>
          <kbd>{command.key}</kbd>
        </button>
      ))}
      <span role="status" class={classes({ state: true, running: isRunning, past: isInPast })}>
        {text}
        {isInPast && !isRunning && ', in the past'}
      </span>
      <span class="figure" title={`Emulated time: ${clocks.toLocaleString('en')} clocks`}>
        {instant(seconds)}
      </span>
      <span class="figure speed" title="Speed, against the real chip">
        {isRunning && speed > 0 ? `${speed.toFixed(speed < 10 ? 2 : 0)} ×` : ''}
      </span>
      <span class="pair">
        {pace('Real time', true)}
        {pace('Flat out', false)}
      </span>
    </div>
  );
}

function switchTheme(): void {
  const { style } = document.documentElement;
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  style.colorScheme = (style.colorScheme || system) === 'dark' ? 'light' : 'dark';
}
