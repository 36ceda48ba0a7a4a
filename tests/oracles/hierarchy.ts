/**
 * The slow, obviously right reading of IBSDF: every token is a value with a time, and subgraphs are run by recursion.
 *
 * It works on plain descriptions, which {@link build} also turns into hierarchies:
 * `{ inputs, outputs: [rate], actors: [{ time, child? }], channels: [{ from, to, produce, consume, tokens, persistence }] }`.
 * An end is `{ actor, port? }`, `{ input }` or `{ output }`, and all rates and times are single whole numbers.
 */
import { Random } from "../../lib/math/random.ts";
import { hierarchy } from "../../mod.ts";
import { fc } from "../random.ts";

const gcd = (a, b) => b === 0 ? a : gcd(b, a % b);
const nameOf = (end) => "actor" in end ? `a${end.actor}` : "input" in end ? `in${end.input}` : `out${end.output}`;

/** The hierarchy that `spec` describes. */
export function build(spec, options = {}, name = "top") {
  let h = hierarchy(name, options);
  spec.inputs.forEach((rate, i) => h = h.input(`in${i}`, { rate }));
  spec.outputs.forEach((rate, i) => h = h.output(`out${i}`, { rate }));
  spec.actors.forEach(({ time, child }, a) => {
    h = child ? h.subgraph(`a${a}`, build(child, {}, `${name}.${a}`)) : h.actor(`a${a}`, { time });
  });
  return h.addChannels(spec.channels.map(({ from, to, ...rest }, c) => ({
    ...rest,
    name: `c${c}`,
    from: nameOf(from),
    to: nameOf(to),
    ...from.port !== undefined && { fromPort: `out${from.port}` },
    ...to.port !== undefined && { toPort: `in${to.port}` },
  })));
}

/** The least repetition vector of one graph whose actors are connected, found by trying 1, 2, 3, ... */
export function leastVector(spec, totals = "multiple") {
  const serves = (moved, rate) => totals === "cover" ? moved >= rate : moved % rate === 0;
  for (let first = 1;; first++) {
    const q = [first];
    for (const _ of spec.actors) {
      for (const { from, to, produce, consume } of spec.channels) {
        if (q[from.actor] && "actor" in to) q[to.actor] ??= q[from.actor] * produce / consume;
      }
    }
    const served = spec.channels.every(({ from, to, produce, consume }) =>
      "input" in from
        ? serves(q[to.actor] * consume, produce)
        : !("output" in to) || serves(q[from.actor] * produce, consume)
    );
    if (q.every(Number.isInteger) && served) return q;
  }
}

/** What an actor computes: each output token depends on the actor, on every input token, and on its own place. */
export function mix(path, inputs, counts) {
  let hash = 7;
  for (const value of [...[...path].map((letter) => letter.charCodeAt(0)), ...inputs.flat()]) {
    hash = (hash * 31 + value) % 1000003;
  }
  return counts.map((count, port) => Array.from({ length: count }, (_, i) => (hash + 101 * port + i) % 1000003));
}

const latest = (tokens, least = 0) => tokens.reduce((most, { at }) => Math.max(most, at), least);

/**
 * Runs `iterations` iterations. Returns `null` on deadlock, and otherwise the time at which each iteration ends and
 * the sorted inputs of all firings.
 */
