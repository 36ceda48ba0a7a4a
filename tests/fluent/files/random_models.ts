/** Random models of every kind, made by random builder calls with every option. A call that is refused is skipped. */
import { Random } from "../../../lib/math/random.ts";
import { diagram, graph, hierarchy, mapping, platform, preesmScenario, scenarios, SluiceError } from "../../../mod.ts";

/** An object sorts keys such as "2" and "10", and the others have a meaning in orders, patterns or code. */
const NAMES = ["a", "b", "10", "2", "__proto__", "num", "den", "é x", '<b>"x"', "=1+1", "a^2", "ω", "it's", "a\n*"];
const TYPES = ["arm", "10", "2", "__proto__"];
const TIMES = [0, 1, 7, 0.1, "1/3", 2n ** 64n + 1n, "1e-30"];
const AMOUNTS = [1, 2, "N", "2 * N", "max(N, 2)", "2"];

class Dice extends Random {
  name = () => this.pick(NAMES);
  time = () => this.pick(TIMES);
  delay = () => this.pick([1, "1/3", 2.5, [0, 2], ["1/3", 0.5], [2, 2]]);
  size = () => this.pick([0, 1, 64]);
  amount = () => this.pick(AMOUNTS);
  flag = () => this.next() < 0.5;
  few = (items, least = 1) => this.shuffled(items).slice(0, this.int(least, 3));
  byName = (names, value) => new Map(this.few(names).map((name) => [name, value(name)]));
  port = () =>
    this.flag() ? this.name() : { rank: this.int(0, 2), ...this.some({ name: this.name, access: ["unused"] }) };

  /** Some of the options, each given as its choices or as a function. */
  some(options, share = 0.4) {
    return Object.fromEntries(
      Object.entries(options).filter(() => this.next() < share)
        .map(([key, value]) => [key, Array.isArray(value) ? this.pick(value) : value()]),
    );
  }

  /** `start` after `count` of the `calls`. */
  grow(start, count, calls) {
    let model = start;
    for (let i = 0; i < count; i++) {
      try {
        const next = this.pick(calls)(model);
        // Some checks wait until the model is used.
        void next.model;
        model = next;
      } catch (error) {
        if (!(error instanceof SluiceError)) throw error;
      }
    }
    return model;
  }
}

const namesOf = (items) => items.map(({ name }) => name);

/** A live single-rate ring. */
function ring(d, actors = d.few(NAMES, 2)) {
  const timed = actors.map((name) => ({ name, time: d.time(), ...d.some({ times: () => d.byName(TYPES, d.time) }) }));
  const channels = actors.map((from, i) => ({ name: `c${i}`, from, to: actors[(i + 1) % actors.length], tokens: 1 }));
  return graph(d.name(), d.some({ concurrency: [1, 2] })).addActors(timed).addChannels(channels);
}

function aGraph(d) {
  const phased = (value) => () => d.flag() ? value() : [value(), value()];
  const rate = phased(() => d.int(1, 3));
  const actor = (g) => d.pick(namesOf(g.actors));
  return d.grow(ring(d), 12, [
    (g) =>
      g.actor(
        d.name(),
        d.some({
          ...{ time: phased(d.time), initialTime: phased(d.time), times: () => d.byName(TYPES, phased(d.time)) },
          ...{ bestTime: [0], concurrency: [1, Infinity], memory: d.size, kind: ["join"], role: d.name },
        }),
      ),
    (g) =>
      g.channel(
        actor(g),
        actor(g),
        d.some({
          ...{ name: d.name, produce: rate, consume: rate, tokens: [0, 2], capacity: [9, Infinity], threshold: [4] },
          ...{ initialProduce: rate, initialConsume: rate, initialThreshold: [5], tokenSize: d.size, role: d.name },
          ...{ fromPort: d.port, toPort: d.port },
        }, 0.25),
      ),
  ]);
}

