/** One iteration of one configured graph, on tokens that have values. */
import { indexByName } from "../../base/names.ts";
import type { Channel } from "../../model/graph.ts";
import { portsOf } from "../../model/graph_queries.ts";
import type { HierarchyModel } from "../../model/hierarchy.ts";
import { type Attachment, attachments } from "../../model/hierarchy_rules.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import type { Instance } from "../../transform/hierarchy/instance.ts";
import type { Level } from "../hierarchy/level.ts";
import { livenessGraph } from "../hierarchy/live.ts";

/** Tokens per port. */
export type Tokens = readonly (readonly unknown[])[];

/** The data ports of an actor in port order, whether or not their channels are switched on. */
export function dataPorts(model: HierarchyModel, actor: string, side: "input" | "output"): Attachment[] {
  const rank = ({ port }: Attachment) => port?.rank ?? Number.MAX_SAFE_INTEGER;
  return attachments(model).get(actor)!.filter((end) => end.side === side && end.channel.role === undefined)
    .sort((a, b) => rank(a) - rank(b));
}

/** A live level made ready to run. */
export class Plan {
  readonly level: Level<Instance>;
  /** The level's channels, and then those that stand for its limits and for waiting on setters. */
  readonly channels: readonly Channel[];
  /** Per actor: all of `channels` that it reads and writes. */
  readonly ends: ReturnType<typeof portsOf>;
  /** Per actor: the channel at each of its data ports, or -1 if that is switched off. */
  readonly data: readonly { readonly inputs: readonly number[]; readonly outputs: readonly number[] }[];

  constructor(level: Level<Instance>) {
    const { model } = makeExplicit(livenessGraph(level));
    this.level = level;
    this.channels = model.channels;
    this.ends = portsOf(model);
    const index = indexByName(level.graph.channels);
    const carriesData = (c: number) => this.channels[c].role === undefined;
    const channelAt = ({ channel, side, peer }: Attachment): number => {
      let c = index.get(channel.name) ?? -1;
      if (c >= 0 && peer === undefined) {
        const holder = this.ends[level.delays[c][side === "output" ? "set" : "get"] ?? -1];
        c = holder?.[side === "output" ? "inputs" : "outputs"].find(carriesData) ?? -1;
      }
      const replays = c >= 0 && side === "output" && level.nodes[this.channels[c].from].type === "replay";
      return replays ? this.ends[this.channels[c].from].inputs[0] : c;
    };
    this.data = level.graph.actors.map(({ name }, a) => {
      const { inputs, outputs } = this.ends[a];
      if (level.nodes[a].type !== "actor") {
        return { inputs: inputs.filter(carriesData), outputs: outputs.filter(carriesData) };
      }
      const ports = (side: "input" | "output") => dataPorts(level.instance.definition, name, side).map(channelAt);
      return { inputs: ports("input"), outputs: ports("output") };
    });
  }
}

/** Computes a firing of an actor of the level, or gives `undefined` to end the run. */
export type Fire = (
  actor: number,
  firing: number,
  inputs: unknown[][],
  produce: readonly number[],
) => Tokens | undefined;

/** The channels of one iteration. Each keeps every token that it has held, so its final ones are at its end. */
export class Frame {
  /** Per channel of the level: its initial tokens, and then all that were written. */
  readonly streams: unknown[][];
  readonly #plan: Plan;
  readonly #held: number[];
  readonly #read: number[];
  readonly #fired: number[];

  /** `initial` gives the first tokens of a channel of the level. */
  constructor(plan: Plan, initial: (channel: number) => unknown[]) {
    this.#plan = plan;
    this.streams = plan.level.graph.channels.map(({ role }, c) => role === undefined ? initial(c) : []);
    this.#held = plan.channels.map(({ tokens }) => tokens);
    this.#read = this.streams.map(() => 0);
    this.#fired = plan.level.firings.map(() => 0);
  }

  /** Fires each actor for as long as it can, and then those that it feeds. Returns false if `fire` ended the run. */
  run(fire: Fire): boolean {
    const { level, channels, ends } = this.#plan;
    const waiting = new Set(level.graph.actors.keys());
    for (const a of waiting) {
      waiting.delete(a);
      const before = this.#fired[a];
      while (this.#isReady(a)) if (!this.#step(a, fire)) return false;
      if (this.#fired[a] > before) { for (const c of ends[a].outputs) waiting.add(channels[c].to); }
    }
    return true;
  }

  #isReady(a: number): boolean {
    const { level, channels, ends } = this.#plan;
    const phase = this.#fired[a] % level.graph.actors[a].time.length;
    return this.#fired[a] < level.firings[a] &&
      ends[a].inputs.every((c) => this.#held[c] >= channels[c].consume[phase]);
  }

  #step(a: number, fire: Fire): boolean {
    const { level, channels, ends, data } = this.#plan;
    const phase = this.#fired[a] % level.graph.actors[a].time.length;
    const inputs = data[a].inputs.map((c) =>
      c < 0 ? [] : this.streams[c].slice(this.#read[c], this.#read[c] += channels[c].consume[phase])
    );
    const outputs = fire(
      a,
      this.#fired[a]++,
      inputs,
      data[a].outputs.map((c) => c < 0 ? 0 : channels[c].produce[phase]),
    );
    if (!outputs) return false;
    data[a].outputs.forEach((c, port) => outputs[port].forEach((token) => this.streams[c].push(token)));
    for (const c of ends[a].inputs) this.#held[c] -= channels[c].consume[phase];
    for (const c of ends[a].outputs) this.#held[c] += channels[c].produce[phase];
    return true;
  }
}
