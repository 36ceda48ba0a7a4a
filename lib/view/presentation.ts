/** What a model or result has to show, apart from where it is shown. */
import type { Rational } from "../math/rational.ts";
import type { Figure } from "./figure.ts";

export type { Figure };

/** One value of a table. */
export type Cell = string | number | bigint | boolean | Rational | null;

/** One line of a table, by column title. */
export type Row = Readonly<Record<string, Cell>>;

/** A finding with what supports it. Figures and rows are built only when asked for. */
export interface Presentation {
  /** One sentence that answers the question. */
  readonly finding: string;
  /** Further short sentences: evidence, caveats and warnings. */
  readonly notes?: readonly string[];
  /** The picture, if there is one. */
  readonly figure?: () => Figure;
  /** Whether a notebook shows the rows beneath the figure too. */
  readonly showRows?: boolean;
  /** The data behind it, which is shown as a table where no picture can be. */
  readonly rows: () => Row[];
}
