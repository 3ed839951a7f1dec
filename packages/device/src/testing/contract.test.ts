import { describe, expect, it } from 'vitest';
import { bit, type DeviceState, NEVER, type Register, register, StateError } from '../index.js';
import { OneShot } from '../one-shot.fixture.js';
import { deviceContract } from './index.js';

const contractOf = (Type: typeof OneShot) =>
  deviceContract((context) => new Type(context), { inputs: ['TRIG'] });

describe('a correct device', () => {
  for (const { title, check } of contractOf(OneShot)) it(title, check);
});

/** Registers that clash with the first of the device's own in name or in offset. */
const withClash = (change: Partial<Register>) =>
  class extends OneShot {
    override readonly registers: readonly Register[] = [
      ...(this as OneShot).registers,
      { ...(this as OneShot).registers[0], ...change },
    ];
  };

const STUCK = register('STUCK', {
  offset: 0,
  title: 'Status',
  fields: { FLAG: bit(0, 'A flag', 'write-1-to-clear') },
});

/** For each fault: words from the rule that must catch it, words from the error, and the device. */
const FAULTS: Record<string, [string, string, typeof OneShot]> = {
  'declares a write-to-clear bit that no write clears': [
    'write-to-clear',
    'No write cleared',
    class extends OneShot {
      override readonly registers: readonly Register[] = [STUCK];
      override registerAt = () => STUCK;
      override peek = () => 1;
    },
  ],
  'has no name': [
    'has a name',
    'no name',
    class extends OneShot {
      override readonly name = '';
    },
  ],
  'repeats a register name': ['has a name', 'Two registers are WIDTH', withClash({ offset: 8 })],
  'repeats an offset': ['has a name', 'Two registers are 0000h', withClash({ name: 'OTHER' })],
  'ignores reset': [
    'reset values',
    'WIDTH after reset',
    class extends OneShot {
      override reset() {}
    },
  ],
  'peeks another value than it reads': [
    'peeks the value',
    'a read of',
    class extends OneShot {
      override peek = () => 0;
    },
  ],
  'reads more bits than a register has': [
    'peeks the value',
    'the 16-bit value',
    class extends OneShot {
      protected override readValue = () => 0x10000;
    },
  ],
  'calls a read steady that clears a flag': [
    'steadyUntil',
    'after a steady read',
    class extends OneShot {
      steadyUntil = () => NEVER;
    },
  ],
  'promises a value for one clock too long': [
    'steadyUntil',
    'In a steady read',
    class extends OneShot {
      steadyUntil = (offset: number) => (offset === 0 ? (this.clock.now | 15) + 2 : 0);
      protected override readValue = () => this.clock.now >> 4;
    },
  ],
  'clears a flag on a peek': [
    'by peeking',
    'a read at',
    class extends OneShot {
      override peek = (offset: number) => this.read(offset);
    },
  ],
  'sets its alarm only when watched, and never catches up': [
    'by listeners',
    'a read at',
    class extends OneShot {
      protected override update() {
        super.update();
        if (!this.pins.OUT.isWatched) this.alarm.set(NEVER);
      }
    },
  ],
  'counts the calls that move its clock': [
    'time is sliced',
    'a read at',
    class extends OneShot {
      slices = 0;
      constructor(...[context]: ConstructorParameters<typeof OneShot>) {
        super(context);
        const advanceTo = Reflect.get(context.clock, 'advanceTo').bind(context.clock);
        Reflect.set(context.clock, 'advanceTo', (time: number) => {
          this.slices++;
          advanceTo(time);
        });
      }
      protected override readValue = () => this.slices;
    },
  ],
  'saves Infinity': [
    'plain data',
    'state.extra is Infinity',
    class extends OneShot {
      override save = () => ({ ...super.save(), extra: Number.POSITIVE_INFINITY });
    },
  ],
  'saves a Map': [
    'plain data',
    'state.extra is [object Map]',
    class extends OneShot {
      override save = () => ({ ...super.save(), extra: new Map() });
    },
  ],
  'saves its live state': [
    'plain data',
    'a saved state.state.endsAt',
    class extends OneShot {
      override save = () => ({ ...super.save(), state: this.state });
    },
  ],
  'keeps something outside its state': [
    'restored state',
    'the state at clock',
    class extends OneShot {
      writes = 0;
      protected override onWrite = () => this.writes++;
      protected override readValue = () => this.writes;
    },
  ],
  'goes on using the state that it was given': [
    'restored state',
    'the state that was restored',
    class extends OneShot {
      override restore(saved: DeviceState) {
        super.restore(saved);
        this.state = saved.state as { endsAt: number };
      }
    },
  ],
  'takes any version': [
    'refuses',
    'without a StateError',
    class extends OneShot {
      override restore = (saved: DeviceState) => super.restore({ ...saved, version: 1 });
    },
  ],
  'changes before it refuses': [
    'refuses',
    'after a refused restore',
    class extends OneShot {
      override restore() {
        this.reset();
        throw new StateError('Too late');
      }
    },
  ],
};

describe('a broken device', () => {
  for (const [fault, [words, error, Type]] of Object.entries(FAULTS)) {
    it(`fails if it ${fault}`, () => {
      const [rule] = contractOf(Type).filter(({ title }) => title.includes(words));
      expect(rule.check).toThrow(error);
    });
  }

  it('is here for every rule', () => {
    const isTried = (title: string) => Object.values(FAULTS).some(([word]) => title.includes(word));
    expect(contractOf(OneShot).filter(({ title }) => !isTried(title))).toEqual([]);
  });
});
