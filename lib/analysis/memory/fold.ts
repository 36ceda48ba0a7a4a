/** Folding the matches into merged buffers, round by round (Desnos et al. 2016, section 5.2). */
import type { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import type { Block } from "./arena.ts";
import { accessesOf } from "./buffer_dag.ts";
import { divisions, type Interval } from "./division.ts";
import type { Exclusions } from "./exclusion.ts";
import {
  apply,
  blockOf,
  isApplied,
  type Link,
  type MergeContext,
  type Piece,
  pieceOf,
  type Refusal,
} from "./groups.ts";
import { type BufferDag, type Match, NONE } from "./objects.ts";

/** A match, with the round that applied it or the reason why none did. */
export interface DecidedMatch extends Match {
  readonly round?: number;
  readonly refusal?: Refusal;
}

/** The outcome of folding. */
export interface Folding {
  readonly matches: readonly DecidedMatch[];
  /** Every object is in one, or in several if it is divided. */
  readonly blocks: readonly Block[];
  readonly complete: boolean;
}

function linksOf(pieces: readonly Piece[][], matches: readonly Match[]): Link[] {
  const holder = (object: number, byte: number) =>
    pieces[object].findLast(({ start }) => start <= byte) ?? pieces[object][0];
  const links = matches.map((match) => {
    const [from, to] = [holder(match.source, match.sourceStart), holder(match.target, match.targetStart)];
    return { match, from, to, shift: match.sourceStart - from.start - (match.targetStart - to.start) };
  });
  for (const link of links.toSorted((a, b) => a.match.targetStart - b.match.targetStart)) link.to.incoming.push(link);
  return links;
}

/** The links that, with their like between the same pieces, cover all of one. No others merge a whole range. */
function wholeLinks(links: readonly Link[]): Link[] {
  const key = ({ from, to, shift }: Link) => `${from.object} ${from.start} ${to.object} ${to.start} ${shift}`;
  const covers = (like: Link[], end: "from" | "to", first: "sourceStart" | "targetStart") => {
    const { start, size } = like[0][end];
    const inside = ({ match }: Link) =>
      Math.min(match[first] + match.length, start + size) - Math.max(match[first], start);
    return sum(like.map(inside)) === size;
  };
  return [...Map.groupBy(links, key).values()]
    .filter((like) => covers(like, "from", "sourceStart") || covers(like, "to", "targetStart")).flat();
}

/** The links to a writing consumer of bytes that are matched several times upstream. One of them may block many. */
function riskyLinks({ mergeable }: MergeContext, links: readonly Link[]): Set<Link> {
  const outgoing = Map.groupBy(links, ({ from }) => from);
  const shared = new Set<Link>();
  for (const own of outgoing.values()) {
    const end = ({ match }: Link) => match.sourceStart + match.length;
    own.sort((a, b) => a.match.sourceStart - b.match.sourceStart).reduce((furthest, link) => {
      if (link.match.sourceStart < end(furthest)) shared.add(link).add(furthest);
      return end(link) > end(furthest) ? link : furthest;
    });
  }
  for (const { to } of shared) for (const link of outgoing.get(to) ?? []) shared.add(link);
  return new Set([...shared].filter(({ to }) => !mergeable[to.object]));
}

class Folder {
  readonly decisions = new Map<Match, Pick<DecidedMatch, "round" | "refusal">>();
  #round = 1;

  constructor(readonly context: MergeContext, readonly budget: Budget) {}

  /** Applies links of which none starts where another ends, and returns the others by what became of them. */
  #foldOnce(links: readonly Link[]): { deferred: Link[]; refused: Link[] } {
    const [sources, targets, deferred, refused] = [new Set<Piece[]>(), new Set<Piece[]>(), [] as Link[], [] as Link[]];
    for (const [link, from, to] of links.map((link) => [link, link.from.group, link.to.group] as const)) {
      if (!isApplied(link) && (targets.has(from) || sources.has(to))) {
        deferred.push(link);
        continue;
      }
      const spent = this.budget.tick(link.from.group.length + link.to.group.length);
      const refusal = spent ? "time-limit" : apply(this.context, link);
      this.decisions.set(link.match, refusal ? { refusal } : { round: this.#round });
      if (refusal) refused.push(link);
      else sources.add(from), targets.add(to);
    }
    if (sources.size > 0) this.#round++;
    return { deferred, refused };
  }

  /** Folds until no link applies. A refused one is tried again, since a later merge can show that two bytes are one. */
  fold(links: readonly Link[]): Link[] {
    let refused: Link[] = [...links];
    for (let before = 0; before < this.#round;) {
      before = this.#round;
      let open = refused;
      for (refused = []; open.length > 0;) {
        const outcome = this.#foldOnce(open);
        [open, refused] = [outcome.deferred, refused.concat(outcome.refused)];
      }
    }
    return refused;
  }

  /** Records the links that were not tried or were refused, but hold through others. */
  settle(links: readonly Link[]): void {
    for (const link of links) {
      if (this.decisions.get(link.match)?.round) continue;
      if (isApplied(link)) this.decisions.set(link.match, { round: this.#round - 1 });
      else if (!this.decisions.has(link.match)) this.decisions.set(link.match, { refusal: "division" });
    }
  }
}

/**
 * Applies as many matches as a greedy order allows, with those that can block others last. A buffer is divided only if
 * all its matches then apply; otherwise folding starts again with that buffer whole.
 */
export function fold(
  dag: BufferDag,
  matches: readonly Match[],
  exclusions: Exclusions,
  { alignment = 1, cacheLine = 1 }: { readonly alignment?: number; readonly cacheLine?: number },
  budget: Budget,
): Folding {
  const [{ objects }, accesses] = [dag, accessesOf(dag)];
  const mergeable = accesses.map(({ read }, object) =>
    read !== undefined && read !== "write-only" || objects[object].kind === "tail"
  );
  const isRewritten = (object: number) => objects[object].kind === "head" && objects[object].producer !== NONE;
  const context = { objects, mergeable, exclusions, alignment, cacheLine };
  const unfit = ({ source, target }: Match): Refusal | undefined =>
    isRewritten(source) || isRewritten(target) ? "delay" : accesses[source].read === "unused" ? "unused" : undefined;
  const usable = matches.filter((match) => !unfit(match));
  const barred = new Set(matches.filter(unfit).flatMap(({ source, target }) => [source, target]));
  for (;;) {
    const divided = divisions(objects, usable, barred);
    const pieces = objects.map(({ size }, object) =>
      (divided.get(object) ?? [[0, size] as Interval]).map((range) => pieceOf(object, range))
    );
    const [links, folder] = [linksOf(pieces, usable), new Folder(context, budget)];
    const [whole, risky] = [wholeLinks(links), riskyLinks(context, links)];
    const refused = folder.fold(whole.filter((link) => !risky.has(link)));
    folder.fold([
      ...refused,
      ...whole.filter((link) => risky.has(link)).sort((a, b) => b.match.length - a.match.length),
    ]);
    folder.settle(links);
    const failed = links.filter((link) => !isApplied(link)).flatMap(({ from, to }) => [from.object, to.object])
      .filter((object) => divided.has(object));
    for (const object of failed) barred.add(object);
    if (failed.length > 0) continue;
    const decided = matches.map((match) => ({ ...match, ...folder.decisions.get(match) ?? { refusal: unfit(match) } }));
    return {
      matches: decided,
      blocks: [...new Set(pieces.flat().map(({ group }) => group))].map(blockOf),
      complete: decided.every(({ refusal }) => refusal !== "time-limit"),
    };
  }
}
