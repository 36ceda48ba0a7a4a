/** Counting, unrolling and folding the terms of static orders. */
import { LimitError, ModelError } from "../base/errors.ts";
import { listOf, show } from "../base/text.ts";
import { checkpoint } from "../math/budget.ts";
import { bigGcd, bigLcm } from "../math/integer.ts";
import { Rational } from "../math/rational.ts";
import type { OrderTerm, StaticOrder } from "./mapping.ts";

/** Consecutive firings of one actor, or transfers of one channel. */
export interface Run {
  readonly name: string;
  readonly count: number;
}

const MOST_RUNS = 2_000_000;

/** The longest group of terms whose repetition folding looks for. */
const WIDEST_GROUP = 24;

/** How often each name occurs, by first appearance. */
export function countsOf(
  terms: readonly OrderTerm[],
  times = 1n,
  counts = new Map<string, bigint>(),
): Map<string, bigint> {
  for (const { body, count } of terms) {
    if (typeof body === "string") counts.set(body, (counts.get(body) ?? 0n) + times * BigInt(count));
    else countsOf(body, times * BigInt(count), counts);
  }
  return counts;
}

/** The names in an order, each once. */
export function namesIn({ prefix, loop }: StaticOrder): string[] {
  return [...countsOf(loop, 1n, countsOf(prefix)).keys()];
}

/** The same endless sequence, without the repetitions that enclose all of it. */
export function innermostLoop(loop: readonly OrderTerm[]): readonly OrderTerm[] {
  while (loop.length === 1 && typeof loop[0].body !== "string") loop = loop[0].body;
  return loop;
}

/** The terms written out, with neighbours of one name joined. */
export function runsOf(terms: readonly OrderTerm[], where: string): Run[] {
  const runs: { name: string; count: number }[] = [];
  const refuse = (what: string): never => {
    throw new LimitError(`${where}: the order has over ${what}. Give a shorter loop; it repeats for ever.`);
  };
  const changes = `${MOST_RUNS} changes from one name to another`;
  const append = (name: string, count: number) => {
    const last = runs.at(-1);
    if (last?.name === name) last.count += count;
    else if (runs.push({ name, count }) > MOST_RUNS) refuse(changes);
  };
  const plainlyFew = terms.every(({ body, count }) => typeof body === "string" && count * terms.length < 2 ** 50);
  for (const count of plainlyFew ? [] : countsOf(terms).values()) {
    if (count > 2n ** 51n) refuse("2^51 firings of one actor");
  }
  for (const { body, count } of terms) {
    checkpoint();
    const inner = typeof body === "string" ? [{ name: body, count: 1 }] : runsOf(body, where);
    if (inner.length === 1) append(inner[0].name, inner[0].count * count);
    else if ((inner.length - 1) * count > MOST_RUNS) refuse(changes);
    else for (let i = 0; i < count; i++) for (const run of inner) append(run.name, run.count);
  }
  return runs;
}

function sameTerm(a: OrderTerm, b: OrderTerm): boolean {
  const x = a.body, y = b.body;
  if (a.count !== b.count || typeof x === "string" || typeof y === "string") return a.count === b.count && x === y;
  return x.length === y.length && x.every((term, i) => sameTerm(term, y[i]));
}

/** Replaces every repetition of a group of `width` terms by one term. */
function foldGroups(terms: readonly OrderTerm[], width: number): OrderTerm[] {
  const folded: OrderTerm[] = [];
  checkpoint(terms.length);
  for (let at = 0; at < terms.length;) {
    let end = at + width;
    while (end < terms.length && sameTerm(terms[end], terms[end - width])) end++;
    const count = Math.floor((end - at) / width);
    folded.push(count > 1 ? { body: terms.slice(at, at + width), count } : terms[at]);
    at += count > 1 ? count * width : 1;
  }
  return folded;
}

/** A sequence of names as short terms: `a b a b c c` becomes `(a b)^2 c^2`. */
export function foldNames(names: Iterable<string>): OrderTerm[] {
  const runs: { body: string; count: number }[] = [];
  for (const body of names) {
    if (runs.at(-1)?.body === body) runs[runs.length - 1].count++;
    else runs.push({ body, count: 1 });
  }
  let terms: OrderTerm[] = runs;
  if (new Set(runs.map(({ body }) => body)).size === runs.length) return terms;
  for (let before = Infinity; terms.length < before;) {
    before = terms.length;
    for (let width = 2; width <= WIDEST_GROUP && 2 * width <= terms.length; width++) terms = foldGroups(terms, width);
  }
  return terms;
}

/**
 * The iterations that one pass of `loop` spans. Throws unless that is the same for all its names.
 *
 * `perIteration` tells how often a name occurs on this resource in one iteration.
 */
export function iterationsPerLoop(
  loop: readonly OrderTerm[],
  perIteration: (name: string) => Rational,
  where: string,
): Rational {
  const counts = [...countsOf(loop)].map(([name, count]) => ({ name, count, due: perIteration(name) }));
  const [first] = counts;
  const span = Rational.of(first.count).div(first.due);
  const odd = counts.find(({ count, due }) => !span.mul(due).eq(count));
  if (!odd) return span;
  const scale = counts.reduce((multiple, { due }) => bigLcm(multiple, due.den), 1n);
  const unit = counts.reduce((divisor, { due }) => bigGcd(divisor, due.mul(scale).num), 0n);
  const right = counts.map(({ name, due }) => `${due.mul(scale).num / unit} of ${show(name)}`);
  throw new ModelError(
    `${where} has the wrong counts: ${first.count} of ${show(first.name)} and ${odd.count} of ${show(odd.name)}, ` +
      `where an iteration has ${first.due} and ${odd.due}. Use ${listOf(right)}, or a multiple of that.`,
  );
}
