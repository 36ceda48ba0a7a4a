import { graph } from "../../../mod.ts";
import { fc, forAll, graphs } from "../../random.ts";

/** The counterexample of Ghamarian et al. (2007), with the times that its printed results imply. */
export const ring = graph("ring").actor("a").actor("b").actor("c")
  .channel("a", "b")
  .channel("b", "c", { consume: 2, tokens: 1 })
  .channel("c", "a", { produce: 2, tokens: 3 });

export const AB = { from: "a", to: "b" };

/** Runs `test` on live graphs of all shapes, some with capacities, and two of their actors by name and by position. */
export function forLiveGraphs(test, runs) {
  const shapes = fc.oneof(
    graphs({ shape: "strong" }),
    graphs({ maxPhases: 3, maxCycles: 3 }),
    graphs({ shape: "any" }),
  );
  forAll(fc.tuple(shapes, fc.nat(99), fc.nat(99), fc.nat(12)), ([drawn, i, j, room]) => {
    const first = drawn.channels[0];
    const g = first && room > 5 ? drawn.withCapacities({ [first.name]: first.tokens + room }) : drawn;
    const [from, to] = [i % g.actors.length, j % g.actors.length];
    if (g.liveness().live) test(g, { from: `a${from}`, to: `a${to}` }, from, to);
  }, runs);
}
