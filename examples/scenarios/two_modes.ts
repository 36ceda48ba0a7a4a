/** The running example of Damavandpeyma et al. (2013). Its graph is deduced from the printed matrices. */
import { graph, type Scenarios, scenarios } from "../../mod.ts";

function mode(name: string, [a0, a1, a2]: readonly number[]) {
  return graph(name)
    .actor("a0", { time: a0 }).actor("a1", { time: a1 }).actor("a2", { time: a2 })
    .channel("a0", "a1").channel("a1", "a0", { name: "t0", tokens: 1 })
    .channel("a1", "a2").channel("a2", "a1", { name: "t1", tokens: 1 });
}

/** Three actors in two scenarios, which may come in any order. */
export function twoModes(): Scenarios {
  return scenarios("two modes").scenario("s1", mode("s1", [10, 7, 9])).scenario("s2", mode("s2", [8, 3, 8]));
}
