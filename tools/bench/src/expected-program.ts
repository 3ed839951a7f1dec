// The result that c/program.c must return, calculated with different algorithms.
import { checksum, isPrime, range } from './expected.js';

type Random = () => number;

function script(): number[] {
  const collatz = (x: number): number => (x === 1 ? 0 : 1 + collatz(x % 2 ? 3 * x + 1 : x / 2));
  const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
  return [
    ...range(1, 11).map(collatz),
    ...range(1, 12).map((n) => gcd(n * 91, 1001 - n * 14)),
    ...range(2, 29).flatMap((n) => (isPrime(n) || n >= 28 ? [-n ^ 255] : [])),
  ];
}

function sorts(random: Random): number[] {
  const records = range(0, 59).map((serial) => ({ key: random(), serial }));
  return [
    ...records.toSorted((a, b) => a.key - b.key),
    ...records.toReversed().sort((a, b) => (a.key % 10) - (b.key % 10)),
    ...records,
  ].map(({ key, serial }) => key ^ serial);
}

function table(random: Random): number[] {
  const counts = new Map<number, number>();
  const found: number[] = [];
  for (let step = 0; step < 400; step++) {
    const key = random() >> 5;
    const action = random() >> 10;
    if (action === 0) found.push(counts.get(key) ?? -1);
    else if (action === 1) counts.delete(key);
    else counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return found;
}

function tree(random: Random): number[] {
  const keys = range(1, 150).map(() => random() >> 4);
  const distinct = [...new Set(keys)].sort((a, b) => a - b);
  return distinct.map((key) => key * keys.filter((other) => other === key).length);
}

function numbers(random: Random): number[] {
  return range(0, 59).flatMap((index) => {
    const value = random() - 2048;
    return [...Buffer.from(value.toString(2 + (index % 15))), value];
  });
}

/** The checksum of all that the program's five parts give. */
export function program(): number {
  let seed = 1;
  const random = () => {
    seed = (seed * 25173 + 13849) & 0xffff;
    return seed >> 4;
  };
  return checksum([script, sorts, table, tree, numbers].flatMap((part) => part(random)));
}
