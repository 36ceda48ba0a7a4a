import { graph, mapping, platform } from "../../../mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { forAll } from "../../random.ts";
import { cases, drawing, duo, figure1, mixer, randomOrders } from "./support.ts";

function channelsOf({ model: { actors, channels } }, role) {
  return channels.filter((c) => c.role === role)
    .map(({ from, to, produce, consume, tokens }) =>
      `${actors[from].name} ${produce}:${consume} ${actors[to].name} [${tokens}]`
    );
}

Deno.test("figure 1 has five decision states, of which two are left", () => {
  const result = figure1.decisionStates();
  assert(result.verify());
  assertEquals(result.counts, [
    { resource: "p0", positions: [], reduced: 0, folded: 0 },
    { resource: "p1", positions: [4, 5, 6, 7, 8], reduced: 2, folded: 2 },
  ]);
  assertEquals(result.states, [
    { resource: "p1", position: 5, chosen: "a1", rivals: ["a3"] },
    { resource: "p1", position: 8, chosen: "a3", rivals: ["a1"] },
  ]);
  assertEquals(channelsOf(result.graph, "decision"), [
    "a1 1:6 p1:5 [1]",
    "p1:5 6:1 a3 [0]",
    "a3 1:6 p1:8 [3]",
    "p1:8 6:1 a1 [5]",
  ]);
  assertEquals(channelsOf(result.graph, "barrier"), [
    "a2 1:2 p0:end [0]",
    "p0:end 1:1 a0 [1]",
    "a3 1:6 p1:end [0]",
    "p1:end 6:1 a1 [6]",
  ]);
  assertEquals([result.graph.actors.length, result.graph.channels.length], [8, 15]);
});

Deno.test("the baseline adds 15 channels to figure 1", () => {
  const baseline = figure1.scheduledGraph({ method: "hsdf" });
  assertEquals([baseline.actors.length, channelsOf(baseline, "order").length], [15, 15]);
});

Deno.test("folding lays the passes of a short loop over each other", () => {
  const g = graph("folded").actor("a0").actor("a1").actor("a2")
    .channel("a0", "a1", { produce: 4, consume: 3 }).channel("a0", "a2", { produce: 4, consume: 3 });
  const { counts, states } = mapping(g, duo).order("p0", "a0").order("p1", "a2 a1").decisionStates();
  assertEquals(counts, [{ resource: "p1", positions: [1, 3, 5, 7], reduced: 4, folded: 1 }]);
  assertEquals(states, [{ resource: "p1", position: 1, chosen: "a2", rivals: ["a1"] }]);
});

/** The period per iteration of the application, and the first starts of its actors. */
function behaviour(g, encoded) {
  const span = encoded.consistency().repetitions.a0 / g.consistency().repetitions.a0;
  const starts = encoded.simulate({ iterations: 6 / span }).firings.filter(({ actor }) => /^a\d$/.test(actor));
  return [String(encoded.throughput().period.div(span)), starts.map(({ actor, start }) => `${actor}@${start}`)];
}

Deno.test("decision states, the HSDF baseline and the direct encoding agree", () => {
  let states = 0;
  forAll(cases({ maxPhases: 2, shape: "any" }), ({ g, numbers }) => {
    const draw = drawing(numbers);
    const [chip, replicas] = [platform("trio").processors(3), !draw(4)];
    const m = randomOrders(g, draw(3) ? chip : chip.mesh({ columns: 3, latency: 1 }), draw, { replicas });
    if (!m) return;
    const [result, period] = [m.decisionStates(), m.throughput().period];
    states += result.states.length;
    assert(result.verify());
    assertEquals(behaviour(g, result.graph), behaviour(g, m.scheduledGraph()));
    if (replicas) return;
    const baseline = m.scheduledGraph({ method: "hsdf" });
    const span = baseline.actors.filter(({ name }) => name.startsWith("a0_")).length / g.consistency().repetitions.a0;
    assertEquals(String(baseline.throughput().period.div(span)), String(period));
  }, 120);
  assert(states > 100);
});

Deno.test("the buffer front under a schedule counts the application's channels only", () => {
  const points = (m) => {
    const front = m.bufferFront();
    front.verify();
    for (const { capacities, period } of front.points) {
      assertEquals(String(m.withCapacities(capacities).throughput().period), String(period));
    }
    return front.points.map(({ size, period }) => `${size}: ${period}`);
  };
  assertEquals(points(mapping(mixer, duo).order("p0", "a^10 b^4")), ["200: 1100"]);
  assertEquals(
    points(mapping(mixer, duo).order("p0", "a").order("p1", "b")),
    mixer.withConcurrency(1).bufferFront().points.map(({ size, period }) => `${size}: ${period}`),
  );
  assertEquals(
    points(figure1),
    figure1.decisionStates().graph.bufferFront().points.map(({ size, period }) => `${size}: ${period}`),
  );
  assertEquals(mapping(mixer, duo).order("p0", "a^3 b a^2 b").minimalBuffers().capacities, { ab: 60 });
});

Deno.test("the front under a schedule is that of trying every capacity", () => {
  forAll(cases({ maxActors: 3, maxExtraChannels: 0, maxCycles: 2, minTime: 1, shape: "acyclic" }), ({ g, numbers }) => {
    if (g.channels.length < 2) return;
    const m = randomOrders(g, numbers[0] % 2 ? duo : duo.bus("bus", { latency: 1 }), drawing(numbers)).complete();
    const [c0, c1] = g.model.channels;
    const front = m.bufferFront({ maxSize: 12 }).points;
    const expected = [];
    for (let size = 2; size <= 12; size++) {
      let best;
      for (let first = Math.max(1, c0.tokens); first <= size - Math.max(1, c1.tokens); first++) {
        const { period } = m.withCapacities({ c0: first, c1: size - first }).throughput();
        if (period && !best?.le(period)) best = period;
      }
      if (best && !expected.at(-1)?.period.le(best)) expected.push({ size, period: best });
    }
    const text = (points) => points.map(({ size, period }) => `${size}: ${period}`);
    assertEquals(text(front), text(expected));
  }, 20);
});
