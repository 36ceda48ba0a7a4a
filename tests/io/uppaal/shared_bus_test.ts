import { graph, LimitError, mapping, platform } from "../../../mod.ts";
import { ARBITERS, built, ends, randomDesign, scenario, STYLES } from "../../analysis/realtime/designs.ts";
import { assert, assertEquals, assertFalse, assertThrows } from "../../assert.ts";
import { observedRanges } from "../../oracles/timed_automata.ts";

Deno.test("running the exported automata gives the periods and latencies of timing()", () => {
  // Contended designs that are small enough to run from the text, for each arbiter and then each style.
  const seeds = [[30, 121, 201], [325, 411, 544], [644, 742, 823], [936, 1003, 1135]];
  for (const [a, arbitration] of ARBITERS.entries()) {
    for (const [s, style] of STYLES.entries()) {
      const design = built(randomDesign(seeds[a][s], { arbitration, style, wide: 0.1 }));
      const [timing, ranges] = [design.timing(), observedRanges(design.timingAutomata().xml, 20_000)];
      assert(timing.buses.b0.contended);
      for (const [name, { period, latency }] of Object.entries(timing.applications)) {
        assertEquals([ranges[`period_${name}`], ranges[`latency_${name}`]], [ends(period), ends(latency)]);
      }
    }
  }
});

Deno.test("the sizes follow equations 5.1 to 5.5, where the thesis prints 55 and 87 for 51 and 83", () => {
  const chain = graph().actor("a").actor("b").actor("c").channel("a", "b").channel("b", "c");
  const sizes = (g) =>
    mapping(g, platform().processors(2).memory("ram").bus()).order("p0", "a b").order("p1", "c").storeAll("ram")
      .timingAutomata().sizes;
  assertEquals(sizes(chain), { automata: { plain: 11, folded: 9, merged: 4 }, channels: { plain: 85, folded: 51 } });
  assertEquals(sizes(chain.channel("a", "b").channel("b", "c")).channels, { plain: 141, folded: 83 });
});

Deno.test("the queries cover bounds, liveness and diagnostics", () => {
  const { queries } = scenario("S2", { arbitration: "fixed-priority" }).timingAutomata({ attempts: true });
  for (
    const part of [
      "A[] not deadlock",
      "inf{latency_sobel.Finish}",
      "-->",
      "A<>",
      "sup: waiting[0]",
      "sup: tokens[6]",
      "attempts[1]",
      "overtaken",
      ".Compute",
    ]
  ) {
    assert(queries.some((query) => query.includes(part)), part);
  }
});

Deno.test("names stay text, and times beyond 32 bits are refused", () => {
  const lone = (time) =>
    mapping(graph('*/ <b>"x"').actor("</nta>", { time }), platform().processor("a b")).assign("</nta>", "a b");
  const { xml, warnings } = lone(0.5).timingAutomata();
  assertFalse(xml.includes("<b>") || xml.includes("/* */") || xml.indexOf("</nta>") < xml.lastIndexOf("</nta>"));
  assertEquals(warnings, ["Clocks count 2 ticks per time unit."]);
  assertThrows(() => lone(2 ** 31).timingAutomata(), LimitError, "coarser unit");
});
