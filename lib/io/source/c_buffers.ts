/** Where the looped C of one graph keeps each channel's tokens. */
import type { Nest } from "../../analysis/hierarchy/resolve.ts";
import { gcd, sum } from "../../math/integer.ts";
import type { ActorPorts } from "../../model/graph_queries.ts";

/** A ring in which no access runs over the end. A linear buffer is one that never wraps. */
export interface Ring {
  readonly size: number;
  /** The interface whose array it is, if the channel needs none of its own. */
  readonly interface?: number;
}

/** The tokens that a channel moves in one iteration. */
export function volumeOf({ graph, firings }: Nest, c: number): number {
  const { from, produce } = graph.channels[c];
  return sum(produce) * Number(firings[from]) / produce.length;
}

/** Whether accesses of `rates` from `start` on, `volume` tokens in all, never straddle a multiple of `size`. */
function staysWhole(rates: readonly number[], start: number, volume: number, size: number): boolean {
  for (let [at, phase] = [start, 0]; at < start + volume; at += rates[phase], phase = (phase + 1) % rates.length) {
    if (at % size + rates[phase] > size) return false;
  }
  return true;
}

/** The most tokens on each channel, counting both ends of a firing. */
function peaksOf({ graph: { actors, channels } }: Nest, ports: readonly ActorPorts[], order: readonly number[]) {
  const [held, fired] = [channels.map(({ tokens }) => tokens), actors.map(() => 0)];
  const peaks = [...held];
  for (const a of order) {
    const phase = fired[a]++ % actors[a].time.length;
    for (const c of ports[a].outputs) peaks[c] = Math.max(peaks[c], held[c] += channels[c].produce[phase]);
    for (const c of ports[a].inputs) held[c] -= channels[c].consume[phase];
  }
  return peaks;
}

/** The ring of each channel under the firing `order`. */
export function ringsOf(level: Nest, ports: readonly ActorPorts[], order: readonly number[]): Ring[] {
  const peaks = peaksOf(level, ports, order);
  return level.graph.channels.map(({ from, to, produce, consume, tokens }, c): Ring => {
    const [volume, source, target] = [volumeOf(level, c), level.nodes[from], level.nodes[to]];
    const reads = (size: number) => staysWhole(consume, 0, volume, size);
    const writes = (size: number) => staysWhole(produce, tokens, volume, size);
    if (tokens === 0 && source.type === "input" && target.type === "actor" && reads(source.rate)) {
      return { size: source.rate, interface: from };
    }
    const sinks = tokens === 0 && source.type === "actor" && target.type === "output";
    if (sinks && volume % target.rate === 0 && writes(target.rate)) return { size: target.rate, interface: to };
    const unit = sum(produce) / gcd(sum(produce), sum(consume)) * sum(consume);
    const size = Math.ceil(peaks[c] / unit) * unit;
    return { size: size < tokens + volume && reads(size) && writes(size) ? size : tokens + volume };
  });
}
