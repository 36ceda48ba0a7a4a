/** Checks about firing, balance and deadlock. Each takes the student's answer last. */
import { type GameState, type Graph, type Hierarchy, Rational } from "../../../mod.ts";
import { aCount, aText, grade, hint, hintIf, listOf, namesOf, oneEach, type Verdict } from "./verdict.ts";

const aSequence = listOf(aText, 'a list of actors, such as ["a", "a", "b"]');

const total = (rates: readonly number[]): number => rates.reduce((sum, rate) => sum + rate, 0);

function played(g: Graph, sequence: readonly string[]): GameState {
  const state = g.fire(...sequence);
  hintIf(state.refusal !== null, `At firing ${total(Object.values(state.fired)) + 1} of your list, ${state.refusal}`);
  return state;
}

/** The tokens on each channel after a sequence of firings. */
export function tokensAfter(g: Graph, sequence: readonly string[], answer: unknown): Verdict {
  return grade(answer, oneEach(namesOf(g.channels), aCount), (given) => {
    const { tokens, fired } = played(g, sequence);
    for (const { name, from, to } of g.channels) {
      hintIf(
        given[name] !== tokens[name],
        `Look again at ${name}. ${from} has added to it in ${fired[from]} firings, and ${to} has taken from it in ` +
          `${fired[to]}. Multiply each count by the rate at that end of the arrow.`,
      );
    }
    return "Only the number of firings matters, not their order.";
  });
}

/** A sequence of firings that leaves exactly these tokens. */
export function reaches(g: Graph, goal: Readonly<Record<string, number>>, answer: unknown): Verdict {
  return grade(answer, aSequence, (sequence) => {
    const { tokens } = played(g, sequence);
    for (const { name, from, to } of g.channels.filter(({ name }) => Object.hasOwn(goal, name))) {
      const remedy = tokens[name] > goal[name] ? `${to} removes tokens from it` : `${from} adds tokens to it`;
      hintIf(tokens[name] !== goal[name], `That leaves ${tokens[name]} on ${name}, not ${goal[name]}. Only ${remedy}.`);
    }
    return `Your ${sequence.length} firings get there.`;
  });
}

/** The repetition vector, in which every phase counts as a firing. */
export function repetitions(g: Graph, answer: unknown): Verdict {
  return grade(answer, oneEach(namesOf(g.actors), aCount), (given) => {
    const { repetitions, cycles, finding } = g.consistency();
    hintIf(!repetitions, finding);
    const matches = (counts: typeof cycles) => g.actors.every(({ name }) => given[name] === counts![name]);
    if (matches(repetitions)) return "These firings balance every channel, and no fewer do.";
    hintIf(matches(cycles), "Those are whole cycles of phases. Every phase counts as a firing.");
    const phases = (actor: string) => g.model.actors.find(({ name }) => name === actor)!.time.length;
    for (const { name } of g.actors) {
      hintIf(given[name] === 0, `Every actor fires at least once per iteration, and so does ${name}.`);
      hintIf(
        given[name] % phases(name) !== 0,
        `${name} must end in the phase in which it began, and it has ${phases(name)}.`,
      );
    }
    g.channels.forEach(({ name, from, to }, c) => {
      const { produce, consume } = g.model.channels[c];
      const [made, taken] = [total(produce) * given[from] / phases(from), total(consume) * given[to] / phases(to)];
      hintIf(
        made !== taken,
        `${name} is out of balance: ${from} would produce ${made} tokens, and ${to} consume ${taken}.`,
      );
    });
    return hint("Every channel balances, but fewer firings would do. Divide by the common factor.");
  });
}

/** The production rate on `channel` that makes the graph consistent. */
export function balancingRate(g: Graph, channel: string, answer: unknown): Verdict {
  return grade(answer, aCount, (produce) => {
    const { conflict } = g.withChannel(channel, { produce }).consistency();
    if (!conflict) return "Now every way round the graph asks for the same ratio of firings.";
    const forward = conflict.steps.find((step) => step.channel === channel)?.forward;
    hintIf(forward === undefined, `The rates of ${conflict.channels.join(", ")} conflict, whatever ${channel} does.`);
    const surplus = (forward ? conflict.gain : Rational.ONE.div(conflict.gain)).gt(1);
    return hint(
      `${channel} would ${surplus ? "fill without end" : "run dry"}. Find how often its two actors fire without it.`,
    );
  });
}

/** An order in which one iteration can fire. */
export function iteration(g: Graph, answer: unknown): Verdict {
  return grade(answer, aSequence, (sequence) => {
    const [{ fired }, { repetitions, finding }] = [played(g, sequence), g.consistency()];
    hintIf(!repetitions, finding);
    for (const { name } of g.actors) {
      const wanted = repetitions![name];
      hintIf(
        fired[name] !== wanted,
        `All of those can fire, but an iteration has ${wanted} firings of ${name}, not ${fired[name]}.`,
      );
    }
    return "The tokens are back where they began, so this order can repeat for ever.";
  });
}

/** The fewest initial tokens on `channel` that make the graph live. */
export function fewestTokens(g: Graph, channel: string, answer: unknown): Verdict {
  return grade(answer, aCount, (tokens) => {
    const livenessWith = (count: number) => g.withTokens({ [channel]: count }).liveness();
    const { live, starvedCycle, finding } = livenessWith(tokens);
    const waits = starvedCycle?.links.map(({ to, fired }) => `${to} after ${fired}`).join(", ");
    hintIf(
      !live,
      waits ? `That deadlocks. Counting firings, these stop: ${waits}. Play it with fire() to see why.` : finding,
    );
    hintIf(
      tokens > 0 && livenessWith(tokens - 1).live === true,
      "That is live, but fewer will do. Tokens that come back round the cycle can be used again in the same iteration.",
    );
    return "It is live, and no smaller number is.";
  });
}

/** How often the actor at `path` fires in one iteration of the top graph. */
export function totalFirings(app: Hierarchy, path: string, answer: unknown): Verdict {
  return grade(answer, aCount, (given) => {
    const { repetitions, totalRepetitions } = app.consistency();
    if (given === totalRepetitions?.[path]) return "Repetitions multiply down the levels.";
    hintIf(given === repetitions?.[path], "That is per firing of its subgraph. How often does the subgraph fire?");
    return hint("Solve each level on its own. From outside, a subgraph is an actor with the rates of its interfaces.");
  });
}
