import { drawVegaLite } from "../../../lib/view/draw/vega.ts";
import { graph, LimitError, SluiceError, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";
import { pair, phasedGraphs, runsForEver } from "../../oracles/liveness.ts";
import { forAll } from "../../random.ts";

const g = pair({ produce: 2, consume: 3, capacity: 4 });

Deno.test("fire() moves tokens and leaves earlier states alone", () => {
  const first = g.fire("a");
  assertEquals(first.fire("a", "b").tokens, { ab: 1 });
  assertEquals([first.tokens, first.fired, first.enabled, first.refusal], [{ ab: 2 }, { a: 1, b: 0 }, ["a"], null]);
  assertStringIncludes(String(first.fire("a", "b", "a", "b")), "holds what it held at the start");
  assertFalse(String(g.fire()).includes("held at the start"));
});

Deno.test("a refusal names what is lacking, and later calls do not hide it", () => {
  const refused = g.fire("a", "a", "a", "b");
  assertEquals(refused.refusal, "a cannot fire: it needs room for 2 tokens on ab, which has room for 0.");
  assertEquals(refused.fire("b").fired, { a: 2, b: 0 });
  assertEquals(g.fire().whyNot("b"), "b cannot fire: it needs 3 tokens on ab, which holds 0.");
  assertEquals(g.fire().whyNot("a"), null);
  assertStringIncludes(String(g.withCapacities({ ab: 3 }).fire("a")), "deadlock");
});

Deno.test("bad input is refused with its cause", () => {
  assertThrows(() => g.fire("c"), SluiceError, '"c"');
  assertThrows(() => g.fire(3), UsageError, "each actor");
  assertThrows(() => g.play({ iteration: 1 }), UsageError, "iterations");
  const wide = graph().addActors(Array.from({ length: 31 }, (_, i) => `a${i}`));
  assertThrows(() => wide.play(), LimitError, "simulate()");
});

Deno.test("firing whatever is enabled gets as far as the oracle says", () => {
  forAll(phasedGraphs({ maxActors: 3, maxCycles: 2, shape: "strong" }), (random) => {
    let state = random.fire();
    const behind = () => random.actors.filter(({ name }) => state.fired[name] < 25).map(({ name }) => name);
    for (let round = 0; round < 300 && behind().length > 0 && state.enabled.length > 0; round++) {
      for (const name of state.enabled) state = state.fire(name);
    }
    assertEquals([state.refusal, behind().length === 0], [null, runsForEver(random)]);
  }, 30);
});

Deno.test("play() steps through the firings and the occupancy of simulate()", () => {
  forAll(phasedGraphs({ maxActors: 4 }), (random) => {
    const [game, run] = [random.play({ iterations: 1 }), random.simulate({ iterations: 1 })];
    const { steps } = game;
    assert(game.complete);
    for (const event of ["start", "end"]) {
      assertEquals(
        steps.filter((step) => step.event === event).map(({ actor, time }) => `${actor} ${time}`).sort(),
        run.firings.map((firing) => `${firing.actor} ${firing[event]}`).sort(),
      );
    }
    assert(
      steps.every(({ time, tokens }, i) => time.ge(steps[i - 1]?.time ?? 0) && Math.min(...Object.values(tokens)) >= 0),
    );
    for (const { name } of random.channels) {
      for (const { time, tokens } of run.occupancy(name)) {
        assertEquals(steps.findLast((step) => step.time.le(time)).tokens[name], tokens);
      }
    }
  }, 80);
});

Deno.test("a long run is cut, and a deadlock or inconsistency is said", () => {
  const long = pair({ produce: 1e12 }).play();
  assertEquals([long.complete, long.steps.length], [false, 301]);
  assertStringIncludes(g.withCapacities({ ab: 3 }).play().rows().at(-1).event, "Deadlock");
  assertStringIncludes(String(g.channel("a", "b").play()), "inconsistent");
});

Deno.test("the figure tells how much of a capacity is free", async () => {
  assertStringIncludes(await g.play().svg(), ">4 of 4 free<");
  assertStringIncludes(await g.play({ step: 1 }).svg(), ">2 of 4 free<");
});

Deno.test("the figure's text has the colour of its theme", async () => {
  for (const [theme, color] of [["light", "#1f2933"], ["dark", "#e6eaee"]]) {
    const [label] = /<text[^>]*>Time 0: nothing/.exec(await g.play().svg({ theme }));
    assertStringIncludes(label, `fill="${color}"`);
  }
});

Deno.test("the figure carries every step, and keeps names as text", async () => {
  const odd = graph("<b>").actor("__proto__").actor('<b>"x"').channel("__proto__", '<b>"x"', { produce: 9, name: "c" });
  const bundle = await odd.play()[Symbol.for("Jupyter.display")]();
  const chart = JSON.parse(JSON.stringify(bundle["application/vnd.vegalite.v5+json"]));
  assertStringIncludes(bundle["text/markdown"], "data:image/svg+xml");
  const at = async (value) => (await drawVegaLite({ ...chart, params: [{ ...chart.params[0], value }] })).body;
  const [before, after] = [await at(0), await at(3)];
  assertStringIncludes(before, "nothing has fired yet");
  assertStringIncludes(after, "Time 1: __proto__ ends and puts 9 on c.");
  assert(after.includes(">9<") && !after.includes("<b>") && !after.includes("nothing has fired"));
  for (const view of [graph().play(), graph().actor("a", { time: 0 }).play(), odd.fire('<b>"x"')]) {
    assertFalse((await view.svg()).includes("NaN"));
  }
});
