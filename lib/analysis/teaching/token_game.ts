/** The token game: firing one actor at a time, and a timed execution as a sequence of such moves. */
import { LimitError } from "../../base/errors.ts";
import { Rational } from "../../math/rational.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { type ExplicitGraph, makeExplicit } from "../../transform/explicit.ts";
import { balance } from "../consistency/balance.ts";
import { execute } from "../simulation/trace.ts";

/** The tokens that firing `n` of the channel's producer delivers. */
export function produced({ produce, initialProduce }: Channel, n: number | bigint): number {
  return ofFiring(produce, initialProduce, n);
}

/** The tokens that firing `n` of the channel's consumer takes. */
export function consumed({ consume, initialConsume }: Channel, n: number | bigint): number {
  return ofFiring(consume, initialConsume, n);
}

/** The tokens that must be present for firing `n` of the channel's consumer. */
export function awaited(channel: Channel, n: number | bigint): number {
  return ofFiring(channel.threshold ?? channel.consume, channel.initialThreshold ?? channel.initialConsume, n);
}

function ofFiring(cyclic: readonly number[], initial: readonly number[] = [], n: number | bigint): number {
  return initial[Number(n)] ?? cyclic[Number((BigInt(n) - BigInt(initial.length)) % BigInt(cyclic.length))];
}

/** Where a game stands. Channels are those of the explicit graph, so free space counts as tokens. */
export interface Position {
  readonly tokens: readonly bigint[];
  readonly fired: readonly number[];
}

/** What an actor's next firing lacks on one channel of the original graph. */
export interface Lack {
  readonly channel: number;
  readonly of: "tokens" | "space";
  readonly needs: number;
  readonly has: bigint;
}

/** The firing rule of one graph. Firings take no time here. */
export class Rules {
  readonly explicit: ExplicitGraph;
  readonly start: Position;
  /** The channels of the explicit graph that each actor reads. */
  readonly inputs: readonly number[][];
  /** Those that it writes. */
  readonly outputs: readonly number[][];

  constructor(readonly model: GraphModel) {
    this.explicit = makeExplicit(model);
    const { actors, channels } = this.explicit.model;
    this.start = { tokens: channels.map(({ tokens }) => BigInt(tokens)), fired: actors.map(() => 0) };
    this.inputs = actors.map(() => []);
    this.outputs = actors.map(() => []);
    channels.forEach(({ from, to }, c) => {
      this.outputs[from].push(c);
      this.inputs[to].push(c);
    });
  }

  /** Why the actor cannot fire; empty if it can. */
  lacks({ tokens, fired }: Position, actor: number): Lack[] {
    return this.inputs[actor].flatMap((c) => {
      const [origin, needs] = [this.explicit.origins[c], awaited(this.explicit.model.channels[c], fired[actor])];
      if (origin.kind === "concurrency" || tokens[c] >= needs) return [];
      return { channel: origin.channel, of: origin.kind === "data" ? "tokens" : "space", needs, has: tokens[c] };
    });
  }

  /** The position after a firing that lacks nothing. */
  fire(position: Position, actor: number): Position {
    const [tokens, fired, { channels }] = [[...position.tokens], [...position.fired], this.explicit.model];
    for (const c of this.inputs[actor]) tokens[c] -= BigInt(consumed(channels[c], fired[actor]));
    for (const c of this.outputs[actor]) tokens[c] += BigInt(produced(channels[c], fired[actor]));
    fired[actor]++;
    return { tokens, fired };
  }
}

/** The start or the end of a firing, with the position that it leaves. */
export interface Move extends Position {
  readonly event: "start" | "end";
  readonly actor: number;
  readonly firing: number;
  readonly time: Rational;
}

/** The moves of a self-timed execution, and why there are no more. */
export interface Recording {
  readonly moves: readonly Move[];
  readonly ending: "done" | "deadlock" | "cut";
  readonly consistent: boolean;
}

/** What can be read in one picture, and stepped through with one slider. */
export const MOST = { actors: 30, channels: 60, moves: 300 } as const;

/** Puts the simulator's starts and ends in an order in which causes come first, also within one instant. */
export function record(rules: Rules, iterations: number): Recording {
  const { model, explicit: { model: { channels } } } = rules;
  if (model.actors.length > MOST.actors || model.channels.length > MOST.channels) {
    throw new LimitError(
      `play() draws up to ${MOST.actors} actors and ${MOST.channels} channels, but the graph has ` +
        `${model.actors.length} and ${model.channels.length}. Use simulate() or fire().`,
    );
  }
  const solved = balance(model);
  const consistent = "iteration" in solved;
  const wanted = model.actors.map(({ time, initialTime = [] }, a) =>
    initialTime.length +
    iterations * Math.min(MOST.moves, consistent ? Number(solved.iteration.firings[a]) : time.length)
  );
  const { trace, deadlock } = execute(model, wanted.map((count) => Math.min(count, MOST.moves)));
  const [tokens, fired] = [[...rules.start.tokens], [...rules.start.fired]];
  const delivered = channels.map(() => 0);
  const running: { actor: number; firing: number }[] = [];

  const candidates = () => [
    ...running.map((run) => ({ ...run, event: "end" as const, tick: trace.ends[run.actor][run.firing] })),
    ...fired.flatMap((firing, actor) => {
      const ready = firing < trace.starts[actor].length &&
        rules.inputs[actor].every((c) => tokens[c] >= awaited(channels[c], firing));
      return ready ? { actor, firing, event: "start" as const, tick: trace.starts[actor][firing] } : [];
    }),
  ];
  // Tokens keep their order, so those of a firing that overtakes an earlier one wait for it.
  const deliver = (c: number, actor: number) => {
    for (; delivered[c] < fired[actor]; delivered[c]++) {
      const count = produced(channels[c], delivered[c]);
      if (count > 0 && running.some((run) => run.actor === actor && run.firing === delivered[c])) return;
      tokens[c] += BigInt(count);
    }
  };

  const moves: Move[] = [];
  for (let open = candidates(); open.length > 0; open = candidates()) {
    if (moves.length === MOST.moves) return { moves, ending: "cut", consistent };
    const { event, actor, firing, tick } = open.reduce((first, other) => other.tick < first.tick ? other : first);
    if (event === "start") {
      for (const c of rules.inputs[actor]) tokens[c] -= BigInt(consumed(channels[c], firing));
      running.push({ actor, firing: fired[actor]++ });
    } else {
      running.splice(running.findIndex((run) => run.actor === actor && run.firing === firing), 1);
      for (const c of rules.outputs[actor]) deliver(c, actor);
    }
    moves.push({ event, actor, firing, time: Rational.of(tick, trace.scale), tokens: [...tokens], fired: [...fired] });
  }
  return { moves, ending: deadlock ? "deadlock" : "done", consistent };
}
