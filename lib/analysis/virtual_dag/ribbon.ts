/** The tokens that one firing reads, traced into subgraphs: a strip of writers over readers for each level. */
import type { Channel } from "../../model/graph.ts";
import type { Nest } from "../hierarchy/resolve.ts";
import { type Descent, innerChannel, stretchOf } from "./dependencies.ts";
import { firingOf, readBy, type Stretch, tokensBefore } from "./tokens.ts";

/** Tokens that one firing writes or reads, or that several do where they are many. */
export interface Segment extends Stretch {
  readonly side: "written" | "read";
  readonly label: string;
  readonly state: "needed" | "other" | "initial" | "discarded";
}

/** One level. Where it shows several firings of a subgraph, their tokens follow each other. */
export interface Strip {
  readonly channel: string;
  readonly segments: readonly Segment[];
  /** Whether firings of the subgraph were left out. */
  readonly cut: boolean;
}

/** The channel in one firing of a subgraph, and the tokens of it that are needed. */
interface Part {
  readonly prefix: string;
  readonly needed: Stretch;
}

const MOST_SEGMENTS = 8;
const MOST_PARTS = 4;

/** The firings from `first` to `last`, or one segment for them all. */
function segmentsOf(name: string, rates: readonly number[], first: number, last: number) {
  const segment = (a: number, b: number) => (
    { label: `${name}[${a === b ? a : `${a}…${b}`}]`, from: tokensBefore(rates, a), to: tokensBefore(rates, b + 1) }
  );
  if (last - first >= MOST_SEGMENTS) return [segment(first, last)];
  return Array.from({ length: last - first + 1 }, (_, k) => segment(first + k, first + k));
}

/** The firings of one end of a channel, with those from `first` to `last` as needed. */
function sideOf(level: Nest, actor: number, rates: readonly number[], first: number, last: number) {
  const [{ name }, final] = [level.graph.actors[actor], Number(level.firings[actor]) - 1];
  const ranges = [[0, first - 1, "other"], [first, last, "needed"], [last + 1, final, "other"]] as const;
  return ranges.flatMap(([a, b, state]) => segmentsOf(name, rates, a, b).map((segment) => ({ ...segment, state })));
}

function writersIn({ produce }: Channel, { from, to }: Stretch): [first: number, last: number] {
  return to <= Math.max(0, from) ? [0, -1] : [firingOf(produce, Math.max(0, from)), firingOf(produce, to - 1)];
}

function written(level: Nest, channel: Channel, needed: Stretch): Segment[] {
  const initial = { label: "initial", from: -channel.tokens, to: 0, state: "initial" } as const;
  return [initial, ...sideOf(level, channel.from, channel.produce, ...writersIn(channel, needed))]
    .map((segment) => ({ ...segment, side: "written" }));
}

function kept(level: Nest, channel: Channel, { prefix, needed }: Part, descent: Descent): Segment[] {
  const { from, to } = stretchOf(level, channel, 0, descent.outputDelays);
  return [
    { side: "read", label: "", from: -channel.tokens, to: from, state: "discarded" },
    { side: "read", label: "", from, to: needed.from, state: "other" },
    { side: "read", label: prefix, ...needed, state: "needed" },
    { side: "read", label: "", from: needed.to, to, state: "other" },
  ];
}

function shifted(segments: readonly Segment[], by: number): Segment[] {
  return segments.filter(({ from, to }) => from < to).map((s) => ({ ...s, from: s.from + by, to: s.to + by }));
}

function stripsBelow(level: Nest, channel: Channel, parts: readonly Part[], descent: Descent, cut: boolean): Strip[] {
  const inner = descent.depth > 0 ? innerChannel(level, channel) : undefined;
  if (!inner) return [];
  const start = stretchOf(inner.level, inner.channel, 0, descent.outputDelays).from;
  const [rate] = channel.produce;
  const all = parts.flatMap(({ prefix, needed }) => {
    const [first, last] = writersIn(channel, needed);
    return Array.from({ length: Math.min(last - first + 1, MOST_PARTS + 1) }, (_, k): Part => {
      const before = (first + k) * rate;
      const [from, to] = [Math.max(0, needed.from - before), Math.min(rate, needed.to - before)];
      const name = `${level.graph.actors[channel.from].name}[${first + k}]`;
      return { prefix: prefix ? `${prefix}/${name}` : name, needed: { from: start + from, to: start + to } };
    });
  });
  if (all.length === 0) return [];
  const [shown, length] = [all.slice(0, MOST_PARTS), inner.channel.tokens + inner.channel.consume[0]];
  const segments = shown.flatMap((part, k) => {
    const both = [
      ...written(inner.level, inner.channel, part.needed),
      ...kept(inner.level, inner.channel, part, descent),
    ];
    return shifted(both, k * length + inner.channel.tokens);
  });
  const strip = { channel: inner.channel.name, segments, cut: cut || all.length > shown.length };
  return [
    strip,
    ...stripsBelow(inner.level, inner.channel, shown, { ...descent, depth: descent.depth - 1 }, strip.cut),
  ];
}

/** The strips for what `firing` reads from `channel`, from its own level down. */
export function ribbon(level: Nest, channel: Channel, firing: number, descent: Descent): Strip[] {
  const part = { prefix: "", needed: stretchOf(level, channel, firing, descent.outputDelays) };
  const { from: start } = readBy(channel, 0);
  const readers = level.nodes[channel.to].type === "output"
    ? kept(level, channel, { ...part, prefix: level.graph.actors[channel.to].name }, descent)
    : shifted(sideOf(level, channel.to, channel.consume, firing, firing).map((s) => ({ ...s, side: "read" })), start);
  const segments = shifted([...written(level, channel, part.needed), ...readers], channel.tokens);
  return [{ channel: channel.name, segments, cut: false }, ...stripsBelow(level, channel, [part], descent, false)];
}
