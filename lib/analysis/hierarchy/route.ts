/** Unfolding a critical path or cycle into the firings that it runs through. */
import { bigSum, type Count, toCount } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { pathTo } from "../../model/hierarchy.ts";
import { measure, type Path } from "./events.ts";
import { firingName } from "./flat_copy.ts";

/** One firing on a route. */
export interface RouteStep {
  /** The actor's path, such as `filter/kernel`. */
  readonly actor: string;
  /** The path with firing numbers from 0, such as `filter[1]/kernel[3]`. */
  readonly firing: string;
  /** The time that the route has taken before it. */
  readonly start: Rational;
  /** Its execution time. */
  readonly time: Rational;
}

/** Firings of which each waits for the one before. */
export interface Route {
  /** The paths of the actors among `steps`, each once. */
  readonly actors: readonly string[];
  /** The paths of the channels whose tokens or space those firings wait for, each once. */
  readonly channels: readonly string[];
  /** Its firings in order; the first 1,000 where there are more. */
  readonly steps: readonly RouteStep[];
  /** How many firings it has. */
  readonly length: Count;
  /** The sum of their times. */
  readonly time: Rational;
  /** The iterations that it spans; 0 for a path. A cycle's period is its time divided by this. */
  readonly iterations: Count;
}

const MOST_STEPS = 1000;

/** The firings of `path`, whose weights are in ticks of `1 / scale`. */
export function unfold(path: Path, scale: bigint): Route {
  const lengths = new Map<Path, bigint>();
  const lengthOf = (part: Path): bigint => {
    if (!lengths.has(part)) {
      const counts = part.edges.map(({ actor, via }) =>
        via ? lengthOf(via) : BigInt(actor !== undefined && part.level.nodes[actor].type === "actor")
      );
      lengths.set(part, bigSum(counts));
    }
    return lengths.get(part)!;
  };
  const steps: RouteStep[] = [];
  const channels = new Set<string>();
  let [elapsed, passages] = [0n, 0];
  const walk = ({ level, edges }: Path, actorPath: string, firingPath: string): void => {
    for (const { actor: a, firing: index = 0, via, weight, channel } of edges) {
      if (steps.length >= MOST_STEPS) return;
      if (channel !== undefined) channels.add(pathTo(actorPath, channel));
      if (a === undefined || level.nodes[a].type !== "actor") continue;
      // Subgraphs that only pass tokens on add no step, and there can be exponentially many of them.
      if (via && lengthOf(via) === 0n && ++passages > MOST_STEPS) continue;
      const { name } = level.graph.actors[a];
      const actor = pathTo(actorPath, name);
      const firing = pathTo(firingPath, firingName(name, index, level.firings[a]));
      if (via) walk(via, actor, firing);
      else {
        steps.push({ actor, firing, start: Rational.of(elapsed, scale), time: Rational.of(weight, scale) });
        elapsed += weight;
      }
    }
  };
  walk(path, path.level.instance.path, path.level.instance.path);
  const { weight, height } = measure(path);
  return {
    actors: [...new Set(steps.map(({ actor }) => actor))],
    channels: [...channels],
    steps,
    length: toCount(lengthOf(path)),
    time: Rational.of(weight, scale),
    iterations: toCount(height),
  };
}
