/**
 * Runs a graph on real bytes: once with a FIFO per channel, and once inside an arena in a random legal interleaving.
 * A kernel maps a firing's input bytes to its output bytes. Both runs return what every firing read.
 */
import { portsOf } from "../../lib/model/graph_queries.ts";

const initialByte = (channel, position) => (channel * 41 + position * 7 + 3) & 255;

/** What forks, joins, broadcasts and round buffers do. */
export function rearrange(kind, inputs, sizes) {
  const all = inputs.flat();
  let at = kind === "round-buffer" ? all.length - sizes.reduce((a, b) => a + b, 0) % all.length : 0;
  return sizes.map((length) => Array.from({ length }, () => all[at++ % all.length] ?? 0));
}

/** The reference. `kernel(actor, firing, inputs, outputSizes)` gives the outputs. */
export function runWithFifos(g, kernel, iterations) {
  const { actors, channels } = g.model, ports = portsOf(g.model), { repetitions } = g.consistency();
  const size = (c) => channels[c].tokenSize ?? 1;
  const queues = channels.map(({ tokens }, c) => Array.from({ length: tokens * size(c) }, (_, i) => initialByte(c, i)));
  const [fired, read] = [actors.map(() => 0), new Map()];
  for (let progress = true; progress;) {
    progress = false;
    actors.forEach(({ name, time, kind }, a) => {
      const bytes = (rates) => (c) => channels[c][rates][fired[a] % time.length] * size(c);
      const { inputs, outputs } = ports[a], count = repetitions[name];
      if (fired[a] === count * iterations || inputs.some((c) => queues[c].length < bytes("consume")(c))) return;
      const taken = inputs.map((c) => queues[c].splice(0, bytes("consume")(c)))
        .map((data, i) => channels[inputs[i]].toPort?.access === "unused" ? data.fill(0) : data);
      const sizes = outputs.map(bytes("produce"));
      const made = kind ? rearrange(kind, taken, sizes) : kernel(name, fired[a] % count, taken, sizes);
      made.forEach((data, i) => queues[outputs[i]].push(...data));
      if (!kind) read.set(`${name} ${fired[a]}`, taken.join("|"));
      fired[a]++, progress = true;
    });
  }
  return read;
}

/** Memory behind a private write-back cache per processor, which evicts at random. Without `line` there are no caches. */
function memoryOf(bytes, line, random) {
  const [shared, caches] = [new Uint8Array(bytes).fill(0xee), new Map()];
  const cacheOf = (processor) => caches.get(processor) ?? caches.set(processor, new Map()).get(processor);
  const drop = (processor, start, store) => {
    const held = cacheOf(processor).get(start);
    if (held?.dirty && store) shared.set(held.data, start);
    cacheOf(processor).delete(start);
  };
  const lineOf = (processor, address) => {
    const [cache, start] = [cacheOf(processor), address - address % line];
    if (cache.size > 0 && random.next() < 0.01) drop(processor, random.pick([...cache.keys()]), true);
    return cache.get(start) ?? cache.set(start, { data: shared.slice(start, start + line) }).get(start);
  };
  return {
    shared,
    read: (processor, address) => line ? lineOf(processor, address).data[address % line] : shared[address],
    write(processor, address, value) {
      if (!line) return shared[address] = value;
      Object.assign(lineOf(processor, address), { dirty: true }).data[address % line] = value;
    },
    call({ processor, operation, address, size }) {
      for (let at = address; at < address + size; at += line) drop(processor, at, operation === "write-back");
    },
  };
}

/** Whether task `a` must have ended before `b` starts, as far as one step tells. */
function waitsOf({ dag: { tasks, objects, waits }, stage, schedule: { orders, start, end } }) {
  const before = tasks.map(() => []);
  for (const o of objects) if (o.kind === "buffer") before[o.consumer].push(o.producer);
  for (const [a, b] of waits) before[b].push(a);
  if (stage !== "pre-scheduling") {
    for (const order of orders) order.slice(1).forEach((t, i) => before[t].push(order[i]));
  }
  if (stage === "post-timing") {
    for (const a of tasks.keys()) {
      for (const b of tasks.keys()) if (end[a] <= start[b] && start[a] < end[b]) before[b].push(a);
    }
  }
  return before;
}

/** The same in the arena. Firings scribble on all that they may, and must find read-only inputs intact at their end. */
export function runInArena(layout, kernel, iterations, random, { line = 0, operations = [] } = {}) {
  const { dag: { tasks, objects, delays, model, firstTask }, extents, schedule } = layout;
  const [memory, before, read] = [memoryOf(layout.bytes, line, random), waitsOf(layout), new Map()];
  const bytesOf = (own) =>
    own.filter((o) => o !== undefined).flatMap((o) => extents[o])
      .flatMap(({ address, size }) => Array.from({ length: size }, (_, i) => address + i));
  for (const { head, body, first, stride } of delays) {
    const { channel, size } = objects[head], token = model.channels[channel].tokenSize ?? 1;
    bytesOf([head, body]).forEach((address, i) =>
      memory.shared[address] = initialByte(channel, (first + Math.floor(i / size) * stride) * token + i % size)
    );
  }
  function* fire(task, iteration) {
    const { name, actor, firing, kind, inputs, outputs, working } = tasks[task];
    const processor = schedule.processors[schedule.orders.findIndex((order) => order.includes(task))];
    const load = (port) => bytesOf(port.objects).map((at) => port.access === "unused" ? 0 : memory.read(processor, at));
    const [taken, sizes] = [inputs.map(load), outputs.map((port) => bytesOf(port.objects).length)];
    const kept = new Set(
      inputs.filter(({ access }) => access === "read-only").flatMap((port) => bytesOf(port.objects)),
    );
    const own = [...inputs.filter(({ access }) => !access), ...outputs].flatMap((port) => port.objects);
    const scribble = () =>
      bytesOf([...own, working]).forEach((at) => kept.has(at) || memory.write(processor, at, random.int(0, 255)));
    scribble();
    yield;
    scribble();
    const made = kind ? rearrange(kind, taken, sizes) : kernel(model.actors[actor].name, firing, taken, sizes);
    outputs.forEach((port, p) =>
      bytesOf(port.objects).forEach((at, i) => kept.has(at) || memory.write(processor, at, made[p][i]))
    );
    const seen = inputs.map((port, p) => port.access === "read-only" ? load(port) : taken[p]);
    const count = iteration * (firstTask[actor + 1] - firstTask[actor]) + firing;
    if (!kind) read.set(`${model.actors[actor].name} ${count}`, seen.join("|"));
    for (const operation of operations) if (operation.after === name) memory.call(operation);
  }
  for (let iteration = 0; iteration < iterations; iteration++) {
    const open = new Map(tasks.map((_, task) => [task, fire(task, iteration)]));
    while (open.size > 0) {
      const task = random.pick([...open.keys()].filter((t) => before[t].every((other) => !open.has(other))));
      if (open.get(task).next().done) open.delete(task);
    }
    for (const { head, body, tail } of delays) {
      const queue = bytesOf([body, tail ?? head]).map((address) => memory.shared[address]);
      bytesOf([head, body]).forEach((address, i) => memory.shared[address] = queue[i]);
    }
  }
  return read;
}
