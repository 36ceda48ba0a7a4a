/** Rules out the deadlocks that a periodic schedule does not: among initial phases, and on cycles that take no time. */
import { confirm, LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import { bucket, buckets, strongComponents } from "../../math/digraph.ts";
import { bigGcd, largest } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { isSwitchedOff, portsOf, topology } from "../../model/graph_queries.ts";
import { liveness } from "../liveness/liveness.ts";
import { verifyLiveness } from "../liveness/verify.ts";
import { type Subject, totalOf } from "./verify_basics.ts";

const MOST_STEPS = 10_000_000;

/** The steps of a game, in all and per actor, after which a proof by weights is sought instead. */
const [PATIENCE, PATIENCE_PER_ACTOR] = [50_000, 10];

function confirmStocked(channel: Channel): void {
  const { name, initialConsume = [], initialThreshold = initialConsume, threshold = channel.consume } = channel;
  let left = BigInt(channel.tokens) + totalOf(channel.initialProduce);
  [...initialThreshold, largest(threshold)].forEach((needed, n) => {
    confirm(left >= needed, () => `channel ${show(name)} is switched off and runs dry.`);
    left -= BigInt(initialConsume[n] ?? 0);
  });
}

/** An untimed token game. */
class Game {
  readonly fired: bigint[];
  readonly ports;
  readonly #tokens: bigint[];

  constructor(readonly model: GraphModel) {
    this.fired = model.actors.map(() => 0n);
    this.ports = portsOf(model);
    this.#tokens = model.channels.map((channel) => BigInt(channel.tokens));
  }

  /** Fires the actor once if it can, and after a whole cycle as many more cycles as it can, up to `most`. */
  fire(actor: number, most: bigint): boolean {
    const [{ channels, actors }, { inputs, outputs }, tokens] = [this.model, this.ports[actor], this.#tokens];
    const phases = BigInt(actors[actor].time.length);
    const cyclic = this.fired[actor] - BigInt(actors[actor].initialTime?.length ?? 0);
    const pick = (rates: readonly number[], initial: readonly number[] = []) =>
      BigInt(cyclic < 0n ? initial[Number(this.fired[actor])] : rates[Number(cyclic % phases)]);
    const needed = ({ threshold, consume, initialThreshold, initialConsume }: Channel) =>
      pick(threshold ?? consume, initialThreshold ?? initialConsume);
    if (inputs.some((c) => tokens[c] < needed(channels[c]))) return false;
    for (const c of inputs) tokens[c] -= pick(channels[c].consume, channels[c].initialConsume);
    for (const c of outputs) tokens[c] += pick(channels[c].produce, channels[c].initialProduce);
    this.fired[actor]++;
    if (cyclic < 0n || (cyclic + 1n) % phases !== 0n) return true;

    // A cycle restores the actor's self-loops, so those allow every further one.
    for (const c of inputs.filter((c) => channels[c].from !== actor && !isSwitchedOff(channels[c]))) {
      const spare = (tokens[c] - BigInt(largest(channels[c].threshold ?? [], 0))) / totalOf(channels[c].consume);
      if (spare < most) most = spare > 0n ? spare : 0n;
    }
    for (const c of inputs) tokens[c] -= most * totalOf(channels[c].consume);
    for (const c of outputs) tokens[c] += most * totalOf(channels[c].produce);
    this.fired[actor] += most * phases;
    return true;
  }
}

/** Whether a sufficient test gives weights that prove these actors live. The solver proposes them, and is not trusted. */
function isLiveByWeights(model: GraphModel, actors: ReadonlyMap<number, bigint>): boolean {
  const part = { ...model, channels: model.channels.filter(({ from }) => actors.has(from)) };
  const proof = liveness(part, new Budget("", { timeLimit: 3 }), "sc1");
  if (proof.live) verifyLiveness(part, proof);
  return proof.live === true;
}

/** Plays one strongly connected part until each actor has run its initial phases and `cycles`. */
function confirmCompletes(game: Game, cycles: ReadonlyMap<number, bigint>): void {
  const { actors, channels } = game.model;
  const pending = new Set(cycles.keys());
  const awake = new Set(cycles.keys());
  let steps = 0;
  for (const actor of awake) {
    if (pending.size === 0) return;
    if (++steps === PATIENCE + PATIENCE_PER_ACTOR * cycles.size && isLiveByWeights(game.model, cycles)) return;
    if (steps > MOST_STEPS) {
      throw new LimitError(
        `verify(): the start of the graph takes over ${MOST_STEPS} steps to replay. Use larger tokens.`,
      );
    }
    awake.delete(actor);
    if (!game.fire(actor, cycles.get(actor)!)) continue;
    const { time, initialTime = [] } = actors[actor];
    if (game.fired[actor] >= BigInt(initialTime.length) + cycles.get(actor)! * BigInt(time.length)) {
      pending.delete(actor);
    }
    awake.add(actor);
    for (const c of game.ports[actor].outputs) awake.add(channels[c].to);
  }
  confirm(pending.size === 0, () => `actor ${show(actors[[...pending][0]].name)} deadlocks.`);
}

/** Throws if the graph deadlocks although its cyclic phases have a periodic schedule. */
export function verifyStart({ model, cycles, times }: Subject): void {
  for (const channel of model.channels) if (isSwitchedOff(channel)) confirmStocked(channel);
  const initialPhases = model.actors.some((actor) => actor.initialTime);
  const suspects = model.channels.filter((channel) =>
    isSwitchedOff(channel)
      ? channel.initialProduce
      : initialPhases || channel.produce.some((rate, phase) => rate > 0 && times[channel.from].at(BigInt(phase)) === 0n)
  );
  const { count, component } = strongComponents(topology({ ...model, channels: suspects }));
  const game = new Game({ ...model, channels: suspects.filter(({ from, to }) => component[from] === component[to]) });
  const members = buckets(count, component);
  for (let part = 0; part < count; part++) {
    const actors = [...bucket(members, part)];
    if (game.ports[actors[0]].inputs.length === 0) continue;
    const divisor = actors.reduce((common, actor) => bigGcd(common, cycles[actor]), 0n);
    confirmCompletes(game, new Map(actors.map((actor) => [actor, cycles[actor] / divisor])));
  }
}
