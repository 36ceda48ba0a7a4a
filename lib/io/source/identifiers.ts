/** Identifiers for generated code, made from names that may be any text. */

const wordsIn = (text: string): ReadonlySet<string> => new Set(text.split(" "));

/** The words that a module cannot declare, the globals that it should not hide, and what every object has. */
const TYPESCRIPT = wordsIn(
  "arguments as async await break case catch class const continue debugger default delete do else enum eval export " +
    "extends false finally for function globalThis if implements import in instanceof interface let new null " +
    "package private protected public return static super switch this throw true try typeof undefined var void " +
    "while with yield console constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString " +
    "toString valueOf",
);

/** The keywords up to C23, and the macros that compilers define without an underscore. */
const C = wordsIn(
  "alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern false " +
    "float for goto i386 if inline int linux long main nullptr register restrict return short signed sizeof static " +
    "static_assert struct switch thread_local true typedef typeof typeof_unqual union unix unsigned void volatile " +
    "while",
);

const RESERVED = { typescript: TYPESCRIPT, c: C };
const LONGEST = 48;

/** The runs of ASCII letters and digits in `name`, of which the first starts with a letter. */
function wordsOf(name: string, fallback: string): string[] {
  const words = name.normalize("NFKD").replace(/\p{M}/gu, "").slice(0, LONGEST).match(/[A-Za-z\d]+/g) ?? [];
  return /^[A-Za-z]/.test(words[0] ?? "") ? words : [fallback, ...words];
}

/** `word` with a capital first letter. */
export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** Gives out each identifier once. */
export class Identifiers {
  readonly #language: "typescript" | "c";
  readonly #taken: Set<string>;
  readonly #lastSuffix = new Map<string, number>();
  #outer: Identifiers | undefined;

  /** A scope in which `taken` are in use already. */
  constructor(language: "typescript" | "c", taken: Iterable<string> = []) {
    this.#language = language;
    this.#taken = new Set(taken);
  }

  /** An identifier that resembles `name`: `readRow` in TypeScript, `read_row` in C. `fallback` says what it names. */
  fresh(name: string, fallback: string): string {
    const [first, ...rest] = wordsOf(name, fallback);
    if (rest.length === 0 && RESERVED[this.#language].has(first)) rest.push(fallback);
    if (this.#language === "c") return this.exactly([first, ...rest].join("_"));
    const start = first.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (capitals) => capitals.toLowerCase());
    return this.exactly(start + rest.map(capitalised).join(""));
  }

  /** A scope inside this one. */
  inner(): Identifiers {
    const inner = new Identifiers(this.#language);
    inner.#outer = this;
    return inner;
  }

  /** The identifier `wish`, with a number if it is in use. */
  exactly(wish: string): string {
    let [name, suffix] = [wish, this.#lastSuffix.get(wish) ?? 1];
    while (this.#has(name)) name = `${wish}_${++suffix}`;
    this.#lastSuffix.set(wish, suffix);
    this.#taken.add(name);
    return name;
  }

  #has(name: string): boolean {
    return this.#taken.has(name) || (this.#outer ? this.#outer.#has(name) : RESERVED[this.#language].has(name));
  }
}
