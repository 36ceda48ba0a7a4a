/** Random designs, and their comparison with the program-counter oracle. */
import { graph, mapping, platform } from "../../../mod.ts";
import { parseOrder } from "../../../lib/model/order_syntax.ts";
import { assert, assertEquals } from "../../assert.ts";
import { runDesign, unroll } from "../../oracles/program_counters.ts";
import { fc, graphs } from "../../random.ts";

export const duo = platform("duo").processors(2);
export const mixer = graph("mixer").actor("a", { time: 100 }).actor("b", { time: 300 })
  .channel("a", "b", { name: "ab", produce: 20, consume: 50 });

/** Figure 1 of Damavandpeyma et al. (2012), deduced from their text. */
export const figure1 = mapping(
  graph("figure 1").actor("a0").actor("a1").actor("a2").actor("a3")
    .channel("a0", "a1", { produce: 6 }).channel("a1", "a2", { consume: 3 }).channel("a2", "a3", { produce: 3 }),
  duo,
).order("p0", "a0 a2^2").order("p1", "a1^5 a3^3 a1 a3^3");

/** A graph, and a function that draws whole numbers below its argument. */
export function cases(options = {}) {
  return fc.tuple(graphs({ maxCycles: 3, ...options }), fc.array(fc.nat(9999), { minLength: 60, maxLength: 60 }))
    .map(([g, numbers]) => ({ g, numbers }));
}

export function drawing(numbers) {
  let at = 0;
  return (below) => (numbers[at % numbers.length] + Math.floor(at++ / numbers.length)) % below;
}

/** A random valid sequence of `counts[a]` firings per actor, from `state`; `undefined` if there is none. */
function sequence({ actors, channels }, counts, state, draw) {
  const [left, fired] = [[...counts], []];
  const rate = (rates, a) => rates[state.fired[a] % rates.length];
  while (left.some((count) => count > 0)) {
    const enabled = [...actors.keys()].filter((a) =>
      left[a] > 0 && channels.every((c, i) => c.to !== a || state.tokens[i] >= rate(c.consume, a))
    );
    if (enabled.length === 0) return undefined;
    const a = enabled[draw(enabled.length)];
    channels.forEach((c, i) =>
      state.tokens[i] += (c.from === a ? rate(c.produce, a) : 0) - (c.to === a ? rate(c.consume, a) : 0)
    );
    fired.push([a, state.fired[a]++]);
    left[a]--;
  }
  return fired;
}

/** Binds actors at random, and projects a random execution onto the processors. `undefined` if the graph deadlocks. */
export function randomOrders(g, chip, draw, { replicas = false, prefix = false, shuffle = false } = {}) {
  const { actors, channels } = g.model;
  const processors = chip.parts.filter(({ kind }) => kind === "processor").map(({ name }) => name);
  const pick = () => processors[draw(processors.length)];
  const turns = actors.map(() => replicas && draw(3) === 0 ? [pick(), pick()] : [pick()]);
  const { repetitions } = g.consistency();
  const span = replicas ? 2 : 1 + Number(draw(4) === 0);
  const state = { tokens: channels.map(({ tokens }) => tokens), fired: actors.map(() => 0) };
  const opening = prefix &&
    sequence(g.model, actors.map(({ name }) => repetitions[name] * span), structuredClone(state), draw);
  const once = opening ? opening.slice(0, draw(opening.length)) : [];
  for (const [a, n] of once) {
    channels.forEach((c, i) => {
      if (c.from === a) state.tokens[i] += c.produce[n % c.produce.length];
      if (c.to === a) state.tokens[i] -= c.consume[n % c.consume.length];
    });
    state.fired[a]++;
  }
  const loop = sequence(g.model, actors.map(({ name }) => repetitions[name] * span), state, draw);
  if (!loop) return undefined;
  if (shuffle) loop.push(...loop.splice(draw(loop.length), 1));
  let m = actors.reduce((m, { name }, a) => m.replicate(name, turns[a]), mapping(g, chip));
  for (const p of processors) {
    const [head, body] = [once, loop].map((fired) =>
      fired.filter(([a, n]) => turns[a][n % turns[a].length] === p).map(([a]) => actors[a].name)
    );
    if (body.length > 0) m = m.order(p, body, head.length > 0 ? { prefix: head } : {});
  }
  return m;
}

/** What the oracle needs of a mapping, with the orders that `answer` says were followed. */
export function designFor(m, answer, hop?) {
  const { model } = m.graph;
  const { cycles } = m.consistency();
  const orders = Object.entries(answer.orders).map(([name, text]) => {
    const { prefix, loop } = parseOrder(text, "");
    const channels = loop.map(({ body, count }) => count === 1 && model.channels.find((c) => c.name === body));
    const whole = channels.every(Boolean) && new Set(channels).size === channels.length &&
      Object.keys(m.replicas).length === 0;
    const tokens = (c) => cycles[model.actors[c.from].name] * c.produce.reduce((a, b) => a + b);
    return [name, {
      prefix: unroll(prefix),
      loop: unroll(whole ? channels.map((c) => ({ body: c.name, count: tokens(c) })) : loop),
    }];
  });
  const turns = model.actors.map(({ name }) => m.replicas[name] ?? [m.places[name]]);
  return { graph: model, turns, orders: Object.fromEntries(orders), hop };
}

/** Checks verdict, start times and period against the oracle, and returns the throughput. */
export function assertRunsLikeOracle(m, hop?, guard?) {
  const answer = m.throughput();
  answer.verify();
  const { repetitions } = m.consistency();
  const { actors } = m.graph.model;
  const design = { ...designFor(m, answer, hop), guard };
  const run = (iterations) => runDesign(design, actors.map(({ name }) => repetitions[name] * (iterations + 8)));
  const { starts } = run(16);
  const live = actors.every(({ name }) => starts.get(name).length >= 16 * repetitions[name]);
  assertEquals(answer.status, live ? "live" : "deadlock");
  assertEquals(m.liveness().live, live);
  const simulation = m.simulate({ iterations: 3 });
  simulation.verify();
  for (const { name } of actors) {
    const own = simulation.firings.filter(({ actor }) => actor === name).map(({ start }) => Number(start));
    assert(!live || own.length >= 3 * repetitions[name]);
    assertEquals(own, starts.get(name).slice(0, own.length));
  }
  if (!live) return answer;
  // The slowest actor ends up at the period. How long that takes varies, so the run grows until it has.
  const settles = (n) => {
    const { starts } = run(n);
    const rise = (k) =>
      Math.max(
        ...actors.map(({ name }) =>
          starts.get(name)[(n - 1) * repetitions[name]] - starts.get(name)[(n - 1 - k) * repetitions[name]]
        ),
      );
    return Array.from({ length: n / 4 }, (_, k) => k + 1).some((k) =>
      [k, 2 * k].every((j) => answer.period.mul(j).eq(rise(j)))
    );
  };
  assert([16, 96, 720].some(settles), `the oracle never runs at the period ${answer.period}`);
  return answer;
}
