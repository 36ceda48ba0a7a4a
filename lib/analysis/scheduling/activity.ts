/** A trace seen from the platform: what each resource does, what its idle time waits for, and who holds each address. */
import { makeExplicit } from "../../transform/explicit.ts";
import type { Sequence } from "../../transform/orders.ts";
import { TokenLine } from "../expansion/token_line.ts";
import type { Trace } from "../simulation/trace.ts";
import { type PlacedBuffer, placedBuffers } from "./buffers.ts";
import { carriedBy, type Wait } from "./causes.ts";
import type { Scheduled } from "./scheduled.ts";

type Tick = number | bigint;

/** What a firing waited for last. */
export type Reason = Pick<Wait, "kind" | "name">;

/** One firing on one resource. */
export interface Activity {
  readonly actor: number;
  readonly firing: number;
  readonly start: Tick;
  readonly end: Tick;
}

/** The time for which a token holds its slot. It has no end if the trace stops before it is read. */
export interface Tenancy {
  readonly buffer: PlacedBuffer;
  readonly address: number;
  readonly start: Tick;
  readonly end: Tick | undefined;
}

/** The resources that a firing holds. */
export function heldBy({ design }: Scheduled, actor: number, firing: number): readonly string[] {
  return design.holds[actor][firing % design.holds[actor].length];
}

/** Start times cannot tell in which order timeless firings ran, but the resource's order can. */
function inTurn(lane: Activity[], { prefix, loop }: Sequence): Activity[] {
  const [waiting, sorted] = [Map.groupBy(lane.reverse(), ({ actor }) => actor), [] as Activity[]];
  for (let step = 0;; step++) {
    const { party, count } = prefix[step] ?? loop[(step - prefix.length) % loop.length];
    for (let done = 0; done < count; done++) {
      const next = waiting.get(party.actor)?.pop();
      if (!next) return sorted;
      sorted.push(next);
    }
  }
}

/** The firings of each resource, by rising start. */
export function lanesOf(scheduled: Scheduled, { starts, ends }: Trace): Map<string, Activity[]> {
  const lanes = new Map(scheduled.design.resources.map(({ name }) => [name, [] as Activity[]]));
  scheduled.design.holds.forEach((_, actor) => {
    for (let firing = 0; firing < starts[actor].length; firing++) {
      const activity = { actor, firing, start: starts[actor][firing], end: ends[actor][firing] };
      for (const resource of heldBy(scheduled, actor, firing)) lanes.get(resource)!.push(activity);
    }
  });
  const orders = new Map(scheduled.enforced.map((sequence) => [sequence.resource, sequence]));
  for (const [resource, lane] of lanes) {
    const order = orders.get(resource);
    if (order) lanes.set(resource, inTurn(lane, order));
    else lane.sort((a, b) => Number(a.start > b.start) - Number(a.start < b.start));
  }
  return lanes;
}

/**
 * For each firing of the design's actors, what ended at its start and let it go; `undefined` if nothing did. Tokens and
 * space go before addresses, and those before turns on resources.
 */
export function reasonsOf(
  scheduled: Scheduled,
  trace: Trace,
  lanes = lanesOf(scheduled, trace),
): (Reason | undefined)[][] {
  const [{ design, hazards = [], enforced }, { starts, ends }] = [scheduled, trace];
  const reasons = design.holds.map((_, a) => new Array<Reason | undefined>(starts[a].length));
  // The loose comparison lets a double equal a bigint.
  const offer = (actor: number, firing: number, time: Tick | undefined, reason: Reason) => {
    if (time == starts[actor][firing] && time !== undefined) reasons[actor][firing] ??= reason;
  };
  const [{ model, origins }, carried] = [makeExplicit(design.graph), carriedBy(design)];
  const ordered = new Set(enforced.map(({ resource }) => resource));
  model.channels.forEach((channel, c) => {
    const [{ from, to, produce, initialProduce = [] }, origin] = [channel, origins[c]];
    if (origin.kind === "concurrency" && design.holds[to].length === 1 && ordered.has(design.holds[to][0][0])) return;
    const name = origin.kind === "concurrency" ? model.actors[to].name : carried(origin.channel);
    const [line, reason] = [new TokenLine(channel), { kind: origin.kind, name }];
    for (let ended = 0, waiter; (waiter = Number(line.enabledBy(BigInt(ended)) ?? Infinity)) < starts[to].length;) {
      for (const awaited = Number(line.awaitedBy(BigInt(waiter))); ended < awaited; ended++) {
        const rate = initialProduce[ended] ?? produce[(ended - initialProduce.length) % produce.length];
        if (rate > 0) offer(to, waiter, ends[from][ended], reason);
      }
    }
  });
  for (const { memory, read, write } of hazards) {
    for (let pass = 0, firing; (firing = write.index + pass * write.count) < starts[write.actor].length; pass++) {
      // A gate counts the reader's firings in order, so one that overtakes waits for the one before it.
      const last = read.index + pass * read.count;
      for (let n = last; n >= 0 && n > last - design.holds[read.actor].length; n--) {
        offer(write.actor, firing, ends[read.actor][n], { kind: "memory", name: memory });
      }
    }
  }
  for (const { resource } of enforced) {
    const reason = { kind: "order", name: resource } as const;
    lanes.get(resource)!.forEach(({ actor, firing }, i, lane) => offer(actor, firing, lane[i - 1]?.end, reason));
  }
  reasons.forEach((own, a) => {
    for (let n = 1; n < own.length; n++) {
      offer(a, n, starts[a][n - 1], own[n - 1] ?? { kind: "concurrency", name: model.actors[a].name });
    }
  });
  return reasons;
}

/** The tokens of all buffers that have an address, from their writer's start to their reader's end. */
export function tenanciesOf({ design }: Scheduled, { starts, ends }: Trace): Tenancy[] {
  return placedBuffers(design).flatMap((buffer) => {
    const { writer, reader, initial, capacity, tokenSize, flow } = buffer;
    const tenancies: Tenancy[] = [];
    for (let token = 0; token < initial || flow > 0n; token++) {
      const start = token < initial ? 0 : starts[writer.actor][writer.firingOf(token - initial)];
      if (start === undefined) break;
      const end = flow > 0n ? ends[reader.actor][reader.firingOf(token)] : undefined;
      tenancies.push({ buffer, address: buffer.address + token % capacity * tokenSize, start, end });
    }
    return tenancies;
  });
}
