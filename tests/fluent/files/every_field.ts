/** Models that together use every key of the JSON format. Their files are in tests/fixtures/files/version1/every-field. */
import { diagram, graph, hierarchy, mapping, platform, preesmScenario, scenarios } from "../../../mod.ts";

const phased = graph("phased", { concurrency: 1 })
  .actor("a", { time: [0.1, "1/3"], initialTime: 5, bestTime: [0, 0.25], memory: 64 })
  .actor("b", { time: 7, times: { arm: 30, dsp: 7 }, concurrency: Infinity, kind: "fork" })
  .actor("c", { times: new Map([["64", 3], ["32", "9007199254740993"]]), concurrency: 2, role: "transfer" })
  .channel("a", "b", { name: "ab", produce: [2, 0], capacity: 4, tokenSize: 4, threshold: 2, initialProduce: 1 })
  .channel("b", "a", { name: "ba", tokens: 5, initialConsume: 1, initialThreshold: 2, role: "order", fromPort: "back" })
  .channel("b", "c", {
    consume: 2,
    fromPort: { name: "out", rank: 0, access: "write-only" },
    toPort: { name: "in", rank: 0, access: "read-only" },
  });

const port = (name) => ({ name, rank: 0, access: "unused" });

const chooser = hierarchy("chooser").configOutput("value").actor("pick").channel("pick", "value");

const filter = hierarchy("filter", { persistence: "parent", totals: "multiple", concurrency: 1 })
  .configInput("size", { value: 2, domain: [2, 4] }).parameter("taps", 1)
  .input("in", { rate: "size" }).output("out", { rate: "size" })
  .actor("init").actor("end").actor("kernel", { times: { dsp: "k", arm: 9 }, parameters: { k: "taps + 1" } })
  .channel("in", "kernel", { toPort: port("x") }).channel("kernel", "out", { fromPort: port("y") })
  .channel("kernel", "kernel", {
    name: "state",
    tokens: 1,
    persistence: "reset",
    setter: { actor: "init", rate: 1, port: port("first") },
    getter: { actor: "end", rate: 1, port: port("last") },
  });

const app = hierarchy("app", { persistence: "permanent", totals: "cover", concurrency: 1 }).parameter("N", 2)
  .actor("read", { time: { phases: "N", each: "i + 1" }, bestTime: { phases: "N", each: 0 }, memory: "8 * N" })
  .actor("copy", { time: 2, times: { dsp: { phases: 1, each: 4 }, arm: 3 }, kind: "broadcast", role: "glue" })
  .subgraph("blur", filter, { parameters: { size: "N" }, concurrency: Infinity })
  .channel("read", "copy", { produce: { phases: "N", each: 1 }, capacity: "2 * N", tokenType: "pixel" })
  .actor("show").channel("copy", "blur", { tokenSize: "N" }).channel("blur", "show")
  .channel("copy", "read", { consume: { phases: "N", each: 1 }, tokens: "N", role: "order" })
  .withTimes({ "blur/init": 6 }).withTimes({ "blur/kernel": 5 }, { type: "arm" })
  .withParameters({ N: 4, "blur/taps": 2 }).withTokenSizes({ pixel: 3 }).withProcessorType("arm");

const dynamic = hierarchy("dynamic").output("result", { rate: 2 }).subgraph("choose", chooser)
  .parameter("M", { value: 3, domain: [1, 3], setBy: "choose", port: "value" })
  .actor("work", { time: "10 * M", concurrency: 1 }).channel("work", "result", { produce: 2 });

const sharing = { latency: [1, 2], bandwidth: 4, arbitration: "tdma", masters: ["p1", "p0"], slot: 90, width: 4 };
const timing = { ...sharing, arbitrationTime: 1, readTime: [1, 2], writeTime: 3 };

