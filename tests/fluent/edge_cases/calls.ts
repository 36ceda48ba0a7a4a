/** Every kind of model made from a graph, and how to call each of its public methods. */
import { diagram, hierarchy, mapping, platform, preesmScenario, scenarios } from "../../../mod.ts";

const words = (text) => text.trim().split(/\s+/);
const names = (g) => g.actors.map(({ name }) => name);
const first = (g) => g.actors[0]?.name ?? "a";
const last = (g) => g.actors.at(-1)?.name ?? "a";
const channel = (g) => g.channels[0]?.name ?? "ab";
const between = (g, budget) => [{ from: first(g), to: last(g), ...budget }];
const atPeriod = (_, budget) => [{ period: 20, ...budget }];

/** The second is named after an actor, so that awkward names reach the platform too. */
const processorsOf = (g) => ["p0", `on:${g.actors[1]?.name ?? "b"}`];
const spread = (g) => new Map(names(g).map((name, i) => [name, processorsOf(g)[i % 2]]));
const duo = (g) => processorsOf(g).reduce((p, name) => p.processor(name, { levels: [1, 2] }), platform(g.name));

function nested(g) {
  const body = hierarchy(g.name)
    .addActors(g.actors.map(({ name, time }) => ({ name, time })))
    .addChannels(g.channels.map(({ name, from, to, produce, consume, tokens }) => (
      { name, from, to, produce, consume, tokens }
    )));
  return g.actors.length === 3 ? hierarchy(g.name).subgraph(first(g), body) : body;
}

function blocks(g) {
  const boxes = names(g).reduce((d, name) => d.block(name), diagram(g.name));
  return g.channels.filter((c) => !c.tokens).reduce((d, c) => d.connect(c.from, c.to), boxes);
}

const HIERARCHY = {
  plain: `consistency workload flatten flatteningCost toStatic retimed draw virtualDag toC execute toSource toJSON`,
  searches: `liveness throughput latency speedup schedulability quasiStaticSchedule`,
  others: { withTimesFrom: (g) => [[{ actor: first(g), time: 2 }]] },
  builders: `parameter configInput configOutput input output actor subgraph channel addActors addChannels withName
    withActor withChannel withTokens withCapacities withTimes withParameters withTokenSizes withSemantics withProcessorType`,
};

const MAPPING = {
  plain: `consistency scheduledGraph decisionStates toUppaal timingBounds timingAutomata toSource toJSON`,
  searches: `complete liveness throughput simulate contention bufferFront minimalBuffers optimalSchedule
    fastestSchedule findMapping compareMappings packClusters clusterMemory memoryGraph clusterCounts timing
    simulateTiming memoryBounds allocateMemory memoryFootprints`,
  others: { latency: between, reach: (_, budget) => ["deadlock", budget], clusterActors: (g) => [[first(g), last(g)]] },
  builders: `assign colocate withPeriod withCapacities withTokens withTimes
    order replicate route store application trigger storeAll isolate`,
};

const only = (plain, searches = "") => ({ plain, searches });

/**
 * `plain` methods need no argument, `searches` take a budget, `others` say what they take, and `builders` only edit
 * the model, so they are not called. A `partial` kind is a second setting for some methods of an earlier one.
 */
