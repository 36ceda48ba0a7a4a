/** A text being read: where its characters are, and what the reader had to remark. */
import { FileError, type Place, SluiceError } from "../base/errors.ts";
import { plural } from "../base/text.ts";

/** A part of a text. Its place is worked out only when a message needs it. */
export interface Located {
  /** The text that it is part of. */
  readonly source: Source;
  /** The position of its first character. */
  readonly offset: number;
}

/** Beyond so many, only the first warning of each sort is listed, so that a flood of one hides no other. */
const MOST_WARNINGS = 50;

/** What the warnings of one sort share: their first words without names and numbers, or the code that builds them. */
function sortOf(message: string | (() => string)): string {
  return typeof message === "string"
    ? message.replace(/"(?:[^"\\]|\\.)*"|<[^>]*>|\d+/g, "").slice(0, 24)
    : String(message);
}

/** The decoded text of a file. */
export class Source {
  readonly #warnings: string[] = [];
  readonly #sorts = new Set<string>();
  #unlisted = 0;
  #lineStarts: Uint32Array | undefined;

  /** `file` is the path, or a label for text that came from no file. */
  constructor(readonly text: string, readonly file: string) {}

  /** The line and column of the character at `offset`. */
  placeAt(offset: number): Required<Place> {
    const starts = this.#lineStarts ??= lineStarts(this.text);
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - starts[low] + 1 };
  }

  /** Throws a `FileError` at `offset`. */
  fail(message: string, offset: number): never {
    throw new FileError(message, this.placeAt(offset));
  }

  /** Records something that was left out or assumed. Pass a function where the message is costly to build. */
  warn(message: string | (() => string), offset?: number): void {
    const [listed, sort] = [this.#warnings.length, sortOf(message)];
    if (listed >= (this.#sorts.has(sort) ? MOST_WARNINGS : 2 * MOST_WARNINGS)) return void this.#unlisted++;
    this.#sorts.add(sort);
    const line = offset === undefined ? "" : `:${this.placeAt(offset).line}`;
    const text = typeof message === "string" ? message : message();
    // The folder is left off, as warnings are saved with notebooks that go to other machines.
    this.#warnings.push(`${this.file.split(/[\\/]/).at(-1)}${line}: ${text}`);
  }

  /** The warnings so far. */
  get warnings(): string[] {
    return this.#unlisted ? [...this.#warnings, `And ${plural(this.#unlisted, "more warning")}.`] : [...this.#warnings];
  }
}

function lineStarts(text: string): Uint32Array {
  // A lone carriage return ends a line too. Replacing it keeps every offset.
  const plain = text.replace(/\r(?!\n)/g, "\n");
  let lines = 1;
  for (let end = plain.indexOf("\n"); end >= 0; end = plain.indexOf("\n", end + 1)) lines++;
  const starts = new Uint32Array(lines);
  for (let line = 1; line < lines; line++) starts[line] = plain.indexOf("\n", starts[line - 1]) + 1;
  return starts;
}

/** Throws a `FileError` at `part`. */
export function failAt(part: Located, message: string): never {
  return part.source.fail(message, part.offset);
}

/** The line on which `part` starts. */
export function lineOf(part: Located): number {
  return part.source.placeAt(part.offset).line;
}

/** An error of a model or a check as a `FileError` at `part`. Any other error stays as it is. */
export function placed(error: unknown, part: Located): unknown {
  if (!(error instanceof SluiceError) || error instanceof FileError) return error;
  return new FileError(error.message, part.source.placeAt(part.offset), { cause: error });
}

/** Runs `action`, and turns an error of a model or a check into a `FileError` at `part`. */
export function at<T>(part: Located, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw placed(error, part);
  }
}
