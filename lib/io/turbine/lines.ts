/** The lines of a Turbine file, without its comments and stray spaces. */
import { type Fields, fields } from "../json/envelope.ts";
import { parseJson } from "../json/parse.ts";
import { FILE_LIMITS } from "../limits.ts";
import { at, type Located, type Source } from "../source.ts";

/** Starts a comment in which our writer keeps, as JSON, what the next line has no field for. */
export const NOTE = "#sluice ";

/** A line that holds data. */
export interface Line extends Located {
  /** Its fields. */
  readonly words: readonly string[];
  /** The note above it, or an empty one. */
  readonly note: Fields;
}

/** Far more than any valid line has. */
const MOST_WORDS = 100;
const NO_NOTE: Fields = {};

function wordsOf(text: string): string[] {
  return text.replace(/\s+/g, " ").replace(/ ?([,;:]) ?/g, "$1").replace("( ", "(").replace(" )", ")").split(
    " ",
    MOST_WORDS,
  );
}

/** The data lines in order. As in Turbine, a line with a `#` anywhere in it is a comment. */
export function* dataLines(source: Source): Generator<Line, undefined> {
  let note = NO_NOTE;
  let count = 0;
  for (const { 0: raw, index: offset } of source.text.matchAll(/[^\r\n]+/g)) {
    if (++count > FILE_LIMITS.nodes) source.fail(`The file passes the limit of ${FILE_LIMITS.nodes} lines.`, offset);
    const text = raw.trim();
    if (note !== NO_NOTE && text.includes("#")) {
      // Its line may have been made a comment, and then it must not pass to the next one.
      source.warn(`The ${NOTE}note above this comment is ignored. It must stand right above its line.`, offset);
      note = NO_NOTE;
    }
    if (text.startsWith(`${NOTE}{`)) {
      const { value } = parseJson(source, offset + raw.indexOf("{"), offset + raw.length);
      note = at({ source, offset }, () => fields(value, "The note"));
    } else if (text !== "" && !text.includes("#")) {
      yield { source, offset, words: wordsOf(text), note };
      note = NO_NOTE;
    }
  }
}