export const KINDS = {
  "graph": {
    make: (g) => g,
    plain: `consistency toSDF3 toTurbine toDot toJSON toSource toSingleRate toHSDF toDAG normalisation normalise
      denormalise withUsefulTokens toSDF implementationGraph slack matrix virtualDag packTransfers play`,
    searches: `liveness liveCapacities liveMarking throughput simulate periodicSchedule bufferFront minimalBuffers
      parallelism processorFront processorsNeeded bufferSavings mergeFirings mergeSweep memoryBounds allocateMemory
      bufferMerges memoryFootprints memoryByProcessors sequentialSchedules contiguousBuffers bottlenecks`,
    others: {
      precedences: (g) => [channel(g)],
      toPackets: () => [2],
      latency: between,
      latencySchedule: between,
      latencyFront: between,
      latencyGraph: between,
      periodicTasks: () => [{ period: 20 }],
      fire: (g) => [first(g)],
    },
    builders: `actor channel addActors addChannels portOrder withName withActor withChannel withTimes withTokens
      withCapacities withConcurrency withProcessorType pool sharedBuffer`,
  },
  "mapping": { make: (g) => mapping(g, duo(g)).assign(spread(g)), ...MAPPING },
  "open mapping": {
    make: (g) => mapping(g, duo(g)),
    partial: true,
    ...only("toUppaal", "complete throughput optimalSchedule fastestSchedule findMapping compareMappings"),
  },
  "mapping on clusters": {
    make: (g) => mapping(g, platform(g.name).clusters(2, { memory: 1e6 })),
    partial: true,
    ...only("toJSON", "packClusters clusterMemory memoryGraph clusterCounts"),
  },
  "mapping on a bus": {
    make: (g) => mapping(g, duo(g).memory("shared").bus()).assign(spread(g)).storeAll("shared"),
    partial: true,
    ...only("timingBounds timingAutomata toSource toJSON", "throughput contention timing simulateTiming"),
  },
  "hierarchy": { make: nested, ...HIERARCHY },
  "PREESM scenario": {
    make: (g) => preesmScenario(nested(g), duo(g).bus()),
    inherits: "hierarchy",
    ...only("schedule mapping toJSON toSource"),
    builders: "withConstraints",
  },
  "scenarios": {
    make: (g) => scenarios(g.name).scenario(first(g), g).scenario("other", g),
    ...only("consistency compaction simulate toSource toJSON", "liveness throughput"),
    others: {
      latency: (_, budget) => [budget],
      matrix: (g) => [first(g)],
      outputMatrix: (g) => [first(g)],
      graph: (g) => [first(g)],
    },
    builders: "scenario state transition initial expression quantised mapTo",
  },
  "mapped scenarios": {
    make: (g) => scenarios(g.name).scenario(first(g), g).mapTo(duo(g)),
    ...only("consistency toJSON toSource", "liveness throughput energyFront"),
    others: { latency: (_, budget) => [budget], simulate: () => [], scaleVoltage: atPeriod },
  },
  "resource graph": {
    make: (g) => g.pool(last(g), { capacity: 2, hold: 1 }),
    ...only("consistency toSource toJSON", "liveness throughput front"),
    others: { replay: (g) => [[first(g)]] },
    builders: "pool sharedBuffer withCapacities withTimes",
  },
  "diagram": {
    make: blocks,
    ...only("consistency toGraph toJSON toSource", "liveness throughput"),
    builders: "block delay goto from busCreator busSelector inport outport subsystem connect",
  },
  "platform": {
    make: duo,
    ...only("toSource toJSON"),
    builders: "processor processors cluster clusters network memory link bus dma bridge crossbar mesh",
  },
};

/** The methods of a kind that are called, each with the function that gives its arguments. */
export function callsOf({ plain, searches, others = {} }) {
  return [
    ...words(plain).map((name) => [name, () => []]),
    ...words(searches).filter(Boolean).map((name) => [name, (_, budget) => [budget]]),
    ...Object.entries(others),
  ];
}

/** All the methods that the table knows for a kind. */
export function listedFor(kind) {
  const own = [...callsOf(kind).map(([name]) => name), ...words(kind.builders ?? "")];
  return kind.inherits ? [...own, ...listedFor(KINDS[kind.inherits])] : own;
}

/** The arguments of those methods of results that need any; `null` for one that is not called. */
export const FOLLOW_UPS = {
  predecessors: (g) => [last(g)],
  dependencies: (g) => [last(g)],
  ribbon: (g) => [last(g)],
  whyNot: (g) => [first(g)],
  occupancy: (g) => [channel(g)],
  overlap: (g) => [first(g), last(g)],
  cut: (g) => [spread(g)],
  points: () => ["token-by-token"],
  excludes: (_, { objects: [one, other = one] }) => one && [one.name, other.name],
  map: () => ["circular"],
  place: (_, { blocks }) => [[...blocks.keys()]],
  shift: () => [0, 1],
  swap: () => [0, 0],
  flip: () => [0],
  latencyAt: () => [20],
  periodFor: () => [20],
  landscape: (g) => processorsOf(g).map((processor) => [first(g), processor]),
  power: () => [2],
  plus: (_, matrix) => [matrix],
  times: (_, matrix) => [matrix],
  at: () => [0, 0],
  partialFlip: () => null,
  copy: () => null,
  save: () => null,
  write: () => null,
};