export function interpret(top, { iterations = 1, atomic = false, totals = "multiple" } = {}) {
  const kept = new Map();
  const ended = new Map();
  const vectors = new Map();
  const firings = [];
  let [end, scopes] = [0, 0];
  const run = (spec, given, place, notBefore) => {
    if (!vectors.has(spec)) vectors.set(spec, leastVector(spec, totals));
    const q = vectors.get(spec);
    const scope = ++scopes;
    const keyOf = ({ persistence }, c) => {
      if (persistence === "reset") return `${scope} ${c}`;
      if (persistence === "parent" && place.path) return `${place.scope} ${place.path} ${c}`;
      return persistence === "permanent" ? `${place.path} ${c}` : `${place.firing} ${c}`;
    };
    // Tokens that pass to the next firing of the same subgraph do so as one block.
    const asBlock = ({ persistence }) =>
      place.path && (persistence === "parent" || (persistence === "permanent" && !place.once));
    const queues = spec.channels.map((channel, c) => {
      const old = kept.get(keyOf(channel, c)) ?? Array.from({ length: channel.tokens }, () => ({ value: 0, at: 0 }));
      const at = asBlock(channel) ? latest(old) : 0;
      return old.map((token) => ({ value: token.value, at: Math.max(token.at, at) }));
    });
    const serial = (below) =>
      below.channels.some((c) => c.tokens && c.persistence === "permanent") ||
      below.actors.some((a) => a.child && serial(a.child));
    let start = notBefore;
    if (atomic && place.path) {
      start = latest(given.flat(), Math.max(start, ended.get(place.firing) ?? 0));
      if (serial(spec) && !place.once) start = Math.max(start, ended.get(`any ${place.path}`) ?? 0);
      if (spec.channels.some((c) => c.tokens && c.persistence === "parent")) {
        start = Math.max(start, ended.get(`${place.scope} ${place.path}`) ?? 0);
      }
    }
    spec.channels.forEach(({ from, to, consume }, c) => {
      if (!("input" in from)) return;
      const [tokens, at] = [given[from.input], latest(given[from.input])];
      for (let i = 0; i < q[to.actor] * consume; i++) queues[c].push({ value: tokens[i % tokens.length].value, at });
    });
    const fired = q.map(() => 0);
    const attached = (a, side) => spec.channels.flatMap((channel, c) => channel[side].actor === a ? [c] : []);
    let finish = start;
    while (fired.some((count, a) => count < q[a])) {
      const a = fired.findLastIndex((count, a) =>
        count < q[a] && attached(a, "to").every((c) => queues[c].length >= spec.channels[c].consume)
      );
      if (a < 0) return null;
      const { time, child } = spec.actors[a];
      const inputs = attached(a, "to").map((c) => queues[c].splice(0, spec.channels[c].consume));
      const path = place.path ? `${place.path}/a${a}` : `a${a}`;
      let outputs;
      if (child) {
        const inner = { path, firing: `${place.firing}/${a}.${fired[a]}`, scope, once: place.once && q[a] === 1 };
        const result = run(child, inputs, inner, start);
        if (!result) return null;
        outputs = result.outputs;
        finish = Math.max(finish, result.finish);
      } else {
        const [values, at] = [
          inputs.map((tokens) => tokens.map(({ value }) => value)),
          latest(inputs.flat(), start) + time,
        ];
        firings.push(`${path} ${values.join(" ")}`);
        const counts = attached(a, "from").map((c) => spec.channels[c].produce);
        outputs = mix(path, values, counts).map((tokens) => tokens.map((value) => ({ value, at })));
        finish = Math.max(finish, at);
      }
      attached(a, "from").forEach((c, port) => queues[c].push(...outputs[port]));
      fired[a]++;
    }
    const outputs = [];
    spec.channels.forEach((channel, c) => {
      const { from, to, produce, consume } = channel;
      if ("output" in to) {
        const written = queues[c].splice(0, q[from.actor] * produce);
        const at = latest(written, atomic ? finish : 0);
        outputs[to.output] = written.slice(-consume).map(({ value }) => ({ value, at }));
      }
      kept.set(keyOf(channel, c), queues[c]);
    });
    for (const key of [place.firing, `any ${place.path}`, `${place.scope} ${place.path}`]) ended.set(key, finish);
    end = Math.max(end, finish);
    return { outputs, finish };
  };
  const ends = [];
  for (let i = 0; i < iterations; i++) {
    if (!run(top, [], { path: "", firing: "", scope: 0, once: true }, 0)) return null;
    ends.push(end);
  }
  return { ends, firings: firings.sort() };
}