function aPlatform(d) {
  const parts = (p, ...kinds) => namesOf(p.model.parts.filter(({ kind }) => kinds.includes(kind)));
  const end = (p) => d.pick(parts(p, "processor", "memory", "cluster"));
  const bus = (p) => d.pick([...parts(p, "bus"), "none"]);
  const speed = { latency: d.delay, bandwidth: [1, 0.1, "1/3"] };
  const tile = {
    ...{ type: TYPES, memory: d.size, levels: [[1], [2, "4/3", 1]], switchTime: d.time, pollTime: d.delay },
    ...{ scheduler: ["static-order", "round-robin"], schedulerTime: d.delay, driverTime: d.delay, accessTime: d.delay },
  };
  const sharing = (p) => ({
    ...{
      ...speed,
      connects: () => d.few(parts(p, "processor", "memory")),
      masters: () => d.few(parts(p, "processor")),
    },
    ...{ arbitration: ["tdma", "tdma", "fcfs", "fixed-priority"], slot: [0.5, 3], arbitrationTime: d.delay },
    ...{ width: [1, 4], readTime: d.delay, writeTime: d.delay },
  });
  const copying = { setupTime: d.delay, updateTime: d.delay, header: d.size, payload: [8] };
  return d.grow(platform(d.name()).processors(2), 12, [
    (p) => p.processor(d.name(), d.some(tile)),
    (p) => p.processors(2, d.some(tile, 0.1)),
    (p) => p.cluster(d.name(), { memory: 64 }),
    (p) => p.clusters(2, { memory: d.size() }),
    (p) => p.memory(d.name(), d.some({ size: d.size, latency: d.delay })),
    (p) => p.network(d.some(speed)),
    (p) => p.link(end(p), end(p), d.some({ ...speed, name: d.name, directed: d.flag })),
    (p) => p.bus(d.name(), d.some({ ...sharing(p), transfer: ["burst", "single-beat"], checkTime: d.delay })),
    (p) => p.dma(d.name(), d.some({ ...sharing(p), ...copying })),
    (p) => p.bridge(bus(p), bus(p), d.some({ ...speed, name: d.name })),
    (p) => d.next() < 0.7 ? p : p[d.pick(["crossbar", "mesh"])](d.some({ ...speed, duplex: d.flag })),
  ]);
}

function aMapping(d) {
  const [g, p] = [ring(d), aPlatform(d)];
  const [actors, channels] = [namesOf(g.actors), namesOf(g.channels)];
  const parts = (...kinds) => ["p0", ...namesOf(p.model.parts.filter(({ kind }) => kinds.includes(kind)))];
  const [actor, channel] = [() => d.pick(actors), () => d.pick(channels)];
  return d.grow(mapping(g, p), 16, [
    (m) => m.assign(actor(), d.pick(parts("processor", "cluster"))),
    (m) => m.replicate(actor(), d.few(parts("processor"), 2)),
    (m) => m.colocate(d.few(actors, 2)),
    (m) => m.order(d.pick(parts("processor")), [[d.few(actors), d.int(1, 2)]], d.some({ prefix: () => [actor()] })),
    (m) => m.order(d.byName(parts("processor"), () => d.few(actors))),
    (m) => m.withTimes(d.byName(actors, d.time), d.some({ type: TYPES })),
    (m) => m.order(d.pick(parts("link", "bus")), d.few(channels)),
    (m) => m.route(channel(), d.pick(parts("link", "bus"))),
    (m) => m.store(channel(), d.pick(parts("memory")), d.some({ address: d.size })),
    (m) => m.withPeriod(d.time()),
    (m) => m.application(d.pick(NAMES.slice(0, 2)), d.some({ actor, source: actor, sink: actor }, 0.6)),
    (m) => m.trigger(d.pick([g.name, ...NAMES.slice(0, 2)]), { period: d.time(), ...d.some({ jitter: d.time }) }),
  ]);
}

