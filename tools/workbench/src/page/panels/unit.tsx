import { hex, hexDigits } from '@am186/device';
import type { VNode } from 'preact';
import type { FieldView, UnitView } from '../../protocol.js';
import { classes } from '../format.js';
import { setFocus } from '../store.js';
import { Choice, Panel, SCROLLS } from '../widgets.js';
import './unit.css';

export function Unit({ view }: { view: UnitView }): VNode {
  const tools = (
    <Choice
      label="Unit"
      value={view.name}
      among={view.names}
      onChoose={(unit) => setFocus({ unit })}
    />
  );
  return (
    <Panel title="Units" class="unit" tools={tools}>
      <div {...SCROLLS}>
        {view.registers.map(({ name, title, value, changes, width, fields }) => {
          const isOneNumber = fields.length === 1 && fields[0].width === width;
          return (
            <div key={name} class="register">
              <b title={title}>{name}</b>
              <span class={classes({ changed: changes })}>{hexDigits(value, width / 4)}</span>
              <span class="fields">
                {isOneNumber ? (
                  <span class="dim" title={fields[0].description}>
                    {fields[0].name}={value > 9 ? `${value} decimal` : value}
                  </span>
                ) : (
                  fields.map((field) => <Field key={field.name} field={field} changes={changes} />)
                )}
              </span>
            </div>
          );
        })}
      </div>
    </Panel>
  );
}

function Field({ field, changes }: { field: FieldView; changes: number }): VNode {
  const { name, description, value, mask, width } = field;
  return (
    <span class={classes({ field: true, set: value, changed: changes & mask })} title={description}>
      {name}={width > 3 ? hex(value, 1) : value}
    </span>
  );
}
