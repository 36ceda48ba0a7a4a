/** How the token game shows itself: a position reached in code, and an execution with a slider. */
import { consumed, type Lack, type Position, type Recording, type Rules } from "../../analysis/teaching/token_game.ts";
import { listOf, plural } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import { drawVegaLite } from "../draw/vega.ts";
import { figure } from "../figure.ts";
import { graphFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { WIDTH } from "../theme.ts";

/** Why an actor cannot fire, as a sentence. */
export function refusalText({ actors, channels }: GraphModel, actor: number, lacks: readonly Lack[]): string {
  const reasons = lacks.map(({ channel, of, needs, has }) =>
    of === "tokens"
      ? `${plural(needs, "token")} on ${channels[channel].name}, which holds ${has}`
      : `room for ${plural(needs, "token")} on ${channels[channel].name}, which has room for ${has}`
  );
  const rest = reasons.length > 3 ? `; and more on ${plural(reasons.length - 3, "channel")}` : "";
  return `${actors[actor].name} cannot fire: it needs ${reasons.slice(0, 3).join("; and ")}${rest}.`;
}

/** Whether some firings have left every channel and every phase as they were at the start. */
function isRestored({ model, start }: Rules, { tokens, fired }: Position): boolean {
  return fired.some((count) => count > 0) && tokens.every((count, c) => count === start.tokens[c]) &&
    model.actors.every(({ time, initialTime }, a) => !initialTime && fired[a] % time.length === 0);
}

/** The graph with its tokens where they now are. `refused` is the actor that was asked to fire and could not. */
export function presentPosition(rules: Rules, position: Position, refused?: number): Presentation {
  const { model } = rules;
  const lacks = model.actors.map((_, a) => rules.lacks(position, a));
  const enabled = model.actors.filter((_, a) => lacks[a].length === 0).map(({ name }) => name);
  const total = sum(position.fired);
  const when = total === 0 ? "At the start" : `After ${plural(total, "firing")}`;
  const stuck = enabled.length === 0 && model.actors.length > 0;
  const standing = `${when}, ${listOf(enabled) || "no actor"} can fire${stuck ? ": this is a deadlock" : ""}.`;
  const blamed = refused !== undefined ? [refused] : stuck ? [...lacks.keys()] : [];
  const reasons = blamed.map((a) => refusalText(model, a, lacks[a]));
  const short = new Set(blamed.flatMap((a) => lacks[a].map(({ channel }) => channel)));
  return {
    finding: refused === undefined ? standing : reasons[0],
    notes: [
      ...refused === undefined ? reasons : [standing],
      ...isRestored(rules, position) ? ["Every channel holds what it held at the start."] : [],
    ],
    figure: () =>
      graphFigure({
        ...model,
        channels: model.channels.map((own, c) => ({ ...own, tokens: Number(position.tokens[c]) })),
      }, {
        groupOf: (_, a) => lacks[a].length === 0 ? "can fire" : "must wait",
        groups: ["can fire", "must wait"],
        colors: { "can fire": "green", "must wait": "grey" },
        badgeOf: (_, a) => position.fired[a] > 0 ? `fired ${position.fired[a]}` : undefined,
        marked: { channels: [...short].map((c) => model.channels[c].name) },
        markLabel: "blocks a firing",
        tokenLabel: "tokens",
      }),
    rows: () => model.channels.map(({ name }, c) => ({ channel: name, tokens: position.tokens[c] })),
  };
}

/** What happens in each step, from step 0, which is the start. */
export function captions({ model, start }: Rules, { moves, ending }: Recording): string[] {
  const told = moves.map(({ event, actor, firing, time, tokens }, m) => {
    const before = (moves[m - 1] ?? start).tokens;
    const amounts = model.channels.flatMap((channel, c) => {
      if (event === "end") return tokens[c] > before[c] ? `${tokens[c] - before[c]} on ${channel.name}` : [];
      const count = channel.to === actor ? consumed(channel, firing) : 0;
      return count > 0 ? `${count} from ${channel.name}` : [];
    });
    const effect = amounts.length > 0 ? ` and ${event === "end" ? "puts" : "takes"} ${listOf(amounts, 4)}` : "";
    return `Time ${time}: ${model.actors[actor].name} ${event}s${effect}.`;
  });
  const all = ["Time 0: nothing has fired yet.", ...told];
  if (ending === "deadlock") all[moves.length] += " Deadlock.";
  return all;
}

/** The execution with its slider at `step`. The rows are the steps. */
export function presentGame(rules: Rules, recording: Recording, step: number): Presentation {
  const [{ model }, { moves, ending, consistent }] = [rules, recording];
  const title = `Token game of ${model.name}`;
  const chart = async (width: number) => {
    const { tokenGameChart } = await import("../draw/token_game.ts");
    return tokenGameChart({ title, rules, moves, captions: captions(rules, recording), step }, width);
  };
  const finding = moves.length === 0
    ? `No actor of ${model.name} can fire.`
    : `Drag the slider to play ${model.name} in ${
      plural(moves.length, "step")
    }, each the start or the end of a firing.`;
  return {
    finding,
    notes: [
      ...ending === "cut" ? ["These are only the first steps; simulate() shows the whole run."] : [],
      ...ending === "deadlock" ? ["The run ends in a deadlock; liveness() says why."] : [],
      ...consistent ? [] : ["The graph is inconsistent, so an iteration here is one cycle of phases of every actor."],
    ],
    figure: () =>
      figure({ title, vegaLite: () => chart(WIDTH), draw: async (width) => drawVegaLite(await chart(width)) }),
    rows: () => {
      const columns = model.channels.map(({ name }) => ({ name: `tokens on ${name}` }));
      return captions(rules, recording).map((event, step) => {
        const { tokens } = moves[step - 1] ?? rules.start;
        return { step, event, ...keyedByName(columns, (_, c) => tokens[c]) };
      });
    },
  };
}
