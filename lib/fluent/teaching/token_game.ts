/** The answers of `play()` and `fire()`. */
import type { Position, Recording, Rules } from "../../analysis/teaching/token_game.ts";
import * as check from "../../base/check.ts";
import { type Count, toCount } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { actorFinder, keyedByName } from "../../model/graph_queries.ts";
import { presentGame, presentPosition, refusalText } from "../../view/present/token_game.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable } from "../display/displayable.ts";

/** The options of `play()`. */
export interface PlayOptions {
  /** How many iterations each actor may run. Default 2. */
  readonly iterations?: number;
  /** Where the slider stands at first, and so what the static figure shows. Default 0; at most the last step. */
  readonly step?: number;
}

/** One position of the slider. */
export interface GameStep {
  /** When it happens. */
  readonly time: Rational;
  /** Whether a firing starts or ends; `null` in step 0. */
  readonly event: "start" | "end" | null;
  /** The actor of that firing; `null` in step 0. */
  readonly actor: string | null;
  /** The tokens on each channel afterwards. */
  readonly tokens: Readonly<Record<string, Count>>;
}

function tokensAt({ model }: Rules, { tokens }: Position): Record<string, Count> {
  return keyedByName(model.channels, (_, c) => toCount(tokens[c]));
}

/** A self-timed execution to step through with a slider. */
export class TokenGame extends Displayable {
  readonly #rules: Rules;
  readonly #recording: Recording;
  readonly #step: number;

  /** Wraps a recording. */
  constructor(rules: Rules, recording: Recording, step: number) {
    super();
    this.#rules = rules;
    this.#recording = recording;
    this.#step = Math.min(step, recording.moves.length);
  }

  /** What the slider steps through. Step 0 is the state before any firing. */
  get steps(): GameStep[] {
    const rules = this.#rules;
    const later = this.#recording.moves.map((move) => {
      return {
        time: move.time,
        event: move.event,
        actor: rules.model.actors[move.actor].name,
        tokens: tokensAt(rules, move),
      };
    });
    return [{ time: Rational.ZERO, event: null, actor: null, tokens: tokensAt(rules, rules.start) }, ...later];
  }

  /** False if the run has more steps than a slider can hold. */
  get complete(): boolean {
    return this.#recording.ending !== "cut";
  }

  /** The graph above its Gantt chart. */
  protected present(): Presentation {
    return presentGame(this.#rules, this.#recording, this.#step);
  }
}

/** A graph after some firings. It never changes: `fire()` returns the next state. */
export class GameState extends Displayable {
  readonly #rules: Rules;
  readonly #position: Position;
  readonly #refused: number | undefined;

  /** Wraps a position, and the actor that could not fire in it. */
  constructor(rules: Rules, position: Position, refused?: number) {
    super();
    this.#rules = rules;
    this.#position = position;
    this.#refused = refused;
  }

  /** The tokens on each channel. */
  get tokens(): Readonly<Record<string, Count>> {
    return tokensAt(this.#rules, this.#position);
  }

  /** How often each actor has fired. */
  get fired(): Readonly<Record<string, number>> {
    return keyedByName(this.#rules.model.actors, (_, a) => this.#position.fired[a]);
  }

  /** The actors that can fire now. */
  get enabled(): string[] {
    return this.#rules.model.actors.filter((_, a) => this.#reason(a) === null).map(({ name }) => name);
  }

  /** Why the sequence stopped at this state; `null` if every firing asked for has happened. */
  get refusal(): string | null {
    return this.#refused === undefined ? null : this.#reason(this.#refused);
  }

  /** What the actor lacks, as a sentence; `null` if it can fire. */
  whyNot(actor: string): string | null {
    return this.#reason(actorFinder(this.#rules.model, "whyNot()")(check.name(actor, "whyNot(): the actor")));
  }

  /**
   * Fires the actors in turn. The sequence ends for good at the first that cannot fire, so a chain of calls never hides
   * a `refusal`. To try something else, go on from an earlier state.
   */
  fire(...actors: string[]): GameState {
    const [rules, find] = [this.#rules, actorFinder(this.#rules.model, "fire()")];
    const sequence = actors.map((name) => find(check.name(name, "fire(): each actor")));
    if (this.#refused !== undefined) return this;
    let position = this.#position;
    for (const actor of sequence) {
      if (rules.lacks(position, actor).length > 0) return new GameState(rules, position, actor);
      position = rules.fire(position, actor);
    }
    return new GameState(rules, position);
  }

  #reason(actor: number): string | null {
    const lacks = this.#rules.lacks(this.#position, actor);
    return lacks.length === 0 ? null : refusalText(this.#rules.model, actor, lacks);
  }

  /** The graph with its present tokens. */
  protected present(): Presentation {
    return presentPosition(this.#rules, this.#position, this.#refused);
  }
}
