import '@fontsource/dejavu-mono/latin-400.css';
import '@fontsource/dejavu-mono/latin-700.css';
import './theme.css';
import { render } from 'preact';
import { App } from './app.js';
import { commandFor, perform } from './commands.js';
import { openAtStart, openFiles } from './files.js';
import { isActing, watch } from './store.js';

// Runs in the capture phase, or the console would send these keys to the firmware.
const onKeyDown = (event: KeyboardEvent) => {
  const command = commandFor(event);
  if (command === undefined) return;
  event.preventDefault();
  event.stopPropagation();
  // A held key must not queue steps that continue after it is released.
  if (!event.repeat || !isActing()) perform(command);
};
addEventListener('keydown', onKeyDown, { capture: true });

const markDrag = (isOver: boolean) => (event: DragEvent) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.toggle('dropping', isOver);
};
addEventListener('dragover', markDrag(true));
addEventListener('dragleave', markDrag(false));
addEventListener('drop', markDrag(false));
addEventListener('drop', ({ dataTransfer }) => openFiles([...(dataTransfer?.files ?? [])]));

// The console measures its font once. If that does not load, the browser's own will do.
await document.fonts.load('1em "DejaVu Mono"').catch(() => {});
render(<App />, document.body);
void openAtStart().then(watch);
