import type { VNode } from 'preact';
import type { RegisterView } from '../../protocol.js';
import { classes } from '../format.js';
import { act, controller } from '../store.js';
import { arrowKeys, HexCell, Panel } from '../widgets.js';
import './processor.css';

const ORDER = 'AX BX CX DX SI DI BP SP CS DS ES SS IP FLAGS'.split(' ');

interface Props {
  readonly registers: readonly RegisterView[];
  readonly isHalted: boolean;
}

export function Processor({ registers, isHalted }: Props): VNode {
  const sorted = registers.toSorted((a, b) => ORDER.indexOf(a.name) - ORDER.indexOf(b.name));
  const flags = sorted[sorted.length - 1];
  const set = (name: string, value: number, mask?: number) =>
    act(() => controller.setRegister(name, value, mask));
  return (
    <Panel
      title="Registers"
      class="processor"
      tools={isHalted && <span class="dim note">Waits in HLT</span>}
    >
      <div class="words" {...arrowKeys(4)}>
        {sorted.map(({ name, value, changes }, n) => (
          <span key={name}>
            <b>{name === 'FLAGS' ? 'FL' : name}</b>
            <HexCell
              label={name}
              value={value}
              digits={4}
              isChanged={changes !== 0}
              isTabStop={n === 0}
              onEnter={(typed) => set(name, typed)}
            />
          </span>
        ))}
      </div>
      <div class="flags" {...arrowKeys(1)}>
        {flags.fields.map(({ name, description, value, mask }, n) => (
          <button
            key={name}
            type="button"
            class={classes({ changed: flags.changes & mask })}
            aria-pressed={value === 1}
            title={description}
            tabIndex={n === 0 ? 0 : -1}
            onClick={() => set(flags.name, ~flags.value, mask)}
          >
            {name}
          </button>
        ))}
      </div>
    </Panel>
  );
}
