/** A graph under construction. Builders and file readers both go through it, so all models obey the same rules. */
import { ModelError } from "../base/errors.ts";
import type { Drafting } from "../base/ledger.ts";
import { lookUp } from "../base/names.ts";
import { listOf, plural, show } from "../base/text.ts";
import { sum } from "../math/integer.ts";
import { Rational } from "../math/rational.ts";
import type { GraphModel } from "./graph.ts";
import type { ActorSpec, ChannelSpec } from "./graph_options.ts";
import { fromActor, fromChannel, type PhaseCounts, spread, toActor, toChannel } from "./graph_phases.ts";
import type { Time } from "./time.ts";

/** A phase count, and the array that fixed it. */
interface Claim {
  readonly count: number;
  readonly by: string;
}

interface ActorEntry {
  readonly name: string;
  spec: ActorSpec;
  cyclic?: Claim;
  initial?: Claim;
  /** Set if some initial rate or time is a plain number, which means one initial phase unless an array says more. */
  starts?: boolean;
  readonly channels: number[];
}

interface ChannelEntry {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  spec: ChannelSpec;
}

function phaseCounts(actor: ActorEntry): PhaseCounts {
  return { cyclic: actor.cyclic?.count ?? 1, initial: actor.initial?.count ?? Number(actor.starts ?? false) };
}

function total(rates: number | number[] | undefined): number {
  return Array.isArray(rates) ? sum(rates) : rates ?? 1;
}

/** The first phase, from 0, in which `low` exceeds `high`, or -1. */
function firstExcess(low: Time | Time[], high: Time | Time[]): number {
  const phases = Math.max(...[low, high].map((value) => Array.isArray(value) ? value.length : 1));
  const highs = spread(high, phases);
  return spread(low, phases).findIndex((value, phase) => Rational.from(value).gt(highs[phase]));
}

/** Mutable. Its methods take checked options, and leave it unusable when they throw. */
export class GraphDraft {
  /** The graph's name. */
  name: string;
  #concurrency: number | undefined;
  readonly #actors: ActorEntry[] = [];
  readonly #channels: ChannelEntry[] = [];
  readonly #actorIndex = new Map<string, number>();
  readonly #channelIndex = new Map<string, number>();
  readonly #lastSuffix = new Map<string, number>();

  /** An empty graph, whose actors get the limit `concurrency` unless they bring their own. */
  constructor(name: string, concurrency?: number) {
    this.name = name;
    this.#concurrency = concurrency === Infinity ? undefined : concurrency;
  }

  /** A draft that holds `model`. */
  static of(model: GraphModel): GraphDraft {
    const draft = new GraphDraft(model.name);
    for (const actor of model.actors) draft.addActor(actor.name, fromActor(actor));
    for (const channel of model.channels) {
      draft.addChannel(model.actors[channel.from].name, model.actors[channel.to].name, fromChannel(channel));
    }
    draft.#concurrency = model.defaultConcurrency;
    return draft;
  }

