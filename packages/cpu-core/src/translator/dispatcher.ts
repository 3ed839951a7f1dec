import { Code } from '../code/code.js';
import { Slot } from '../model/slots.js';
import { Exit, findDoor, REGION_EPOCHS } from './tables.js';

/** Runs region after region, without going back to JavaScript between them. Gives an `Exit`. */
export function dispatcher(): Code {
  const code = new Code();
  const slot = (index: number) => code.load('slots', index);
  code.parameter('unused');
  code.loop({ name: 'running' }, () => {
    const { region, block } = findDoor(code, slot(Slot.CS), slot(Slot.IP), slot(Slot.ahead));
    code.when(region.not(), () => code.return(Exit.elsewhere));
    const checkedIn = code.load('slots', region.plus(REGION_EPOCHS));
    code.when(checkedIn.isNot(slot(Slot.epoch)), () => code.return(Exit.unchecked));
    const reason = code.call('region', [block, region]);
    code.when(reason.isNot(Exit.elsewhere), () => code.return(reason));
    code.when(slot(Slot.budget).isBelow(1), () => code.return(Exit.shortOfTime));
  });
  return code;
}