function aHierarchy(d, depth = 2) {
  const phased = () => d.pick([d.amount(), d.amount(), [d.amount(), d.amount()], { phases: "N", each: "i + 1" }]);
  const time = () => d.flag() ? d.time() : phased();
  const actor = (h) => d.pick(namesOf(h.model.actors));
  const node = (h) => d.pick(namesOf([...h.model.actors, ...h.model.interfaces]));
  const end = (h) => () => d.flag() ? actor(h) : { actor: actor(h), ...d.some({ rate: d.amount, port: d.port }) };
  const semantics = { persistence: ["reset", "private", "parent", "permanent"], totals: ["multiple", "cover"] };
  const values = { value: d.amount, domain: [[1, 2], ["N"]] };
  const [word, concurrency] = [() => d.pick(["M", "größe", "__proto__"]), [1, Infinity]];
  const inner = depth > 0 && aHierarchy(d, depth - 1);
  const start = hierarchy(d.name(), d.some({ ...semantics, concurrency })).configInput("N", 2).actor("a");
  return d.grow(start, 12, [
    (h) => h.parameter(word(), d.flag() ? d.time() : d.some({ ...values, setBy: () => actor(h), port: d.name })),
    (h) => h.configInput(word(), d.some(values)),
    (h) => h[d.pick(["input", "output"])](d.name(), d.some({ rate: d.amount })),
    (h) => d.flag() ? h.configOutput(d.name()) : h.withSemantics(d.some(semantics)),
    (h) =>
      h.actor(
        d.name(),
        d.some({
          ...{ time, times: () => d.byName(TYPES, time), bestTime: [0], memory: d.amount, concurrency },
          ...{ kind: ["fork"], role: d.name, parameters: () => ({ k: d.amount() }) },
        }),
      ),
    (h) => h.actor(d.name(), { times: d.byName(TYPES, time) }),
    (h) => inner ? h.subgraph(d.name(), inner, d.some({ concurrency, parameters: () => ({ N: d.amount() }) })) : h,
    (h) =>
      h.channel(
        node(h),
        node(h),
        d.some({
          ...{ name: d.name, produce: phased, consume: phased, tokens: d.amount, capacity: [9, "9 * N", Infinity] },
          ...{ tokenSize: d.amount, tokenType: TYPES, fromPort: d.port, toPort: d.port, role: d.name },
          ...{ persistence: semantics.persistence, setter: end(h), getter: end(h) },
        }, 0.25),
      ),
    (h) => h.withTimes(new Map([[actor(h), time()]]), d.some({ type: TYPES })),
    (h) => h.withParameters({ [d.flag() ? "N" : `${actor(h)}/N`]: d.int(1, 3) }),
    (h) => d.flag() ? h.withTokenSizes(d.byName(TYPES, d.size)) : h.withProcessorType(d.pick(TYPES)),
  ]);
}

function aPreesmScenario(d) {
  const [application, cores] = [aHierarchy(d, 1), () => d.few(["p0", "p1"])];
  const copySpeeds = () => d.byName(TYPES, () => d.some({ setup: d.time, perByte: d.time }));
  const hardware = d.grow(aPlatform(d), 8, [(p) => p.processor(d.name(), { type: d.pick(TYPES) })]);
  return d.grow(preesmScenario(application, hardware), 3, [
    () =>
      preesmScenario(
        application,
        hardware,
        d.some({ constraints: () => ({ a: cores() }), special: cores, copySpeeds }),
      ),
    (s) => s.withConstraints(d.byName(namesOf(application.model.actors), cores)),
  ]);
}