  /** Adds an actor. */
  addActor(name: string, spec: ActorSpec): void {
    if (this.#actorIndex.has(name)) {
      throw new ModelError(
        `Graph ${show(this.name)} already has an actor ${show(name)}. ` +
          `Choose another name, or change that actor with withActor(${show(name)}, { ... }).`,
      );
    }
    const limited = spec.concurrency === undefined && this.#concurrency !== undefined;
    const actor = { name, spec: limited ? { ...spec, concurrency: this.#concurrency } : spec, channels: [] };
    this.#actorIndex.set(name, this.#actors.push(actor) - 1);
    this.#admitActor(actor);
  }

  /** Adds a channel between two actors that exist. */
  addChannel(source: string, target: string, spec: ChannelSpec): void {
    const from = this.#actorIndex.get(source) ?? this.#missingEnd(source, source, target);
    const to = this.#actorIndex.get(target) ?? this.#missingEnd(target, source, target);
    const name = spec.name ?? this.#freeName(`${source}->${target}`);
    if (this.#channelIndex.has(name)) {
      throw new ModelError(
        `Graph ${show(this.name)} already has a channel ${show(name)}. ` +
          `Choose another name, or change that channel with withChannel(${show(name)}, { ... }).`,
      );
    }
    const channel = { name, from, to, spec };
    const position = this.#channels.push(channel) - 1;
    this.#channelIndex.set(name, position);
    this.#actors[from].channels.push(position);
    if (to !== from) this.#actors[to].channels.push(position);
    this.#admitChannel(channel);
  }

  /** Replaces the given options of an actor. */
  changeActor(name: string, changes: ActorSpec, where: string): void {
    const actor = this.#actors[lookUp(this.#actorIndex, name, "actor", where)];
    actor.spec = { ...actor.spec, ...changes };
    this.#admitActor(actor);
  }

  /** Gives an actor one time, on every type of processor that it runs on. */
  retime(name: string, time: Time | Time[], where: string): void {
    const { times } = this.#actors[lookUp(this.#actorIndex, name, "actor", where)].spec;
    const typed = times && { times: new Map([...times.keys()].map((type) => [type, time])) };
    this.changeActor(name, { time, ...typed }, where);
  }

  /** Gives an actor a time on one type of processor. A default time that is that of its first type stays so. */
  retimeOn(type: string, name: string, time: Time | Time[], where: string): void {
    const { spec } = this.#actors[lookUp(this.#actorIndex, name, "actor", where)];
    const [firstType, firstTime] = spec.times?.entries().next().value ?? [];
    const usual = spec.time ?? firstTime ?? 1;
    const follows = firstType === type && firstExcess(usual, firstTime!) < 0 && firstExcess(firstTime!, usual) < 0;
    this.changeActor(name, { time: follows ? time : usual, times: new Map(spec.times).set(type, time) }, where);
  }

  /** Replaces the given options of a channel. */
  changeChannel(name: string, changes: ChannelSpec, where: string): void {
    const channel = this.#channels[lookUp(this.#channelIndex, name, "channel", where)];
    if (changes.name !== undefined && changes.name !== name) {
      throw new ModelError(`${where}: a channel keeps its name. Add the channel under the name that you want.`);
    }
    channel.spec = { ...channel.spec, ...changes };
    this.#admitChannel(channel);
  }

  /** Gives every actor, present or added later, the limit `concurrency`. */
  limitAll(concurrency: number): void {
    this.#concurrency = concurrency === Infinity ? undefined : concurrency;
    for (const actor of this.#actors) actor.spec = { ...actor.spec, concurrency };
  }

  /** Makes an actor use the named channels first, in that order, and then its others as they were added. */
  orderPorts(name: string, order: readonly string[], where: string): void {
    const position = lookUp(this.#actorIndex, name, "actor", where);
    const own = this.#actors[position].channels.map((c) => this.#channels[c]);
    const ranks = new Map<ChannelEntry, number>();
    for (const channelName of order) {
      const channel = this.#channels[lookUp(this.#channelIndex, channelName, "channel", where)];
      if (channel.from !== position && channel.to !== position) {
        const choices = listOf(own.map((entry) => show(entry.name)));
        throw new ModelError(
          `${where}: channel ${show(channelName)} is not one of this actor's, which are ${choices}.`,
        );
      }
      if (ranks.has(channel)) throw new ModelError(`${where}: channel ${show(channelName)} is listed twice. Drop one.`);
      ranks.set(channel, ranks.size);
    }
    for (const channel of own) {
      const rank = ranks.get(channel) ?? order.length;
      const { fromPort, toPort } = channel.spec;
      if (channel.from === position) channel.spec = { ...channel.spec, fromPort: { ...fromPort, rank } };
      if (channel.to === position) channel.spec = { ...channel.spec, toPort: { ...toPort, rank } };
    }
  }

  /** About how many rates and times the model holds, with every phase written out. */
  get entries(): number {
    let entries = 0;
    for (const actor of this.#actors) {
      const { cyclic, initial } = phaseCounts(actor);
      entries += (cyclic + initial) * (1 + (actor.spec.times?.size ?? 0) + actor.channels.length);
    }
    return entries;
  }

  /** The model as it stands. */
  freeze(): GraphModel {
    const phases = this.#actors.map(phaseCounts);
    const actors = this.#actors.map(({ name, spec }, a) => toActor(name, spec, phases[a]));
    const channels = this.#channels.map((entry) => toChannel(entry, phases[entry.from], phases[entry.to]));
    for (const { name, produce, consume } of channels) {
      if (!Number.isSafeInteger(sum(produce)) || !Number.isSafeInteger(sum(consume))) {
        throw new ModelError(`Channel ${show(name)} moves over 2^53 tokens per cycle of phases. Use larger tokens.`);
      }
    }
    const model = { name: this.name, actors, channels };
    return this.#concurrency === undefined ? model : { ...model, defaultConcurrency: this.#concurrency };
  }

  #missingEnd(end: string, source: string, target: string): number {
    const where = `Channel from ${show(source)} to ${show(target)}`;
    return lookUp(this.#actorIndex, end, "actor", where, "Add actors before the channels that join them.");
  }

  #freeName(wish: string): string {
    if (!this.#channelIndex.has(wish)) return wish;
    let suffix = this.#lastSuffix.get(wish) ?? 1;
    while (this.#channelIndex.has(`${wish}#${++suffix}`));
    this.#lastSuffix.set(wish, suffix);
    return `${wish}#${suffix}`;
  }

  /** Lets an array fix an actor's number of phases. `field` and `channel` say where it stands. */
  #claim(actor: ActorEntry, sort: "cyclic" | "initial", value: unknown, field: string, channel?: string): void {
    if (sort === "initial" && value !== undefined) actor.starts = true;
    const earlier = actor[sort];
    if (!Array.isArray(value) || value.length === earlier?.count) return;
    const by = channel === undefined ? `its ${field}` : `${field} of channel ${show(channel)}`;
    if (!earlier) {
      actor[sort] = { count: value.length, by };
      return;
    }
    const phases = plural(earlier.count, sort === "initial" ? "initial phase" : "phase");
    throw new ModelError(
      `Actor ${show(actor.name)} has ${phases} by ${earlier.by}, but ${by} lists ${value.length}. ` +
        "Give every array of one actor the same length, or give a single number for all phases.",
    );
  }

  #admitActor(actor: ActorEntry): void {
    const { time, times, bestTime, initialTime } = actor.spec;
    this.#claim(actor, "cyclic", time, "time");
    this.#claim(actor, "cyclic", bestTime, "bestTime");
    times?.forEach((typed, type) => this.#claim(actor, "cyclic", typed, `time on ${show(type)}`));
    this.#claim(actor, "initial", initialTime, "initialTime");
    if (bestTime !== undefined && firstExcess(bestTime, time ?? times?.values().next().value ?? 1) >= 0) {
      throw new ModelError(`Actor ${show(actor.name)}: bestTime exceeds time, the worst case. Swap or correct them.`);
    }
  }

  #admitChannel({ name, from, to, spec }: ChannelEntry): void {
    const [source, target] = [this.#actors[from], this.#actors[to]];
    this.#claim(source, "cyclic", spec.produce, "produce", name);
    this.#claim(target, "cyclic", spec.consume, "consume", name);
    this.#claim(target, "cyclic", spec.threshold, "threshold", name);
    this.#claim(source, "initial", spec.initialProduce, "initialProduce", name);
    this.#claim(target, "initial", spec.initialConsume, "initialConsume", name);
    this.#claim(target, "initial", spec.initialThreshold, "initialThreshold", name);
    const fail = (problem: string): never => {
      throw new ModelError(`Channel ${show(name)} from ${show(source.name)} to ${show(target.name)}: ${problem}`);
    };
    if ((total(spec.produce) === 0) !== (total(spec.consume) === 0)) {
      const end = total(spec.produce) === 0 ? "produce" : "consume";
      fail(`${end} is 0 in every phase, so no balance exists. Make it positive, or switch off both ends with 0.`);
    }
    if (spec.capacity !== undefined && spec.capacity < (spec.tokens ?? 0)) {
      fail(
        `capacity ${spec.capacity} is below its ${spec.tokens} initial tokens. Raise it to at least ${spec.tokens}.`,
      );
    }
    if (spec.threshold !== undefined && firstExcess(spec.consume ?? 1, spec.threshold) >= 0) {
      fail("threshold is below consume. A firing cannot take more than it waits for, so raise the threshold.");
    }
    if (spec.initialThreshold !== undefined && firstExcess(spec.initialConsume ?? 0, spec.initialThreshold) >= 0) {
      fail("initialThreshold is below initialConsume. Raise the threshold.");
    }
  }
}

/** How a ledger keeps graphs. */
export const graphDrafting: Drafting<GraphDraft, GraphModel> = {
  thaw: (model) => GraphDraft.of(model),
  freeze: (draft) => draft.freeze(),
};
