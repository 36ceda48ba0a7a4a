/** A dataflow graph as DOT, and the notation that its drawings use. */
import type { Actor, Channel, GraphModel } from "../model/graph.ts";
import { writeDot } from "./dot_writer.ts";

/** Values per phase, where `3×1` is three phases of 1. Beyond `most` short entries, it ends with the phase count. */
function runLengths(values: readonly unknown[], most: number): string {
  const texts = values.map(String);
  const entries: string[] = [];
  for (let start = 0, end = 0; start < texts.length; start = end) {
    while (texts[end] === texts[start]) end++;
    entries.push(...(end - start > 2 ? [`${end - start}×${texts[start]}`] : texts.slice(start, end)));
  }
  const whole = entries.join(",");
  if (entries.length <= 2 || (entries.length <= most && whole.length <= 5 * most)) return whole;
  const first = entries.slice(0, most - 2);
  while (first.length > 1 && first.join(",").length > 3 * most) first.pop();
  return `${first.join(",")},… of ${texts.length}`;
}

/** One value, or `[1,3×0]` for cyclic phases, after `(2,2)` for initial ones. */
export function phaseText(cyclic: readonly unknown[], initial?: readonly unknown[], most = Infinity): string {
  if (!initial && cyclic.length === 1) return String(cyclic[0]);
  return `${initial ? `(${runLengths(initial, most)})` : ""}[${runLengths(cyclic, most)}]`;
}

/** The lines under an actor's name: its time, and its limit on concurrent firings. */
export function actorLines({ time, initialTime, bestTime, concurrency, kind }: Actor, most = Infinity): string[] {
  const best = bestTime ? `${phaseText(bestTime, undefined, most)} to ` : "";
  const limit = concurrency === undefined ? [] : [`${concurrency} at a time`];
  return [...(kind ? [kind] : []), `t = ${best}${phaseText(time, initialTime, most)}`, ...limit];
}

/** The texts at the two ends of a channel. A threshold follows the consumption as `≥`. */
export function rateLabels(channel: Channel, most = Infinity): { produce: string; consume: string } {
  const { produce, consume, threshold, initialProduce, initialConsume, initialThreshold } = channel;
  const needed = threshold || initialThreshold
    ? ` ≥${phaseText(threshold ?? consume, initialThreshold ?? initialConsume, most)}`
    : "";
  return {
    produce: phaseText(produce, initialProduce, most),
    consume: phaseText(consume, initialConsume, most) + needed,
  };
}

/** The whole graph for Graphviz, with its times, rates, tokens and capacities as labels. */
export function graphToDot({ name, actors, channels }: GraphModel): string {
  return writeDot({
    name,
    attributes: { rankdir: "LR" },
    nodeDefaults: { shape: "box", style: "rounded" },
    nodes: actors.map((actor) => ({
      id: actor.name,
      attributes: { label: [actor.name, ...actorLines(actor)].join("\n") },
    })),
    edges: channels.map((channel) => {
      const { produce, consume } = rateLabels(channel);
      const tokens = channel.tokens > 0 ? [`● ${channel.tokens}`] : [];
      const capacity = channel.capacity === undefined ? [] : [`capacity ${channel.capacity}`];
      const label = [channel.name, ...tokens, ...capacity].join("\n");
      const attributes = { label, taillabel: produce, headlabel: consume, style: channel.role && "dashed" };
      return { from: actors[channel.from].name, to: actors[channel.to].name, attributes };
    }),
  });
}
