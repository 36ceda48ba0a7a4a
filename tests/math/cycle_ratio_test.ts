import { Budget } from "../../lib/math/budget.ts";
import { maxCycleRatio, potential } from "../../lib/math/cycle_ratio.ts";
import { Random } from "../../lib/math/random.ts";
import { Rational } from "../../mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { fc, forAll } from "../random.ts";

function ratioGraph(nodes, edges) {
  const column = (i) => edges.map((edge) => edge[i]);
  return { nodes, from: column(0), to: column(1), weight: column(2), height: column(3) };
}

const total = (values, cycle) => cycle.reduce((sum, edge) => sum + BigInt(values[edge]), 0n);

function* simpleCycles(g, path) {
  const [first, last] = [g.from[path[0]], g.to[path.at(-1)]];
  if (first === last) return yield path;
  if (last < first || path.some((edge) => g.from[edge] === last)) return;
  for (let edge = 0; edge < g.from.length; edge++) if (g.from[edge] === last) yield* simpleCycles(g, [...path, edge]);
}

function checkAgainstEnumeration(g, options = {}) {
  const cycles = g.from.flatMap((_, edge) => [...simpleCycles(g, [edge])]);
  const answer = maxCycleRatio(g, options);
  answer.cycle?.forEach((edge, i) => assertEquals(g.to[edge], g.from[answer.cycle[(i + 1) % answer.cycle.length]]));
  if (cycles.some((cycle) => total(g.height, cycle) <= 0n)) {
    assertEquals(answer.kind, "token-free");
    return assert(answer.cycle.length > 0 && total(g.height, answer.cycle) <= 0n);
  }
  const ratioOf = (cycle) => Rational.of(total(g.weight, cycle), total(g.height, cycle));
  const ratios = [...cycles.map(ratioOf), ...options.atLeast ? [options.atLeast] : []];
  if (ratios.length === 0) return assertEquals(answer.kind, "acyclic");
  assertEquals(answer.ratio, ratios.reduce((a, b) => Rational.max(a, b)));
  if (!options.atLeast?.eq(answer.ratio)) assertEquals(ratioOf(answer.cycle), answer.ratio);
  g.from.forEach((from, edge) => {
    const earliest = potential(answer, from).add(g.weight[edge]).sub(answer.ratio.mul(g.height[edge]));
    assert(potential(answer, g.to[edge]).ge(earliest));
  });
}

const graphsOf = (weight, height) =>
  fc.array(fc.tuple(fc.nat(5), fc.nat(5), weight, height), { maxLength: 12, size: "max" })
    .map((edges) => ratioGraph(6, edges));
const between = (min, max) => fc.integer({ min, max });

Deno.test("the cycle ratio agrees with enumeration, for weights and heights of either sign", () => {
  for (const weight of [between(0, 9), between(0, 1), between(-9, 9)]) {
    for (const height of [between(1, 3), between(0, 4), between(-2, 7)]) {
      forAll(graphsOf(weight, height), checkAgainstEnumeration, 150);
    }
  }
});

Deno.test("near ties are decided exactly, below and beyond 2^53", () => {
  for (const base of [2n ** 40n, 2n ** 50n, 2n ** 80n]) {
    const near = between(0, 3).map((offset) => base + BigInt(offset));
    forAll(graphsOf(near, near), checkAgainstEnumeration, 100);
  }
});

Deno.test("a floor and any warm start leave the answer right", () => {
  const policies = fc.array(between(-1, 11), { minLength: 6, maxLength: 6 });
  forAll(fc.tuple(graphsOf(between(0, 9), between(-1, 6)), policies, between(0, 9)), ([g, policy, floor]) => {
    checkAgainstEnumeration(g, { policy });
    checkAgainstEnumeration(g, { policy, atLeast: Rational.of(floor, 2) });
  });
});

Deno.test("bisection from the first rise on leaves the answer right", () => {
  for (const weight of [between(0, 9), between(-9, 9), between(0, 3).map((offset) => 2n ** 60n + BigInt(offset))]) {
    for (const height of [between(1, 3), between(-2, 7)]) {
      forAll(
        fc.tuple(graphsOf(weight, height), between(0, 1)),
        ([g, rises]) => checkAgainstEnumeration(g, { rises }),
        100,
      );
    }
  }
});

Deno.test("bisection decides near ties exactly, also from a floor and a warm start", () => {
  const policies = fc.array(between(-1, 11), { minLength: 6, maxLength: 6 });
  for (const base of [0n, 2n ** 25n, 2n ** 50n, 2n ** 80n]) {
    const near = between(1, 4).map((offset) => base + BigInt(offset));
    forAll(fc.tuple(graphsOf(near, near), policies, between(0, 3)), ([g, policy, floor]) => {
      checkAgainstEnumeration(g, { rises: 0, policy });
      checkAgainstEnumeration(g, { rises: 0, policy, atLeast: Rational.of(floor, 2) });
    }, 60);
  }
});

Deno.test("a two-way chain of 100,000 nodes is solved, unless the budget is spent", () => {
  const random = new Random(1);
  const edges = [];
  let largest = 0;
  for (let v = 1; v < 100_000; v++) {
    const [there, back, tokens] = [random.int(0, 1000), random.int(0, 1000), random.int(0, 1)];
    edges.push([v - 1, v, there, tokens], [v, v - 1, back, 1 - tokens]);
    largest = Math.max(largest, there + back);
  }
  const g = ratioGraph(100_000, edges);
  assertEquals(maxCycleRatio(g).ratio, Rational.of(largest));
  assertEquals(maxCycleRatio(g, { budget: new Budget("", { timeLimit: 0 }) }).kind, "unfinished");
});

Deno.test("a chain with a hub takes few rounds", () => {
  const [nodes, edges] = [5000, []];
  for (let v = 1; v < nodes; v++) edges.push([0, v, 0, 0], [v, 0, 1, nodes], [v, v, 1, 2 * nodes]);
  for (let v = 2; v < nodes; v++) edges.push([v - 1, v, 1, 0]);
  let rounds = 0;
  const { ratio } = maxCycleRatio(ratioGraph(nodes, edges), { budget: { tick: () => ++rounds > 20 } });
  assertEquals(ratio, Rational.of(nodes - 1, nodes));
});

Deno.test("a long chain with a hub does not take a round per node", () => {
  const hub = 20_000;
  const edges = Array.from({ length: hub }, (_, v) => [[hub, v, 0], [v, hub, 1], ...v > 0 ? [[v, v - 1, 5]] : []])
    .flat();
  const [from, to, weight] = [0, 1, 2].map((field) => edges.map((edge) => edge[field]));
  let rounds = 0;
  const budget = { tick: () => ++rounds > 200 };
  const { ratio } = maxCycleRatio({ nodes: hub + 1, from, to, weight, height: weight.map(() => 1) }, { budget });
  assertEquals(String(ratio), String(Rational.of(5 * (hub - 1) + 1, hub + 1)));
});
