import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { act, controller, setPrinter } from '../store.js';
import { Panel } from '../widgets.js';
import '@xterm/xterm/css/xterm.css';
import './console.css';

const FULL_RESET = '\x1bc';

export function Console(): VNode {
  const screen = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void (screen.current && connect(screen.current)), []);
  return (
    <Panel title="Console" class="console">
      <div class="screen" ref={screen} />
    </Panel>
  );
}

function connect(screen: HTMLElement): void {
  const terminal = new Terminal({
    convertEol: true,
    fontFamily: getComputedStyle(screen).fontFamily,
    fontSize: 12,
    scrollback: 5000,
    theme: { background: '#0d1311', foreground: '#cfe3d8', cursor: '#5fd0ab' },
    // Firmware may print anything, so do not log bad escape sequences or follow links.
    logLevel: 'off',
    linkHandler: { activate() {} },
  });
  const fit = new FitAddon();
  terminal.loadAddon(fit);
  terminal.open(screen);
  terminal.textarea?.setAttribute('aria-label', 'Console input');
  new ResizeObserver(() => fit.fit()).observe(screen);
  // Tab must move the focus out of the console. Ctrl-I sends a tab to the firmware.
  terminal.attachCustomKeyEventHandler(({ key }) => key !== 'Tab');
  terminal.onData((data) => void act(() => controller.type(data)));
  terminal.focus();
  setPrinter(async ({ output }, isNewMachine) => {
    if (isNewMachine) terminal.write(FULL_RESET);
    if (output.length > 0) await new Promise<void>((done) => terminal.write(output, done));
  });
}
