/** Fewer and fuller transfers between each pair of actors (Fakih 2016, section 7.4.4). */
import { ModelError } from "../base/errors.ts";
import { nameSupply } from "../base/names.ts";
import { show } from "../base/text.ts";
import { gcd, sum } from "../math/integer.ts";
import type { Channel, GraphModel } from "../model/graph.ts";
import { isBuffer, isSwitchedOff, requireClass } from "../model/graph_queries.ts";

/** What a transfer can carry. */
export interface PackTransfersOptions {
  /** Bytes per word, which becomes the token of each packed channel. Default 4. */
  readonly width?: number;
  /** The most words that one firing may move on one channel, as a DMA controller's `payload`. Default: unlimited. */
  readonly payload?: number;
}

/** Some words of each unit of a channel. A unit is the most tokens that divide both of its rates and its initial tokens. */
interface Piece {
  readonly channel: Channel;
  readonly unit: number;
  readonly words: number;
}

const MOST_PIECES = 100_000;

/** Fills each transfer in the order of the channels, and splits only a channel that no transfer can hold. */
function fill(pieces: readonly Piece[], room: number): Piece[][] {
  const packs: Piece[][] = [];
  let used = Infinity;
  for (const piece of pieces) {
    for (let left = piece.words; left > 0; left -= room) {
      const words = Math.min(left, room);
      if (packs.length === 0 || used + words > room) [used, packs[packs.length]] = [0, []];
      packs.at(-1)!.push({ ...piece, words });
      used += words;
    }
  }
  return packs;
}

/** Merges the channels that run between the same actors with the same delay. Every firing waits for what it did before. */
export function packTransfers(
  model: GraphModel,
  { width = 4, payload = Infinity }: PackTransfersOptions,
  where: string,
): GraphModel {
  requireClass(model, "sdf", where, "Make each cycle of phases one firing.");
  const unitOf = ({ produce, consume, tokens }: Channel) => gcd(gcd(produce[0], consume[0]), tokens);
  const parallel = Map.groupBy(model.channels, (channel) => {
    const { from, to, produce, consume, tokens } = channel;
    return isBuffer(channel) && !isSwitchedOff(channel)
      ? `${from} ${to} ${[produce[0], consume[0], tokens].map((n) => n / unitOf(channel))}`
      : channel;
  });
  const fresh = nameSupply(model.channels.map(({ name }) => name));
  const channels = [...parallel].flatMap(([key, group]): Channel[] => {
    if (typeof key !== "string") return group;
    const [{ from, to, name }, pieces] = [
      group[0],
      group.map((channel) => {
        const unit = unitOf(channel);
        return { channel, unit, words: Math.max(1, Math.ceil(unit * (channel.tokenSize ?? 1) / width)) };
      }),
    ];
    const [produce, consume, tokens] = [group[0].produce[0], group[0].consume[0], group[0].tokens].map((n) =>
      n / pieces[0].unit
    );
    const room = Math.floor(payload / Math.max(produce, consume));
    if (room === 0 || sum(pieces.map(({ words }) => words)) / room > MOST_PIECES) {
      throw new ModelError(
        `${where}: a firing on channel ${show(name)} cannot be cut to a payload of ${payload}. Raise it, or the width.`,
      );
    }
    const named = new Set<string>();
    return fill(pieces, room).map((pack) => {
      const [words, first] = [sum(pack.map((piece) => piece.words)), pack[0].channel];
      const units = pack.reduce(
        (least, { channel, unit }) => Math.min(least, Math.floor((channel.capacity ?? Infinity) / unit)),
        Infinity,
      );
      const ranks = {
        ...first.fromPort?.rank !== undefined && { fromPort: { rank: first.fromPort.rank } },
        ...first.toPort?.rank !== undefined && { toPort: { rank: first.toPort.rank } },
      };
      return {
        name: named.size < named.add(first.name).size ? first.name : fresh(first.name),
        from,
        to,
        produce: [produce * words],
        consume: [consume * words],
        tokens: tokens * words,
        ...units < Infinity && { capacity: units * words },
        tokenSize: width,
        ...ranks,
      };
    });
  });
  return { ...model, channels };
}
