/** One copy of a level inside the flat graph. */
import { show } from "../../base/text.ts";
import type { Actor, Channel, Port } from "../../model/graph.ts";
import { pathTo } from "../../model/hierarchy.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import type { PortName } from "./events.ts";
import type { FlatDraft } from "./flat_draft.ts";
import { tokenCount } from "./level.ts";
import { OUTSIDE, queuesOf, type Run, type Stream, streamsOf, volume } from "./links.ts";
import type { Nest } from "./resolve.ts";

/** Where channels attach to an actor or to a copy of a subgraph. */
export interface Placed {
  entry(port: PortName): number;
  exit(port: PortName): number;
}

/** What all copies share. */
export interface Flattening {
  readonly draft: FlatDraft;
  /** Whether subgraphs get the Start and End actors of hierarchical execution. */
  readonly guarded: boolean;
  /** Whether a level keeps its actors, and does not get one per firing. */
  readonly isCompact: (level: Nest, repeated: boolean) => boolean;
  /** Adds an ordinary actor in place of a subgraph that is not opened. */
  readonly closed: (actor: Actor, child: Nest, firings: bigint) => number;
}

/**
 * Whether the level's actors can stay as they are, if `repeated` firings of the subgraph share them. Otherwise tokens
 * or the order of phases would leak from one firing to the next, and each firing of an actor becomes an actor.
 */
export function staysCompact(level: Nest, repeated: boolean): boolean {
  if (level.delays.some(({ persistence }) => persistence === "reset")) return false;
  if (!repeated) return true;
  const { actors, channels } = makeExplicit(level.graph).model;
  return actors.every(({ time }) => time.length === 1) &&
    channels.every((channel) => BigInt(channel.tokens) % volume(level, channel) === 0n);
}

/** The name of one firing, from 0, of an actor that has `count` of them. */
export function firingName(name: string, index: number, count: bigint): string {
  return count === 1n ? name : `${name}[${index}]`;
}

function inPhase({ time, times, bestTime, concurrency: _limit, ...rest }: Actor, firing: number): Actor {
  const phase = firing % time.length;
  return {
    ...rest,
    time: [time[phase]],
    ...bestTime && { bestTime: [bestTime[phase]] },
    ...times && { times: times.map((typed) => ({ type: typed.type, time: [typed.time[phase]] })) },
  };
}

interface End {
  readonly actor: number;
  readonly port?: Port;
}

function withoutPorts({ fromPort: _from, toPort: _to, ...rest }: Channel): Channel {
  return rest;
}

/** The copy stands for `repeats` firings of the subgraph per iteration of the top graph. */
export class FlatCopy implements Placed {
  readonly #job: Flattening;
  readonly #level: Nest;
  readonly #path: string;
  readonly #repeats: bigint;
  readonly #depth: number;
  /** Per actor: itself, or each of its firings. */
  readonly #units: Placed[][];
  readonly #ports = new Map<PortName, number>();
  #start: number | undefined;
  #end: number | undefined;
  #freeRank: number | undefined;

