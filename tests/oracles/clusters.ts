/** Cluster memory read off mapped graphs, and the fewest clusters by trying every assignment. */
import { mapping, platform } from "../../mod.ts";

/** The bytes per cluster: each buffer of the mapped graph lies with an end that is no transfer actor. */
export function memoryOfMappedGraph({ actors, channels }, places) {
  const memory = {};
  for (const { name, role, memory: own = 0 } of actors) {
    if (role !== "transfer") memory[places[name]] = (memory[places[name]] ?? 0) + own;
  }
  for (const { from, to, capacity, tokenSize = 1 } of channels) {
    const end = actors[from].role === "transfer" ? to : from;
    if (from !== to) memory[places[actors[end].name]] += capacity * tokenSize;
  }
  return memory;
}

/** The least number of clusters, of the sizes `memories`, or `null`. `allowed` takes a cluster position per actor. */
export function fewestClusters(g, memories, { network = {}, period = undefined, allowed = (_at) => true } = {}) {
  const { actors } = g.model;
  const { buffers, slowLinks } = mapping(g, platform().network(network)).memoryGraph({ period });
  const position = (name) => actors.findIndex((actor) => actor.name === name);
  const edges = buffers.map((buffer) => ({
    ...buffer,
    from: position(buffer.from),
    to: position(buffer.to),
    slow: slowLinks.some(({ channel }) => channel === buffer.channel),
  }));
  let best = null;
  for (let code = 0; code < memories.length ** actors.length; code++) {
    const at = actors.map((_, a) => Math.floor(code / memories.length ** a) % memories.length);
    if (!allowed(at) || edges.some(({ from, to, slow }) => slow && at[from] !== at[to])) continue;
    const left = [...memories];
    actors.forEach((actor, a) => left[at[a]] -= actor.memory ?? 0);
    for (const { from, to, local, producer, consumer } of edges) {
      left[at[from]] -= at[from] === at[to] ? local : producer;
      left[at[to]] -= at[from] === at[to] ? 0 : consumer;
    }
    if (left.every((bytes) => bytes >= 0)) best = Math.min(best ?? Infinity, new Set(at).size);
  }
  return best;
}
