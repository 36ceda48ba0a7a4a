/** An acyclic graph whose actors fire from once to 1056 times per iteration. */
import { type Graph, graph } from "../../mod.ts";

/**
 * A satellite receiver: two like branches that lower the sample rate, and then join. Every firing takes one time unit.
 *
 * After Ritz et al., as in the SDF3 benchmark (Stuijk, Geilen and Basten).
 */
export const satellite: Graph = graph("satellite receiver", { concurrency: 1 })
  .addActors([..."abcdefghijklmnpqrstuvw"])
  // The first branch.
  .channel("a", "b", { name: "ch1", consume: 4 })
  .channel("b", "c", { name: "ch2", consume: 11 })
  .channel("c", "g", { name: "ch3" })
  .channel("g", "h", { name: "ch9" })
  .channel("h", "i", { name: "ch10", produce: 11, consume: 11 })
  .channel("i", "j", { name: "ch11", produce: 10 })
  // The second branch.
  .channel("d", "e", { name: "ch5", consume: 4 })
  .channel("e", "f", { name: "ch6", consume: 11 })
  .channel("f", "k", { name: "ch7" })
  .channel("k", "l", { name: "ch12" })
  .channel("l", "m", { name: "ch13", produce: 11, consume: 11 })
  .channel("m", "n", { name: "ch14", produce: 10 })
  // They meet at p and at u.
  .channel("c", "p", { name: "ch4", produce: 10 })
  .channel("f", "p", { name: "ch8", produce: 10 })
  .channel("n", "p", { name: "ch19" })
  .channel("j", "p", { name: "ch22" })
  .channel("n", "s", { name: "ch20" })
  .channel("s", "u", { name: "ch21" })
  .channel("j", "t", { name: "ch23" })
  .channel("t", "u", { name: "ch24" })
  // Three actors work on 240 samples at once, and feed the output.
  .channel("p", "q", { name: "ch15", consume: 240 })
  .channel("p", "r", { name: "ch16", consume: 240 })
  .channel("u", "v", { name: "ch25", consume: 240 })
  .channel("q", "w", { name: "ch17", produce: 240 })
  .channel("r", "w", { name: "ch18", produce: 240 })
  .channel("v", "w", { name: "ch26", produce: 240 });
