import { Budget } from "../../lib/math/budget.ts";
import { maximumWeightMatching } from "../../lib/math/matching.ts";
import { Random } from "../../lib/math/random.ts";
import { assert, assertEquals } from "../assert.ts";
import { fc, forAll } from "../random.ts";

/** The best weight over all matchings, by subsets. */
function bruteForce(weights) {
  const best = new Float64Array(1 << weights.length);
  for (let set = 1; set < best.length; set++) {
    const v = 31 - Math.clz32(set);
    const rest = set ^ (1 << v);
    best[set] = best[rest];
    for (let u = 0; u < v; u++) {
      if (rest >> u & 1) best[set] = Math.max(best[set], best[rest ^ (1 << u)] + weights[v][u]);
    }
  }
  return best.at(-1);
}

function matchedWeight(weights, ceilings, budget = Budget.unlimited()) {
  const rows = { nodes: weights.length, fill: (v, row) => row.set(weights[v]), ceilings };
  const { mate, complete } = maximumWeightMatching(rows, budget);
  mate.forEach((u, v) => assert(u < 0 || (mate[u] === v && weights[u][v] > 0), "a matching along edges"));
  return { complete, weight: mate.reduce((total, u, v) => u > v ? total + weights[u][v] : total, 0) };
}

function randomWeights(random, nodes) {
  const [density, least, spread] = [random.next(), random.pick([1, 20]), random.pick([0, 3, 10, 1000])];
  const weights = Array.from({ length: nodes }, () => new Array(nodes).fill(0));
  for (let v = 0; v < nodes; v++) {
    for (let u = 0; u < v; u++) {
      if (random.next() < density) weights[u][v] = weights[v][u] = least + random.int(0, spread);
    }
  }
  return weights;
}

const looseCeilings = (random, weights) => weights.map((row) => Math.ceil(Math.max(...row) / 2) + random.int(0, 2));

Deno.test("matching equals brute force on random graphs", () => {
  forAll(fc.nat(), (seed) => {
    const random = new Random(seed);
    const weights = randomWeights(random, random.int(0, 12));
    assertEquals(matchedWeight(weights, looseCeilings(random, weights)).weight, bruteForce(weights));
  }, 1500);
});

Deno.test("the weight does not depend on node order or starting values in larger graphs", () => {
  forAll(fc.nat(), (seed) => {
    const random = new Random(seed);
    const weights = randomWeights(random, random.int(20, 60));
    const order = random.shuffled(weights.map((_, v) => v));
    const shuffled = order.map((v) => order.map((u) => weights[v][u]));
    assertEquals(
      matchedWeight(weights, looseCeilings(random, weights)),
      matchedWeight(shuffled, shuffled.map(() => 2000)),
    );
  });
});

Deno.test("a spent budget leaves a valid matching that is marked incomplete", () => {
  const weights = randomWeights(new Random(1), 200);
  assertEquals(matchedWeight(weights, weights.map(() => 2000), new Budget("", { timeLimit: 0 })).complete, false);
});
