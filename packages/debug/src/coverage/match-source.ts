/**
 * The path that has the most trailing components in common with `name`, whatever their case. Of equal
 * matches, one in the same case wins, and then the first.
 */
export function matchSource(name: string, paths: readonly string[]): string | undefined {
  const componentsOf = (path: string) => path.split(/[\\/:]+/).reverse();
  const wanted = componentsOf(name);
  let best: { path?: string; score: number } = { score: 0 };
  for (const path of paths) {
    const components = componentsOf(path);
    const differing = wanted.findIndex(
      (one, n) => one.toLowerCase() !== components[n]?.toLowerCase(),
    );
    const shared = differing < 0 ? wanted.length : differing;
    const score = 2 * shared + Number(wanted[0] === components[0]);
    if (score > best.score) best = { path, score };
  }
  return best.path;
}