function someScenarios(d, varied = true) {
  const [actors, names] = [d.few(NAMES, 2), d.few(NAMES)];
  const tokens = () => d.byName(["c0", "c1"], (channel) => d.pick([[], channel, [d.name()]]));
  const options = {
    repetitions: () => new Map(actors.map((a) => [a, 2])),
    tokens,
    finalTokens: tokens,
    output: actors,
  };
  const start = names.reduce((s, name) => {
    const plain = s.scenario(name, ring(d, actors), d.some({ reward: d.time }));
    return varied ? d.grow(plain, 1, [() => s.scenario(name, ring(d, actors), d.some(options))]) : plain;
  }, scenarios(d.name()));
  const term = () => JSON.stringify(d.pick(names)) + d.pick(["", "", "*", "^2", "^0"]);
  if (d.next() < 0.3) {
    return d.grow(start, 1, [(s) => s.expression(`${term()} ((${term()} + ${term()} ${term()})^3 ${term()})^omega`)]);
  }
  const states = d.flag() ? d.few(NAMES) : [];
  const state = () => d.pick(states.length > 0 ? states : names);
  return d.grow(states.reduce((s, name) => s.state(name, d.pick(names)), start), 6, [
    (s) => s.transition(state(), state()),
    (s) => s.transition([state(), state()], state()),
    (s) => s.initial(state()),
  ]);
}

function mappedScenarios(d) {
  const [model, duo] = [someScenarios(d, false), platform("duo").processors(2, { levels: [1, "3/2"] }).bus()];
  const places = () => d.byName(namesOf(model.model.scenarios[0].graph.actors), () => d.pick(["p0", "p1"]));
  return d.grow(undefined, 1, [() => model.mapTo(duo, d.some({ places, switching: ["always", "change"] }))]);
}

function resources(d) {
  const g = ring(d);
  const amounts = () => d.byName(namesOf(g.actors), () => d.int(0, 2));
  const capacity = [9, Infinity];
  return d.grow(g.pool("first", { hold: d.int(0, 2) }), 4, [
    (r) => r.pool(d.name(), d.some({ capacity, claim: amounts, release: amounts, hold: amounts, occupied: [1] }, 0.6)),
    (r) => r.sharedBuffer(d.name(), d.some({ capacity, channels: [["c0"]], unit: ["bytes"] })),
    (r) => r.withCapacities({ first: d.size() }),
  ]);
}

function aDiagram(d, depth = 2) {
  const signal = { width: [1, 3], type: ["int16", "double"] };
  const times = { time: d.time, bestTime: [0, 0.1] };
  const inner = depth > 0 && aDiagram(d, depth - 1);
  const blocks = d.grow(diagram(d.name()).inport("in").outport("out"), 8, [
    (m) => m.block(d.name(), d.some({ ...signal, ...times, sampleTime: d.time })),
    (m) => m.delay(d.name(), d.some({ length: [1, 2] })),
    (m) => m[d.pick(["goto", "from"])](d.name(), d.name()),
    (m) => m[d.pick(["busCreator", "busSelector", "outport"])](d.name()),
    (m) => m.inport(d.name(), d.some(signal)),
    (m) => inner ? m.subsystem(d.name(), inner, d.some({ ...times, enabled: d.flag, atomic: d.flag })) : m,
  ]);
  const names = namesOf(blocks.toJSON().blocks);
  const wire = { ...signal, output: ["out", "x"], input: ["in", "enable"] };
  return d.grow(blocks, 10, [(m) => m.connect(d.pick(names), d.pick(names), d.some(wire))]);
}

const MAKERS = {
  "graph": aGraph,
  "hierarchy": aHierarchy,
  "platform": aPlatform,
  "mapping": aMapping,
  "preesm-scenario": aPreesmScenario,
  "scenarios": someScenarios,
  "mapped-scenarios": mappedScenarios,
  "resources": resources,
  "diagram": aDiagram,
};

/** The kinds that {@link randomModel} makes. */
export const RANDOM_KINDS = Object.keys(MAKERS);

/** The model of that kind for `seed`, or `undefined` if the builder refused it as a whole. */
export function randomModel(kind, seed) {
  return MAKERS[kind](new Dice(seed));
}