/** Runs a flat graph in a random order, and returns the sorted inputs of the firings of the application's actors. */
export function runFlat(g, iterations, seed) {
  const random = new Random(seed);
  const { repetitions } = g.consistency();
  const channels = new Map(
    g.channels.map((channel) => [channel.name, { ...channel, queue: new Array(channel.tokens).fill(0) }]),
  );
  const actors = g.actors.map((actor) => {
    const [inputs, outputs] = [actor.inputs, actor.outputs].map((names) => names.map((name) => channels.get(name)));
    return { ...actor, inputs, outputs, left: iterations * repetitions[actor.name] };
  });
  const firings = [];
  for (;;) {
    const ready = actors.filter(({ left, inputs }) =>
      left > 0 && inputs.every(({ queue, consume }) => queue.length >= consume[0])
    );
    if (ready.length === 0) return firings.sort();
    const actor = random.pick(ready);
    actor.left--;
    const values = actor.inputs.map(({ queue, consume }) => queue.splice(0, consume[0])).filter((_, i) =>
      !actor.inputs[i].role
    );
    const data = actor.outputs.filter(({ role }) => !role);
    const [all, path] = [values.flat(), actor.name.replace(/\[\d+\]/g, "")];
    const written = !actor.role
      ? mix(path, values, data.map(({ produce }) => produce[0]))
      : data.map(({ produce: [count] }) => {
        if (actor.kind === "fork") return all.splice(0, count);
        return actor.kind === "round-buffer"
          ? all.slice(-count)
          : Array.from({ length: count }, (_, i) => all[i % all.length] ?? 0);
      });
    if (!actor.role) firings.push(`${path} ${values.join(" ")}`);
    for (const channel of actor.outputs) {
      channel.queue.push(...written[data.indexOf(channel)] ?? new Array(channel.produce[0]));
    }
  }
}

/** The period that the ends of many iterations settle into, as `[time, iterations]`; `null` if they have not yet. */
export function settledPeriod(ends) {
  const half = Math.floor(ends.length / 2);
  for (let span = 1; span <= half / 3; span++) {
    const gain = ends[half + span] - ends[half];
    if (ends.slice(half, -span).every((end, i) => ends[half + i + span] - end === gain)) return [gain, span];
  }
  return null;
}

/** Descriptions of consistent hierarchies, of which some deadlock. */
export function hierarchies({ levels = 3, persistence = ["private", "private", "reset", "parent", "permanent"] } = {}) {
  return fc.array(fc.nat(9999), { minLength: 150, maxLength: 150 }).map((drawn) => {
    let next = 0;
    const below = (n) => (drawn[next++ % drawn.length] + Math.floor(next / drawn.length)) % n;
    const describe = (inputs, outputs, depth) => {
      const q = Array.from({ length: 1 + below(3) }, () => 1 + below(depth === 1 ? 3 : 2));
      const delay = (tokens) => ({ tokens, persistence: persistence[below(persistence.length)] });
      const link = (from, to) => {
        const volume = (1 + below(2)) * q[from] * q[to] / gcd(q[from], q[to]);
        const tokens = from >= to ? Math.ceil(volume * (1 + below(8)) / 3) : below(4) === 3 ? below(2 * volume) : 0;
        return {
          from: { actor: from },
          to: { actor: to },
          produce: volume / q[from],
          consume: volume / q[to],
          ...delay(tokens),
        };
      };
      const anyActor = () => ({ actor: below(q.length) });
      const rarely = () => delay(below(4) === 3 ? 1 + below(3) : 0);
      const channels = [
        ...q.slice(1).map((_, a) => link(below(a + 1), a + 1)),
        ...Array.from({ length: below(3) }, () => link(below(q.length), below(q.length))),
        ...inputs.flatMap((produce, input) =>
          Array.from({ length: below(5) === 4 ? 2 : 1 }, () => (
            { from: { input }, to: anyActor(), produce, consume: below(2) ? produce : 1 + below(2), ...rarely() }
          ))
        ),
        ...outputs.map((consume, output) => (
          { from: anyActor(), to: { output }, produce: below(2) ? consume : 1 + below(2), consume, ...rarely() }
        )),
      ];
      const actors = q.map((_, a) => {
        if (depth === 1 || below(2)) return { time: below(6) };
        const ports = (side, rate) =>
          channels.filter((c) => c[side].actor === a).map((c, port) => (c[side].port = port, c[rate]));
        return { child: describe(ports("to", "consume"), ports("from", "produce"), depth - 1) };
      });
      return { inputs, outputs, actors, channels };
    };
    return describe([], [], levels);
  }).filter((spec) => firingsIn(spec) <= 150);
}

function firingsIn(spec) {
  return leastVector(spec).reduce(
    (total, count, a) => total + count * (spec.actors[a].child ? firingsIn(spec.actors[a].child) : 1),
    0,
  );
}
