/** The derivation of liveness or deadlock. */
import { balance } from "../../analysis/consistency/balance.ts";
import { totalOver } from "../../analysis/latency/counts.ts";
import type { LivenessData, StarvedLink } from "../../analysis/liveness/liveness.ts";
import { awaited, type Position, Rules } from "../../analysis/teaching/token_game.ts";
import { bigSum } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphClass, isSwitchedOff } from "../../model/graph_queries.ts";
import { spaceChannel } from "../../transform/explicit.ts";
import { conflictStep, iterationStep } from "./consistency.ts";
import {
  type Derivation,
  type Line,
  listed,
  MOST_ROWS,
  named,
  type Piece,
  say,
  type Step,
  table,
  tex,
} from "./document.ts";

/** An iteration is played out only if it has at most this many firings and channels. */
const PLAYED = { firings: 5000, channels: MOST_ROWS };

/** Fires each actor as often as it can in turn, up to one iteration. Thresholds and initial phases may need more. */
function playStep(model: GraphModel): Step[] {
  const solved = balance(model);
  const { actors, channels } = model;
  if (!("iteration" in solved) || graphClass(model) === "pcg" || channels.length === 0) return [];
  const { firings } = solved.iteration;
  if (bigSum(firings) > PLAYED.firings || channels.length > PLAYED.channels) return [];
  const rules = new Rules(model);
  const turns: { label: Line; position: Position }[] = [{ label: say`start`, position: rules.start }];
  let position = rules.start;
  for (let before = 0; before < turns.length;) {
    before = turns.length;
    actors.forEach(({ name }, a) => {
      const earlier = position.fired[a];
      while (position.fired[a] < firings[a] && rules.lacks(position, a).length === 0) {
        position = rules.fire(position, a);
      }
      const count = position.fired[a] - earlier;
      if (count > 0) turns.push({ label: say`${named(name)} ${tex`\times ${count}`}`, position });
    });
  }
  const marking = ({ tokens }: Position) => tex`(${tokens.slice(0, channels.length).join(", ")})`;
  const unfinished = actors.filter((_, a) => position.fired[a] < firings[a]);
  return [{
    title: "Try to fire one iteration",
    blocks: [
      say`A firing never takes what another actor needs, so any order will do. The tokens are those on
        ${listed(channels, ({ name }) => named(name))}.`,
      ...table(["Fire", "Tokens"], turns, ({ label, position }) => [label, marking(position)]),
      unfinished.length === 0
        ? say`The iteration is complete and the tokens are ${marking(position)} again, so it can repeat for ever.`
        : say`The run stops at ${marking(position)}, with firings of ${
          listed(unfinished, ({ name }) => named(name))
        } to go.`,
    ],
  }];
}

/** What a link holds when the run stops, as a sum, and what its actor needs. */
function shortfall(model: GraphModel, link: StarvedLink, supplied: bigint): (Piece | number)[] {
  const own = model.channels.find(({ name }) => name === link.channel)!;
  const channel = link.needs === "space" ? spaceChannel(own, own.capacity!, own.name) : own;
  const total = (firings: bigint, cyclic: readonly number[], initial: readonly number[] = []) =>
    firings < initial.length
      ? bigSum(initial.slice(0, Number(firings)).map(BigInt))
      : totalOver(firings, cyclic.map(BigInt), initial.map(BigInt));
  const made = total(supplied, channel.produce, channel.initialProduce);
  const taken = total(BigInt(link.fired), channel.consume, channel.initialConsume);
  const has = BigInt(channel.tokens) + made - taken;
  return [tex`${channel.tokens} + ${made} - ${taken} = ${has}`, awaited(channel, link.fired)];
}

function starvedStep(model: GraphModel, links: readonly StarvedLink[], atomic: boolean): Step {
  // A channel that is switched off lacks tokens over all firings to come, and not for the next one only.
  const counted = atomic && !model.channels.some((own) => own.name === links[0].channel && isSwitchedOff(own));
  const head = ["Actor", "Has fired", "Waits for", ...counted ? ["Initial + added - taken", "Needs"] : [], "Lacks"];
  return {
    title: "Find who waits for whom",
    blocks: [
      ...table(head, links, (link, i) => [
        named(link.to),
        link.fired,
        say`${link.needs} on ${named(link.channel)}`,
        ...counted ? shortfall(model, link, BigInt(links.at(i - 1)!.fired)) : [],
        link.missing,
      ]),
      links.length === 1
        ? say`No firing can supply what is lacking.`
        : say`Each of these actors waits for the one above it, and the first for the last. So none fires again.`,
    ],
  };
}

function proofStep({ method, cycleMean, complete, status }: LivenessData): Step {
  if (!complete) {
    return { title: "Decide", blocks: [say`The analysis reached its limit first. Raise timeLimit or memoryLimit.`] };
  }
  if (method === "execution") {
    const proof = say`Sluice fired each strongly connected part through its initial phases and one whole iteration. That
      restores its tokens, so it can repeat for ever. Channels between parts only make later parts wait.`;
    return { title: "Fire one iteration", blocks: [proof] };
  }
  const mean = cycleMean ? say` The largest mean weight of a cycle is ${tex`${cycleMean}`}.` : "";
  const outcome = status === "live"
    ? "Here every cycle is negative, or was executed."
    : "The test fails, which proves nothing; the execution method decides.";
  const test =
    say`Scale the rates so that each actor has one rate. Weigh each channel by the most tokens that it can hold
    while its consumer waits, minus its initial tokens. A cycle of negative weight has too many tokens to block
    (Benazouz et al. 2013).${mean} ${outcome}`;
  return { title: "Apply a sufficient test", blocks: [test] };
}

/** Plays an iteration, or shows the cycle that starves. `atomic` is false if actors block part-way through a firing. */
export function explainLiveness(model: GraphModel, data: LivenessData, atomic = true): Derivation {
  const [name, { conflict, starvedCycle, remedy, status }] = [named(model.name), data];
  const title = say`Liveness of ${name}`;
  if (conflict) {
    const conclusion = say`${name} is inconsistent, so it cannot run for ever in bounded memory.`;
    return { title, steps: [conflictStep(conflict)], conclusion };
  }
  const played = atomic && status !== "unknown" ? playStep(model) : [];
  if (!starvedCycle) {
    const steps = [iterationStep(model), ...played.length > 0 ? played : [proofStep(data)]];
    return {
      title,
      steps,
      conclusion: status === "live" ? say`${name} is live.` : say`Whether ${name} is live is unknown.`,
    };
  }
  const changes = [
    ...Object.entries(remedy?.capacities ?? {}).map(([channel, n]) => say`capacity ${n} on ${named(channel)}`),
    ...Object.entries(remedy?.tokens ?? {}).map(([channel, n]) =>
      say`initial tokens raised to ${n} on ${named(channel)}`
    ),
  ];
  return {
    title,
    steps: [iterationStep(model), ...played, starvedStep(model, starvedCycle.links, atomic)],
    conclusion: say`${name} deadlocks.${
      changes.length > 0 ? say` It would be live with ${listed(changes, (line) => line)}.` : ""
    }`,
  };
}
