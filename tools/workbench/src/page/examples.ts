import tasks from '../../../../packages/testing/firmware/tasks.bin?url';
import tasksMap from '../../../../packages/testing/firmware/tasks.map?url';
import dma from '../../firmware/dma.bin?url';
import dmaMap from '../../firmware/dma.map?url';
import leds from '../../firmware/leds.bin?url';
import ledsMap from '../../firmware/leds.map?url';
import pwm from '../../firmware/pwm.bin?url';
import pwmMap from '../../firmware/pwm.map?url';
import type { Start } from '../protocol.js';
import { fetchAndOpen } from './files.js';
import { controller, setAnalyserFocus, setFocus } from './store.js';

/** A built-in example, and the panels' initial settings for it. */
export interface Example {
  readonly title: string;
  readonly start: Start;
  readonly unit: string;
  readonly memory: number;
  readonly pins: readonly string[];
  /** The time across the analyser, in seconds. */
  readonly span: number;
}

function rom(name: string, board: string, [image, map]: [string, string], mapAt = ''): Start {
  return {
    setup: { images: [`${name}.bin`], symbols: [`${name}.map${mapAt}`], board },
    files: [
      { name: `${name}.bin`, url: image },
      { name: `${name}.map`, url: map },
    ],
  };
}

export const EXAMPLES: readonly Example[] = [
  {
    title: 'The monitor',
    start: { setup: { images: [] }, files: [] },
    unit: 'uart',
    memory: 0,
    pins: ['TXD', 'RXD'],
    span: 0.002,
  },
  {
    title: 'LEDs and a button',
    start: rom('leds', 'demo', [leds, ledsMap]),
    unit: 'pio',
    memory: 0x500,
    pins: ['PIO0', 'PIO1', 'PIO2', 'PIO3', 'INT4'],
    span: 2,
  },
  {
    title: 'PWM on a timer',
    start: rom('pwm', 'demo', [pwm, pwmMap]),
    unit: 'timers',
    memory: 0x500,
    pins: ['TMROUT1', 'TXD'],
    span: 0.005,
  },
  {
    title: 'DMA, paced by a timer',
    start: rom('dma', 'demo', [dma, dmaMap]),
    unit: 'dma',
    memory: 0x600,
    pins: ['PIO0', 'PIO1', 'PIO2', 'PIO3', 'TXD'],
    span: 2,
  },
  {
    title: 'A task switcher',
    // It copies itself to 01000h.
    start: rom('tasks', 'minimal', [tasks, tasksMap], '@1000'),
    unit: 'icu',
    memory: 0x1800,
    pins: ['TXD', 'RXD'],
    span: 2,
  },
];

export function openExample({ start, unit, memory, pins, span }: Example): void {
  void fetchAndOpen(start, async () => {
    await controller.showPins(pins);
    setFocus({ unit, memory });
    setAnalyserFocus({ span });
  });
}