  /** Adds the copy to the draft, with its subgraphs opened `depth` levels further. */
  constructor(job: Flattening, level: Nest, path: string, repeats: bigint, depth: number) {
    this.#job = job;
    this.#level = level;
    this.#path = path;
    this.#repeats = repeats;
    this.#depth = depth;
    const compact = job.isCompact(level, repeats > 1n);
    this.#units = level.graph.actors.map((actor, a) => {
      const count = level.firings[a];
      const { concurrency: _limit, ...unlimited } = actor;
      if (compact) return [this.#place(a, this.#keepsLimits(a, a) ? actor : unlimited, repeats * count)];
      return Array.from({ length: Number(count) }, (_, k) => {
        return this.#place(a, { ...inPhase(actor, k), name: firingName(actor.name, k, count) }, repeats);
      });
    });
    if (compact) this.#joinActors();
    else this.#joinFirings(streamsOf(level, "flatten()"));
    if (job.guarded && path !== "") job.draft.order(this.exit(undefined), this.entry(undefined), repeats);
  }

  /** An input interface, or an actor that precedes all others. */
  entry(port: PortName): number {
    return this.#ports.get(port) ?? (this.#start ??= this.#guard("start", "input"));
  }

  /** An output interface, or an actor that follows all others. */
  exit(port: PortName): number {
    return this.#ports.get(port) ?? (this.#end ??= this.#guard("end", "output"));
  }

  #guard(name: "start" | "end", outer: "input" | "output"): number {
    const { draft, guarded } = this.#job;
    const guard = draft.add({ name: `${this.#path}:${name}`, time: [0], role: "order" }, this.#repeats);
    this.#units.forEach((units, a) => {
      const outside = guarded && this.#level.nodes[a].type === outer;
      for (const unit of units) {
        if ((name === "start") !== outside) draft.order(guard, unit.entry(undefined));
        else draft.order(unit.exit(undefined), guard);
      }
    });
    const other = name === "start" ? this.#end : this.#start;
    if (other !== undefined) name === "start" ? draft.order(guard, other) : draft.order(other, guard);
    return guard;
  }

  #isOpened(a: number): boolean {
    return this.#level.nodes[a].child !== undefined && this.#depth > 0;
  }

  /** Whether a capacity or concurrency limit between these actors stays an option, and does not become a channel. */
  #keepsLimits(from: number, to: number): boolean {
    return this.#repeats === 1n && !this.#isOpened(from) && !this.#isOpened(to);
  }

  #place(a: number, actor: Actor, firings: bigint): Placed {
    const { type, child, rate } = this.#level.nodes[a];
    const name = pathTo(this.#path, actor.name);
    if (child && this.#isOpened(a)) return new FlatCopy(this.#job, child, name, firings, this.#depth - 1);
    const discards = type === "output" && this.#level.graph.channels.some((c) => c.to === a && c.consume[0] > rate);
    const kind = type === "actor" ? undefined : discards ? "round-buffer" : "broadcast";
    const position = child
      ? this.#job.closed({ ...actor, name }, child, firings)
      : this.#job.draft.add({ ...actor, name, ...kind && { kind } }, firings);
    if (type === "input" || type === "output") this.#ports.set(actor.name, position);
    return { entry: () => position, exit: () => position };
  }

  #connect(channel: Channel, from: End, to: End, tokens: bigint): void {
    const name = pathTo(this.#path, channel.name);
    this.#job.draft.connect({
      ...withoutPorts(channel),
      name,
      from: from.actor,
      to: to.actor,
      tokens: tokenCount(tokens * this.#repeats, () => `flatten(): channel ${show(name)}`),
      ...from.port && { fromPort: from.port },
      ...to.port && { toPort: to.port },
    });
  }

  /** The port of an actor. Without a rank it would depend on the order of the flat channels, which splicing changes. */
  #port(actor: number, port: Port | undefined, c: number): Port | undefined {
    const ranked = this.#level.graph.channels.length;
    return c < ranked && !this.#isOpened(actor) ? { ...port, rank: port?.rank ?? this.#firstFreeRank + c } : undefined;
  }

  get #firstFreeRank(): number {
    return this.#freeRank ??= this.#level.graph.channels.reduce(
      (free, { fromPort, toPort }) => Math.max(free, (fromPort?.rank ?? -1) + 1, (toPort?.rank ?? -1) + 1),
      0,
    );
  }

  #joinActors(): void {
    const { graph } = this.#level;
    makeExplicit(graph).model.channels.forEach((explicit, c) => {
      const { from, to, fromPort, toPort, tokens } = explicit;
      const channel = this.#keepsLimits(from, to) ? graph.channels[c] : explicit;
      if (!channel) return;
      const source = { actor: this.#units[from][0].exit(fromPort?.name), port: this.#port(from, fromPort, c) };
      const target = { actor: this.#units[to][0].entry(toPort?.name), port: this.#port(to, toPort, c) };
      this.#connect(channel, source, target, BigInt(tokens));
    });
  }

  #joinFirings(streams: readonly Stream[]): void {
    const { draft } = this.#job;
    const queues = queuesOf(this.#level.graph, streams, (a) => this.#isOpened(a)).map(({ actor, port }) =>
      this.#units[actor].map((unit) => {
        const firing = unit.entry(port);
        return { firing, started: this.#isOpened(actor) ? firing : draft.witness(firing) };
      })
    );
    for (const queue of queues) {
      queue.forEach(({ started }, k) => {
        draft.order(started, queue[(k + 1) % queue.length].firing, k + 1 === queue.length ? this.#repeats : 0n);
      });
    }
    streams.forEach((stream, c) => {
      const { channel, runs } = stream;
      const [sources, targets] = [this.#ends(stream, c, "fork"), this.#ends(stream, c, "join")];
      runs.forEach((run, r) => {
        const name = firingName(channel.name, r, BigInt(runs.length));
        const piece = { ...channel, name, produce: [run.tokens], consume: [run.tokens] };
        this.#connect(piece, sources.get(run)!, targets.get(run)!, BigInt(run.distance) * BigInt(run.tokens));
      });
    });
  }

  /** Where each run starts ("fork") or ends ("join"). Several runs at one port meet in an actor of that kind. */
  #ends(stream: Stream, c: number, kind: "fork" | "join"): Map<Run, End> {
    const { channel } = stream;
    const ends = new Map<Run, End>();
    for (const [firing, runs] of Map.groupBy(stream.runs, (run) => kind === "fork" ? run.fromFiring : run.toFiring)) {
      const end = this.#firingEnd(stream, c, kind, firing);
      if (runs.length === 1 || channel.role !== undefined) {
        for (const run of runs) ends.set(run, end);
        continue;
      }
      const name = `${channel.name}:${kind}${firing === OUTSIDE ? "" : `[${firing}]`}`;
      const actor = this.#job.draft.add({ name: pathTo(this.#path, name), time: [0], kind, role: kind }, this.#repeats);
      const rate = [runs.reduce((total, run) => total + run.tokens, 0)];
      const [from, to] = kind === "fork" ? [end, { actor }] : [{ actor }, end];
      this.#connect({ ...channel, name, produce: rate, consume: rate }, from, to, 0n);
      // A firing reads the tokens of earlier iterations first.
      if (kind === "join") runs.sort((a, b) => b.distance - a.distance);
      runs.forEach((run, rank) => ends.set(run, { actor, port: { rank } }));
    }
    return ends;
  }

  #firingEnd({ channel, delay }: Stream, c: number, kind: "fork" | "join", firing: number): End {
    if (firing !== OUTSIDE) {
      const { from, to, fromPort, toPort } = channel;
      return kind === "fork"
        ? { actor: this.#units[from][firing].exit(fromPort?.name), port: this.#port(from, fromPort, c) }
        : { actor: this.#units[to][firing].entry(toPort?.name), port: this.#port(to, toPort, c) };
    }
    const [holder, role] = kind === "fork" ? [delay.set, "init"] : [delay.get, "end"];
    if (holder !== undefined) return { actor: this.#units[holder][0].entry(undefined) };
    const name = pathTo(this.#path, `${channel.name}:${role}`);
    return { actor: this.#job.draft.add({ name, time: [0], role }, this.#repeats) };
  }
}
