/** One model of every kind that saves as JSON, by the `kind` in its file. Each uses most of what its kind can hold. */
import { diagram, graph, hierarchy, mapping, platform, preesmScenario, scenarios } from "../../../mod.ts";

const pair = (time = 3) =>
  graph("café", { concurrency: 1 }).actor("a", { time }).actor("b", { time: "1/3" })
    .channel("a", "b", { name: "ab", produce: 2, tokenSize: 4 })
    .channel("b", "a", { name: "ba", consume: 2, tokens: 4, tokenSize: 1 });

const duo = platform("duo").processors(2, { levels: [1, 2], switchTime: 0.5 }).memory("shared").bus();

const filter = hierarchy("filter").configInput("size").input("in", { rate: "size" }).output("out", { rate: "size" })
  .actor("kernel", { time: "size / 2" })
  .channel("in", "kernel", { consume: "size / 2" }).channel("kernel", "out", { produce: "size / 2" });

const app = hierarchy("app").parameter("size", 4).actor("camera").subgraph("blur", filter)
  .channel("camera", "blur", { produce: "size" }).channel("blur", "camera", { consume: "size", tokens: "size" });

const codec = scenarios("codec").scenario("key", pair(9), { reward: 2 }).scenario("delta", pair())
  .transition("key", "delta").transition("delta", ["key", "delta"]);

const gain = diagram("gain").inport("in", { width: 2, type: "int16" }).block("k", { time: 0.5, bestTime: 0 })
  .outport("out").connect("in", "k").connect("k", "out");

export const MODELS = {
  "graph": pair(),
  "hierarchy": app,
  "platform": duo,
  "mapping": mapping(pair(), duo).order("p0", "a").order("p1", "b^2").storeAll("shared").withPeriod(20),
  "preesm-scenario": preesmScenario(app, duo, { constraints: { camera: "p0" } }),
  "scenarios": codec,
  "mapped-scenarios": codec.mapTo(duo, { places: { a: "p1" }, switching: "always" }),
  "resources": pair().pool("cores", { capacity: 2, hold: 1 }).sharedBuffer("heap"),
  "diagram": diagram("loop").block("sense", { sampleTime: "1/3" }).subsystem("control", gain, { atomic: true })
    .delay("z", { length: 2 }).goto("send", "u").from("take", "u").busCreator("pack").busSelector("unpack")
    .connect("sense", "control").connect("control", "z").connect("z", "send").connect("take", "pack")
    .connect("pack", "unpack").connect("unpack", "sense", { output: "take" }),
};
