// Groups and formats diagnostics for the tools.
import { type Diagnostic, formatDiagnostic, physicalAddress } from '@am186/device';
import type { Symbols } from '@am186/images';
import { describeCodeAt } from './place.js';

/** The first report of a cause. */
export interface GroupedDiagnostic extends Diagnostic {
  /** How many more places in the firmware have the same cause. */
  readonly furtherPlaces: number;
}

/** One diagnostic for each cause, oldest first. */
export function groupDiagnostics(diagnostics: readonly Diagnostic[]): GroupedDiagnostic[] {
  const counts = new Map<Diagnostic, number>();
  for (const diagnostic of diagnostics) {
    const first = diagnostic.sameCauseAs ?? diagnostic;
    counts.set(first, (counts.get(first) ?? -1) + 1);
  }
  return [...counts].map(([first, furtherPlaces]) => ({ ...first, furtherPlaces }));
}

/** A diagnostic's line, with its instruction's symbol and source line, and any count of further places. */
export function describeDiagnostic(
  diagnostic: Diagnostic | GroupedDiagnostic,
  symbols?: Symbols,
): string {
  const { location } = diagnostic;
  const label = location && describeCodeAt(symbols, physicalAddress(location));
  const line = formatDiagnostic({ ...diagnostic, label });
  const count = 'furtherPlaces' in diagnostic ? diagnostic.furtherPlaces : 0;
  return count === 0 ? line : `${line} (and at ${count} further place${count === 1 ? '' : 's'})`;
}
