/** Buffer fronts by trying every distribution, or every one that storage dependencies lead to. */
import { Rational } from "../../mod.ts";

const at = (initial = [], cyclic, firing) =>
  firing < initial.length ? initial[firing] : cyclic[(firing - initial.length) % cyclic.length];

/** Every way to give `buffers` ({ least, most, weight }) capacities with a size of at most `maxSize`. */
export function* distributions(buffers, maxSize) {
  if (buffers.length === 0) {
    if (maxSize >= 0) yield [];
    return;
  }
  const [{ least, most, weight }, ...rest] = buffers;
  const reserved = rest.reduce((total, buffer) => total + buffer.least * buffer.weight, 0);
  for (let capacity = least; capacity <= most && capacity * weight + reserved <= maxSize; capacity++) {
    for (const others of distributions(rest, maxSize - capacity * weight)) yield [capacity, ...others];
  }
}

/** The least capacity with which the two ends of a channel run for long, found by trying each. */
export function leastCapacityByTrial(channel) {
  const { produce, consume, threshold = consume, initialProduce, initialConsume, initialThreshold } = channel;
  for (let capacity = channel.tokens;; capacity++) {
    let [held, written, read] = [channel.tokens, 0, 0];
    while (Math.min(written, read) < 300 && written + read < 100_000) {
      const canRead = held >= at(initialThreshold ?? initialConsume, threshold, read);
      const canWrite = held + at(initialProduce, produce, written) <= capacity;
      if (canRead && (!canWrite || read <= written)) held -= at(initialConsume, consume, read++);
      else if (canWrite) held += at(initialProduce, produce, written++);
      else break;
    }
    if (Math.min(written, read) >= 300) return capacity;
  }
}

/**
 * The front up to `maxSize` as [size, period] texts, or `null` if that takes over `limit` trials. It tries all
 * capacities from the least of each channel on its own, in steps of 1, and asks `periodOf` for each.
 */
export function frontByTrial(g, periodOf, { maxSize, channels, unit, existing, limit = 400 }) {
  const buffers = g.model.channels
    .filter((c) => c.from !== c.to && !c.role && (channels?.includes(c.name) ?? true))
    .map((c) => ({
      name: c.name,
      least: leastCapacityByTrial(c),
      most: existing === "limit" ? c.capacity ?? Infinity : Infinity,
      weight: unit === "bytes" ? c.tokenSize ?? 1 : 1,
    }));
  const trials = distributions(buffers, maxSize).take(limit + 1).toArray();
  if (trials.length > limit) return null;
  const found = trials.map((capacities) => ({
    size: capacities.reduce((total, capacity, b) => total + capacity * buffers[b].weight, 0),
    period: periodOf(g.withCapacities(new Map(buffers.map(({ name }, b) => [name, capacities[b]])))),
  })).filter(({ period }) => period !== null);
  const front = [];
  for (const point of found.sort((a, b) => a.size - b.size || Rational.from(a.period).compare(b.period))) {
    if (front.length === 0 || Rational.from(point.period).lt(front.at(-1).period)) front.push(point);
  }
  return front.map(({ size, period }) => [size, String(period)]);
}

/**
 * The start of the front by the plain search of Stuijk, Geilen and Basten (2006), one token at a time: every buffer
 * that the critical cycle waits for grows in turn. It stops at the size at which it has made `limit` trials.
 */
export function frontByDependencies(g, limit) {
  const channels = g.model.channels.filter((c) => c.from !== c.to);
  const front = [];
  let layer = [channels.map(leastCapacityByTrial)];
  for (let size = layer[0].reduce((a, b) => a + b, 0);; size++) {
    const next = new Map();
    for (const capacities of layer) {
      const bounded = g.withCapacities(new Map(channels.map(({ name }, c) => [name, capacities[c]])));
      const { period, criticalCycle } = bounded.throughput();
      if (period && (front.length === 0 || period.lt(front.at(-1)[1]))) {
        if (front.at(-1)?.[0] === size) front.pop();
        front.push([size, String(period)]);
      }
      channels.forEach(({ name }, c) => {
        const larger = capacities.with(c, capacities[c] + 1);
        if (criticalCycle.links.some((link) => link.kind === "space" && link.name === name)) {
          next.set(`${larger}`, larger);
        }
      });
    }
    limit -= layer.length;
    layer = [...next.values()];
    if (layer.length === 0 || layer.length > limit) return { front, maxSize: size };
  }
}
