/** The paper's estimate of energy: feed a controller a long random sequence of scenarios. */
import { sum } from "../../../math/integer.ts";
import { Random } from "../../../math/random.ts";
import type { Rational } from "../../../math/rational.ts";
import { endlessEdges, energiesOf, type EnergyModel } from "./energy.ts";
import type { Mapped } from "./mapped.ts";
import type { ScalingData } from "./scaling.ts";

/** The mean energy per scenario of one random run, or `null` if the search left no levels. */
export function sampleEnergy(mapped: Mapped, data: ScalingData, model: EnergyModel, length: number, seed: number) {
  const { machine, hosts } = mapped;
  const { controller, levels } = data;
  // A table is a controller whose states are those of the machine, after one for the start.
  const enter = (from: number, state: number) => {
    const { scenario } = machine.states[state];
    return { from, to: state + 1, scenario, levels: hosts.map(({ name }) => levels![scenario][name]) };
  };
  if (!controller && !levels) return null;
  const moves = controller?.moves ??
    [
      ...machine.initial.map((state) => enter(0, state)),
      ...machine.to.map((state, t) => enter(machine.from[t] + 1, state)),
    ];
  const nodes = controller?.states.length ?? machine.nodes + 1;
  const endless = endlessEdges({ nodes, from: moves.map(({ from }) => from), to: moves.map(({ to }) => to) });
  const priced = endless.map((m) => {
    const { from, to, scenario, levels: factors } = moves[m];
    const own = (factor: Rational, p: number) =>
      energiesOf(mapped, model, scenario, p)[hosts[p].levels.findIndex((level) => level.eq(factor))];
    return { from, to, energy: sum(factors.map(own)) };
  });
  const [open, random] = [Map.groupBy(priced, ({ from }) => from), new Random(seed)];
  let total = 0;
  for (let [step, state] = [0, 0]; step < length && open.has(state); step++) {
    const move = random.pick(open.get(state)!);
    [total, state] = [total + move.energy, move.to];
  }
  return total / length;
}
