import { Code } from '../code/code.js';
import { Slot } from '../model/slots.js';
import { Exit, findEntry, REGION_EPOCHS } from './tables.js';

/**
 * Builds the dispatcher: a WebAssembly loop that looks CS:IP up in the entry table and calls that
 * region, so that one region follows another with no return to JavaScript. It returns an `Exit`,
 * or the number of a side exit.
 */
export function dispatcher(): Code {
  const code = new Code();
  const slot = (index: number) => code.load('slots', index);
  // Every generated WebAssembly function has the same type, with one parameter.
  code.parameter('unused');
  code.loop({ name: 'running' }, () => {
    const { region, block } = findEntry(code, slot(Slot.CS), slot(Slot.IP), slot(Slot.prefetched));
    code.when(region.not(), () => code.return(Exit.leftRegion));
    const validatedEpoch = code.load('slots', region.plus(REGION_EPOCHS));
    code.when(validatedEpoch.isNot(slot(Slot.epoch)), () => code.return(Exit.stale));
    const reason = code.call('region', [block, region]);
    code.when(reason.isNot(Exit.leftRegion), () => code.return(reason));
    code.when(slot(Slot.budget).isBelow(1), () => code.return(Exit.budgetLow));
  });
  return code;
}
