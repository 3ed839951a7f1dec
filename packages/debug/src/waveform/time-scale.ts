/** The unit of time in a VCD file. */
export interface TimeScale {
  /** As `$timescale` takes it, such as `100 ps`. */
  readonly text: string;
  readonly unitsPerSecond: number;
}

const UNITS = ['s', 'ms', 'us', 'ns', 'ps', 'fs'];
/** sigrok makes a sample of every unit, so an exact scale is not used if it is finer than this. */
const MAX_UNITS_IN_A_STEP = 1000;
const MIN_UNITS_IN_A_ROUNDED_STEP = 10;

const SCALES: readonly TimeScale[] = Array.from({ length: 16 }, (_, power) => {
  const unit = Math.ceil(power / 3);
  return { text: `${10 ** (unit * 3 - power)} ${UNITS[unit]}`, unitsPerSecond: 10 ** power };
});

/** The coarsest scale in which steps of `ticks` are exact, or else rounded by 5% at most. */
export function timeScaleFor(ticks: number, hertz: number): TimeScale {
  const unitsIn = ({ unitsPerSecond }: TimeScale) => (ticks * unitsPerSecond) / hertz;
  const exact = SCALES.find((scale) => Number.isInteger(unitsIn(scale)));
  if (exact !== undefined && unitsIn(exact) <= MAX_UNITS_IN_A_STEP) return exact;
  const rounded = SCALES.find((scale) => unitsIn(scale) >= MIN_UNITS_IN_A_ROUNDED_STEP);
  return rounded ?? SCALES[SCALES.length - 1];
}
