/**
 * The state-space baseline, after the sketch in Damavandpeyma et al. (2013): before each scenario, take the cheapest
 * levels that meet its deadline, until the time stamps recur.
 *
 * The sketch does not define the deadlines. Here a scenario is released a period per earlier reward after time 0, and
 * a token is due when the fastest levels can still keep every later one within a fixed lateness. So the controller is
 * never trapped, and its states are finitely many. It may change level at every step, and so always pays for switching.
 */
import { LimitError } from "../../../base/errors.ts";
import type { Budget } from "../../../math/budget.ts";
import { bigLcm, sum } from "../../../math/integer.ts";
import * as algebra from "../../../math/max_plus.ts";
import type { Matrix, Stamp } from "../../../math/max_plus.ts";
import { longestPaths } from "../../../math/max_plus_paths.ts";
import { Rational } from "../../../math/rational.ts";
import { tickScale } from "../../../model/time.ts";
import { backwardsAt, nodeOf } from "../automaton.ts";
import { successorsOf } from "../machine.ts";
import { edgeShares, energiesOf } from "./energy.ts";
import type { Parametric } from "./parametric.ts";
import type { Goal } from "./search.ts";

const MOST_MODES = 100_000;

/** What the controller does when a state of the machine comes next. */
export interface ControllerMove {
  /** The position of the controller's state before; 0 at the start. */
  readonly from: number;
  /** The name of the machine's state. */
  readonly state: string;
  /** Its scenario. */
  readonly scenario: string;
  /** The factor of each processor, in the platform's order. */
  readonly levels: readonly Rational[];
  /** The position of the controller's state after. */
  readonly to: number;
}

/** A table of levels by what has happened. */
export interface Controller {
  /** The names of the tokens. Those of the processors come last. */
  readonly tokens: readonly string[];
  /** Per state, how long after the next release each token is ready at the latest. */
  readonly states: readonly (readonly Rational[])[];
  /** A move for each state and each transition that may follow it. */
  readonly moves: readonly ControllerMove[];
}

/** The modes of a scenario by rising energy. A processor without work stays at its cheapest level. */
function modesOf({ mapped }: Parametric, { energy }: Goal, scenario: string): { mode: number[]; energy: number }[] {
  let modes = [{ mode: [] as number[], energy: 0 }];
  mapped.scenarios.get(scenario)!.work.forEach((work, host) => {
    const levels = [...energiesOf(mapped, energy, scenario, host).entries()].reverse().sort((a, b) => a[1] - b[1]);
    if (work.eq(0)) levels.length = 1;
    if (modes.length * levels.length > MOST_MODES) {
      throw new LimitError(`The state-space method stops at ${MOST_MODES} combinations of levels. Use another method.`);
    }
    modes = modes.flatMap((one) =>
      levels.map(([level, cost]) => ({ mode: [...one.mode, level], energy: one.energy + cost }))
    );
  });
  return modes.sort((a, b) => a.energy - b.energy);
}

/** Ticks in which all times, levels and shares of the period are whole. */
function commonScale({ mapped: { scenarios, hosts } }: Parametric, period: Rational): bigint {
  const all = [...scenarios.values()];
  const stretched = tickScale(all.flatMap(({ times }) => times.flat())) *
    tickScale(hosts.flatMap(({ levels }) => levels));
  return tickScale(
    hosts.map(({ switchTime }) => switchTime),
    bigLcm(stretched, period.den * tickScale(all.map(({ reward }) => reward))),
  );
}

/** How late each token may be after each state. */
function deadlinesOf(parametric: Parametric, period: Rational, scale: bigint): (state: number, token: number) => Stamp {
  const size = parametric.mapped.tokens.length;
  const graph = backwardsAt(parametric.weighted(parametric.levels.map(() => 0)), period, scale);
  const nodes = Array.from({ length: graph.nodes }, (_, node) => graph.nodes - 1 - node);
  const { distance } = longestPaths(graph, graph.lengths, nodes)(nodes.map((node) => [node, 0]));
  const lateness = distance.reduce((a, b) => a >= b ? a : b, 0);
  return (state, token) => algebra.delayed(lateness, -distance[nodeOf(size, state, token, true)]);
}

/** The controller and its mean energy per scenario, or only the number of states met if the budget ends first. */
export function greedyController(parametric: Parametric, goal: Goal, budget: Budget) {
  const { machine, scenarios, tokens, hosts } = parametric.mapped;
  const scale = commonScale(parametric, goal.period);
  const [deadline, next] = [deadlinesOf(parametric, goal.period, scale), successorsOf(machine)];
  const modes = new Map([...scenarios.keys()].map((name) => {
    return [name, modesOf(parametric, goal, name).map((one) => ({ ...one, paced: undefined as Matrix | undefined }))];
  }));
  const switching = tokens.map((_, i) =>
    algebra.toStamp(hosts[i - tokens.length + hosts.length]?.switchTime ?? Rational.ZERO, scale)
  );
  const choose = (state: number, entries: readonly Stamp[]) => {
    const { scenario } = machine.states[state];
    for (const option of modes.get(scenario)!) {
      const due = goal.period.mul(scenarios.get(scenario)!.reward).neg();
      option.paced ??= algebra.shifted(algebra.rescaled(parametric.step(scenario, option.mode).matrix, scale), due);
      const after = algebra.product(option.paced, { rows: entries.length, columns: 1, scale, entries }).entries;
      if (after.every((stamp, i) => stamp <= deadline(state, i))) {
        return {
          option,
          stamps: after.map((t) => t > 0 ? t : 0),
        };
      }
    }
    throw new Error("The fastest levels miss a deadline that was made for them.");
  };

  const found = [{ open: machine.initial, stamps: tokens.map((): Stamp => 0) }];
  const [positions, moves, energies] = [new Map<string, number>(), [] as ControllerMove[], [] as number[]];
  budget.status = () => `${found.length} states`;
  for (const [from, { open, stamps }] of found.entries()) {
    if (budget.spent()) return { explored: found.length };
    const ready = from === 0 ? stamps : stamps.map((stamp, i) => algebra.delayed(stamp, switching[i]));
    for (const state of open) {
      const { option, stamps: after } = choose(state, ready);
      const key = `${state} ${after}`;
      if (!positions.has(key)) positions.set(key, found.push({ open: next[state], stamps: after }) - 1);
      const [{ name, scenario }, levels] = [machine.states[state], hosts.map((host, p) => host.levels[option.mode[p]])];
      moves.push({ from, state: name, scenario, levels, to: positions.get(key)! });
      energies.push(option.energy);
    }
  }
  const walk = edgeShares({ nodes: found.length, from: moves.map((m) => m.from), to: moves.map((m) => m.to) }, [0]);
  const states = found.map(({ stamps }) => stamps.map((stamp) => Rational.of(stamp, scale)));
  const energy = sum(walk.shares.map((share, m) => share * energies[m]));
  return { explored: found.length, controller: { tokens, states, moves }, energy, settled: walk.settled };
}
