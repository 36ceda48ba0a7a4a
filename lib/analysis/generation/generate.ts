/** Random live graphs, in the three steps of Turbine (Lesparre 2017): structure, rates, marking. */
import { LimitError } from "../../base/errors.ts";
import { nameSupply } from "../../base/names.ts";
import type { Budget } from "../../math/budget.ts";
import { gcd, sum } from "../../math/integer.ts";
import { Random } from "../../math/random.ts";
import type { Actor, Channel, GraphModel } from "../../model/graph.ts";
import { liveMarking } from "../marking/marking.ts";
import type { Bounds, Recipe } from "./options.ts";
import { drawRepetitions } from "./repetitions.ts";
import { drawStructure } from "./structure.ts";

/** The most tokens per iteration and channel, which leaves room below 2^53 for the marking. */
const MOST_VOLUME = 2 ** 48;
/** The most rates in a whole graph. */
const MOST_RATES = 5e7;

function lcm(a: number, b: number): number {
  const multiple = a / gcd(a, b) * b;
  if (multiple <= MOST_VOLUME) return multiple;
  throw new LimitError(
    "generate(): these repetitions need rates beyond 2^48. Ask for fewer repetitions, and do not normalise.",
  );
}

function drawAll(random: Random, count: number, [least, most]: Bounds): number[] {
  const values: number[] = [];
  while (values.length < count) values.push(random.int(least, most));
  return values;
}

/** `total` cut into `phases` rates at random points. */
function split(random: Random, total: number, phases: number): number[] {
  const cuts = [...drawAll(random, phases - 1, [0, total]).sort((a, b) => a - b), total];
  return cuts.map((cut, k) => cut - (k === 0 ? 0 : cuts[k - 1]));
}

function drawActor(recipe: Recipe, random: Random, position: number): Actor {
  const { model, time, initialTime = time } = recipe;
  const phases = model === "sdf" ? 1 : random.int(...recipe.phases);
  const initial = model === "pcg" ? random.int(...recipe.initialPhases) : 0;
  const actor = { name: `a${position}`, time: drawAll(random, phases, time) };
  return initial === 0 ? actor : { ...actor, initialTime: drawAll(random, initial, initialTime) };
}

/** The thresholds and the rates of initial phases. */
function drawPhased(
  recipe: Recipe,
  random: Random,
  source: Actor,
  target: Actor,
  { produce, consume }: Channel,
): Partial<Channel> {
  const above = (rates: readonly number[]) => {
    const thresholds = rates.map((rate) => rate + random.int(...recipe.thresholdExcess));
    return thresholds.some((threshold, k) => threshold > rates[k]) ? thresholds : undefined;
  };
  const initial = ({ initialTime }: Actor, cyclic: readonly number[]) =>
    initialTime &&
    drawAll(random, initialTime.length, recipe.initialRates ?? [0, Math.ceil(2 * sum(cyclic) / cyclic.length)]);
  const [threshold, initialProduce, initialConsume] = [
    above(consume),
    initial(source, produce),
    initial(target, consume),
  ];
  const fields = {
    threshold,
    initialProduce,
    initialConsume,
    initialThreshold: initialConsume && above(initialConsume),
  };
  return Object.fromEntries(Object.entries(fields).filter(([, rates]) => rates));
}

function drawChannels(recipe: Recipe, random: Random, actors: readonly Actor[]): Channel[] {
  const { rates, tokenSize } = recipe;
  const counts = drawRepetitions(recipe, random);
  const common = recipe.normalised ? counts.reduce(lcm) : undefined;
  const fresh = nameSupply();
  return drawStructure(recipe, random).map(([from, to]): Channel => {
    const [source, target] = [actors[from], actors[to]];
    const volume = common ?? lcm(counts[from], counts[to]);
    const [p, c] = [volume / counts[from], volume / counts[to]];
    // Without a range, totals grow just enough for the phases to have something to share.
    const scale = rates
      ? random.int(Math.ceil(rates[0] / Math.min(p, c)), Math.floor(rates[1] / Math.max(p, c)))
      : Math.ceil(Math.min(source.time.length / p, target.time.length / c));
    const [produce, consume] = [
      split(random, common ? p : p * scale, source.time.length),
      split(random, common ? c : c * scale, target.time.length),
    ];
    const channel = { name: fresh(`${source.name}->${target.name}`), from, to, produce, consume, tokens: 0 };
    if (tokenSize) Object.assign(channel, { tokenSize: random.int(...tokenSize) });
    return recipe.model === "pcg" ? { ...channel, ...drawPhased(recipe, random, source, target, channel) } : channel;
  });
}

/** A connected, consistent graph, which is live unless the recipe asks for no marking. */
export function generateGraph(recipe: Recipe, budget: Budget): GraphModel {
  const { model, seed, concurrency, marking, name = `${model}-${recipe.actors}-seed-${seed}` } = recipe;
  const phases = model === "sdf" ? 1 : recipe.phases[1] + (model === "pcg" ? recipe.initialPhases[1] : 0);
  if (recipe.actors * (1 + recipe.degree[1]) * phases > MOST_RATES) {
    throw new LimitError(`generate(): the graph could hold over ${MOST_RATES} rates. Lower actors, degree or phases.`);
  }
  const random = new Random(seed);
  const actors = Array.from({ length: recipe.actors }, (_, position) => drawActor(recipe, random, position));
  let channels = drawChannels(recipe, random, actors);
  if (marking !== "none") {
    const { tokens } = liveMarking({ name, actors, channels }, { method: marking }, budget, "generate()");
    channels = channels.map((channel) =>
      tokens![channel.name] ? { ...channel, tokens: tokens![channel.name] } : channel
    );
  }
  if (concurrency === Infinity) return { name, actors, channels };
  return {
    name,
    actors: actors.map((actor) => ({ ...actor, concurrency })),
    channels,
    defaultConcurrency: concurrency,
  };
}
