/** What a check says about an answer, and the readers that turn a malformed answer into a hint. */
import { Rational, SluiceError } from "../../../mod.ts";

/** Stands where the student's answer goes. */
export const TODO: unique symbol = Symbol("TODO");

const LOOKS = {
  open: { label: "Your turn.", color: "#8793a0" },
  correct: { label: "✓ Correct.", color: "#1b8e65" },
  wrong: { label: "✗ Not yet.", color: "#e69f00" },
} as const;

/** The outcome of a check, which shows itself. */
export class Verdict {
  constructor(readonly status: keyof typeof LOOKS, readonly message: string) {}

  /** The outcome and its message. */
  toString(): string {
    return `${LOOKS[this.status].label} ${this.message}`;
  }

  /** Prints as {@link Verdict.toString}. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.toString();
  }

  /** The output of a notebook cell. */
  [Symbol.for("Jupyter.display")](): Record<string, string> {
    const { label, color } = LOOKS[this.status];
    const text = this.message.replace(/[&<>$\\]/g, (sign) => `<span>&#${sign.charCodeAt(0)};</span>`);
    const style = `border-left:4px solid ${color};padding:6px 12px`;
    return { "text/plain": this.toString(), "text/html": `<div style="${style}"><b>${label}</b> ${text}</div>` };
  }
}

class Hint extends Error {}

/** Ends a check with a hint. */
export function hint(message: string): never {
  throw new Hint(message);
}

/** Ends a check with a hint if `mistaken` holds. */
export function hintIf(mistaken: boolean, message: string): void {
  if (mistaken) hint(message);
}

/** What an answer looks like, and how to read it. `read` gives `undefined` for anything else. */
export interface Form<T> {
  readonly description: string;
  readonly read: (answer: unknown) => T | undefined;
}

/** Runs `judge` on a well-formed answer. It gives hints through {@link hintIf}, or returns why the answer is right. */
export function grade<T>(answer: unknown, form: Form<T>, judge: (answer: T) => string): Verdict {
  if (answer === TODO || answer === undefined) return new Verdict("open", `Replace TODO with ${form.description}.`);
  try {
    const value = form.read(answer);
    if (value === undefined) return new Verdict("wrong", `The answer should be ${form.description}.`);
    return new Verdict("correct", judge(value));
  } catch (error) {
    // The library's own errors name the cause and the remedy, so they make good hints.
    if (error instanceof Hint || error instanceof SluiceError) return new Verdict("wrong", error.message);
    throw error;
  }
}

/** A whole number from 0. */
export const aCount: Form<number> = {
  description: "a whole number",
  read: (answer) => Number.isSafeInteger(answer) && Number(answer) >= 0 ? Number(answer) : undefined,
};

/** An exact number. */
export const aNumber: Form<Rational> = {
  description: 'a number, or a fraction in quotes such as "5/4"',
  read: (answer) => Rational.parse(answer),
};

/** A text. */
export const aText: Form<string> = {
  description: "a text in quotes",
  read: (answer) => typeof answer === "string" ? answer : undefined,
};

/** A list of values of one form. */
export function listOf<T>(form: Form<T>, description: string): Form<T[]> {
  const read = (answer: unknown) => {
    const values = Array.isArray(answer) ? Array.from(answer, form.read) : [undefined];
    return values.every((value) => value !== undefined) ? values : undefined;
  };
  return { description, read };
}

/** An object with exactly these keys, whose values have one form. */
export function oneEach<T>(names: readonly string[], form: Form<T>): Form<Record<string, T>> {
  const keys = names.map((name) => `${/^[a-z]\w*$/i.test(name) ? name : JSON.stringify(name)}: …`);
  const read = (answer: unknown) => {
    const given = new Map(Object.entries(answer ?? {}));
    const values = listOf(form, "").read(names.map((name) => given.get(name)));
    return values && given.size === names.length
      ? Object.fromEntries(names.map((name, i) => [name, values[i]]))
      : undefined;
  };
  return { description: `{ ${keys.join(", ")} }, with ${form.description} for each`, read };
}

/** The names of actors, channels or memory objects. */
export function namesOf(items: readonly { readonly name: string }[]): string[] {
  return items.map(({ name }) => name);
}
