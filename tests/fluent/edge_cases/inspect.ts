/** Looks at everything that a model or a result gives out, and lists what is wrong with it. */
import { isReferral } from "../../../lib/fluent/display/referral.ts";
import { toCsv } from "../../../lib/io/csv.ts";
import { Displayable } from "../../../lib/fluent/display/displayable.ts";
import { Result } from "../../../lib/fluent/display/result.ts";
import { SluiceError, VerificationError } from "../../../mod.ts";
import { FOLLOW_UPS } from "./calls.ts";

/** Generated programs may name `undefined` in a type or a comparison. */
const LEAK = /\bNaN\b|(?<![|=] )\bundefined\b|\[object |\[native code\]/;
const INJECTED = /<x-evil|<[a-z][^<>"]*("[^"]*"[^<>"]*)* evil="/;
/** A second sentence, or what a value must be, or what to ask instead. */
const REMEDY = /[.?;] \S| must be |: ask /;
const FORMULA = /(^|,)"?=\d\+\d.*/m;
/** TypeScript's `protected` leaves no trace at run time. */
const PROTECTED = /^(constructor|present|formats|edit|derive|recipe|scenarioNamed|data|model)$/;

/** The public methods or getters that a value has beyond those of every model and result. */
export function membersOf(value, sort: "value" | "get") {
  const found = new Set();
  const bases = [Displayable.prototype, Result.prototype];
  for (let level = Object.getPrototypeOf(value); !bases.includes(level); level = Object.getPrototypeOf(level)) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (typeof member[sort] === "function" && !isReferral(member[sort]) && !PROTECTED.test(name)) found.add(name);
    }
  }
  return [...found];
}

/** Collects the faults of the calls made on one graph. */
export class Inspector {
  faults = [];
  answers = 0;
  #seen = new Set();

  constructor(readonly graph, readonly pages) {}

  /** The value of `run`, or nothing if it throws. Only an error of ours that goes on to a remedy is no fault. */
  async attempt(where, run) {
    try {
      return await run();
    } catch (error) {
      const ours = error instanceof SluiceError && !(error instanceof VerificationError);
      if (!ours) this.faults.push(`${where}: ${error.stack.split("\n").slice(0, 3).join(" ")}`);
      else if (!REMEDY.test(error.message)) this.faults.push(`${where}: no remedy in "${error.message}"`);
      this.#scan(where, error.message, LEAK);
    }
  }

  /** Inspects what `run` gives, and what that gives in turn, down to `depth`. */
  async follow(where, run, depth) {
    const value = await this.attempt(where, run);
    if (typeof value === "string") this.#scan(where, value, LEAK, ...value.startsWith("<") ? [INJECTED] : []);
    if (Number.isNaN(value)) this.faults.push(`${where}: NaN`);
    if (!(value instanceof Displayable) || !await this.#isNewAndShown(where, value)) return;
    if (depth === 0 || "consistency" in value) return;
    if (value instanceof Result) await this.follow(`${where}.explain()`, () => value.explain(), depth - 1);
    for (const name of membersOf(value, "get")) await this.follow(`${where}.${name}`, () => value[name], depth - 1);
    for (const name of membersOf(value, "value")) {
      const given = name in FOLLOW_UPS ? FOLLOW_UPS[name](this.graph, value) : [];
      if (given) await this.follow(`${where}.${name}()`, () => value[name](...given), depth - 1);
    }
  }

  async #isNewAndShown(where, value) {
    const output = async (name, run, ...patterns) => {
      const text = await this.attempt(`${where}.${name}`, run);
      if (text !== undefined) this.#scan(`${where}.${name}`, text, LEAK, ...patterns);
      return text;
    };
    this.answers++;
    if (value instanceof Result) await output("verify()", () => String(value.verify()));
    const key = value.constructor.name + await output("toString()", () => String(value));
    if (this.#seen.has(key)) return false;
    this.#seen.add(key);
    await output("rows()", () => toCsv(value.rows()), FORMULA);
    if (value.toJSON) await output("toJSON()", () => JSON.stringify(value, (_, v) => Number.isNaN(v) ? "NaN" : v));
    await output("svg()", () => value.svg(), INJECTED);
    if (this.pages) await output("html", () => value.formats().html(), INJECTED);
    return true;
  }

  #scan(where, text, ...patterns) {
    for (const pattern of patterns) {
      const found = pattern.exec(text);
      if (found) this.faults.push(`${where}: ${text.slice(Math.max(0, found.index - 60), found.index + 60)}`);
    }
  }
}