const chip = platform("chip")
  .processor("p0", { type: "arm", memory: 512, levels: [1, "4/3"], switchTime: 0.5, scheduler: "round-robin" })
  .processor("p1", { type: "dsp", schedulerTime: 1, driverTime: [1, 2], accessTime: 0.5, pollTime: 5 })
  .cluster("c0", { memory: 1024 }).memory("shared", { size: 4096, latency: [1, 3] })
  .link("p0", "p1", { name: "wire", directed: true, latency: 2, bandwidth: "1/3" })
  .bus("near", { connects: ["p0", "p1", "shared"], ...timing, transfer: "single-beat", checkTime: 2 })
  .bus("far", { connects: ["c0"] }).bridge("near", "far", { latency: 4, bandwidth: 2 })
  .dma("dma", { connects: ["p0", "p1", "shared"], ...timing, setupTime: 7, updateTime: 2, header: 1, payload: 64 })
  .network({ latency: 5, bandwidth: 8 });

const trio = platform("trio").processors(3).memory("shared").bus("bus", { latency: 1, bandwidth: 2 });

const chain = (time = 3) =>
  graph("chain", { concurrency: 1 }).actor("a", { time }).actor("b", { time: 8, concurrency: 2 }).actor("c")
    .channel("a", "b", { name: "ab", produce: 2, tokenSize: 4 }).channel("b", "c", { name: "bc", consume: 2 })
    .channel("c", "a", { name: "ca", tokens: 2 });

const gain = diagram("gain").inport("in", { width: 2, type: "int16" }).block("k", { time: 0.5, bestTime: 0 })
  .outport("out").connect("in", "k").connect("k", "out");

const duo = platform("duo").processor("p0", { type: "arm" }).processor("p1", { type: "dsp" }).bus();

export const EVERY_FIELD = {
  "graph": phased,
  "hierarchy": app,
  "hierarchy-dynamic": dynamic,
  "platform": chip,
  "mapping": mapping(chain().withCapacities({ ca: 2 }), trio).replicate("b", ["p1", "p2"]).colocate("a", "c").order(
    "p0",
    "a (a c)*",
  )
    .route("ab", "bus").store("ca", "p0", { address: 16 }).withPeriod("81/2")
    .application("job", { actor: "b", source: "a", sink: "c" }).trigger("job", { period: 50, jitter: 2.5 }),
  "preesm-scenario": preesmScenario(app, duo, {
    constraints: { "read": "p1", "blur/kernel": ["p0", "p1"] },
    special: ["p0"],
    copySpeeds: { arm: { setup: 1, perByte: 0.125 } },
  }),
  "scenarios": scenarios("codec")
    .scenario("key", chain(30), { reward: 1.5, tokens: { ca: ["x", "y"] }, finalTokens: { ca: ["y", "x"] } })
    .scenario("delta", chain(), { output: "b", repetitions: { a: 2, b: 4, c: 2 }, tokens: { ca: ["x", "y"] } })
    .state("I", "key").state("P", "delta").transition("I", "P").transition("P", ["I", "P"]).initial("I"),
  "scenarios-expression": scenarios("frames").scenario("key", chain(30)).scenario("a b", chain())
    .expression('(key "a b"^2 ("a b" + key "a b")*)^omega'),
  "mapped-scenarios": scenarios("codec").scenario("key", chain(30)).scenario("delta", chain())
    .mapTo(platform("duo").processors(2), { places: { a: "p0", b: "p1", c: "p0" }, switching: "change" }),
  "resources": chain().pool("cores", { capacity: 2, hold: 1 })
    .pool("heap", { capacity: 4, claim: { a: 2 }, release: { c: 2 }, hold: { b: 1 }, occupied: 1 }),
  "diagram": diagram("loop").block("sense", { time: 3, sampleTime: "1/3", width: 2, type: "single" })
    .subsystem("control", gain, { enabled: true, atomic: true, time: 4, bestTime: 1 }).delay("z", { length: 2 })
    .goto("send", "u").from("take", "u").busCreator("pack").busSelector("unpack")
    .connect("sense", "control", { width: 3, type: "int8" }).connect("sense", "control", { input: "enable" })
    .connect("control", "z").connect("z", "send").connect("take", "pack", { input: "u" })
    .connect("pack", "unpack").connect("unpack", "sense", { output: "u" }),
};
