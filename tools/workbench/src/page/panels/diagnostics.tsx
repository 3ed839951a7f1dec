import type { VNode } from 'preact';
import type { DiagnosticView } from '../../protocol.js';
import { act, controller, message, setFocus } from '../store.js';
import { arrowKeys, Panel } from '../widgets.js';
import './diagnostics.css';

export function Diagnostics({ entries }: { entries: readonly DiagnosticView[] }): VNode {
  const explain = () =>
    act(async () => {
      message.value = { isError: false, lines: await controller.explain() };
    });
  const tools = (
    <button type="button" onClick={explain}>
      What is it doing?
    </button>
  );
  return (
    <Panel
      title="Diagnostics"
      class={entries.length > 0 ? 'diagnostics some' : 'diagnostics'}
      tools={tools}
    >
      <div class="scroll" {...arrowKeys(1)}>
        {entries.length === 0 && <p class="dim">The firmware has broken no rule.</p>}
        {entries.map(({ text, location }, n) => (
          <button
            key={n}
            type="button"
            class="plain"
            aria-disabled={location === undefined}
            tabIndex={n === 0 ? 0 : -1}
            onClick={() => location && setFocus({ code: location })}
          >
            {text}
          </button>
        ))}
      </div>
    </Panel>
  );
}
