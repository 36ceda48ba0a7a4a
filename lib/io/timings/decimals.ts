/** Numbers as spreadsheets spell them, with a decimal comma or point, and with their thousands set apart. */
import { show } from "../../base/text.ts";
import { failAt, type Located } from "../source.ts";

/** The character before the decimals. */
export type DecimalMark = "." | ",";

const SPELLINGS: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^(?=\.?\d)(\d*|[1-9]\d{0,2}([,'’\s]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?(e[+-]?\d+)?$/i,
  ",": /^(?=,?\d)(\d*|[1-9]\d{0,2}([.'’\s]\d{3})+)(,\d*)?(e[+-]?\d+)?$/i,
};

/** The cell as a plain number if `mark` is the decimal mark, or `undefined` if it is none then. */
function plain(cell: string, mark: DecimalMark): string | undefined {
  if (cell.length > 400 || !SPELLINGS[mark].test(cell)) return undefined;
  return cell.replace(mark === "." ? /[,'’\s]/g : /[.'’\s]/g, "").replace(",", ".");
}

/** The mark that the cells show, where some can be read with one mark only and none with the other only. */
export function decimalMarkOf(cells: readonly string[]): DecimalMark | undefined {
  const [point, comma] = ([[".", ","], [",", "."]] as const)
    .map(([mark, other]) => cells.some((cell) => plain(cell, mark) && !plain(cell, other)));
  return point === comma ? undefined : point ? "." : ",";
}

/** A number in plain spelling; any other cell as it is. Without a `mark`, "1,234" is refused as ambiguous. */
export function plainNumber(cell: string, mark: DecimalMark | undefined, part: Located): string {
  const [point, comma] = [plain(cell, "."), plain(cell, ",")];
  if (mark && (point ?? comma) !== undefined) {
    return (mark === "." ? point : comma) ??
      failAt(
        part,
        `${show(cell)} is no number with the decimal mark ${show(mark)}. Correct it, or the option decimal.`,
      );
  }
  if (point === undefined || comma === undefined || point === comma) return point ?? comma ?? cell;
  return failAt(
    part,
    `${show(cell)} may mean ${point} or ${comma}. Say which with { decimal: "." } or { decimal: "," }.`,
  );
}
