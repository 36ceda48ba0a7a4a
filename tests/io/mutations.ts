/** Small random changes to the text of a file. */
import { fc } from "../random.ts";

const PIECES = [
  ..."<>/\"'&;:,*#(){}[]=-. \n\\0",
  ...[
    "",
    "1",
    "1e999",
    "1e308",
    "9007199254740991",
    "99999999999999999999",
    "1/0",
    "0.5",
    "999999999*1",
    "0*1",
    "null",
  ],
  ...["true", "[]", "{}", "__proto__", "&#32;", "<!--", "<?sluice ", "<![CDATA[", "<!DOCTYPE", "\ud800", "é"],
];

export const mutation = fc.record({
  kind: fc.constantFrom("replace", "replace", "value", "value", "insert", "borrow", "drop line", "repeat line", "cut"),
  at: fc.noBias(fc.nat(99_999)),
  other: fc.noBias(fc.nat(99_999)),
  piece: fc.constantFrom(...PIECES),
});

export function mutate(text, { kind, at, other, piece }) {
  const parts = text.split(kind.endsWith("line") ? /(?<=\n)/ : /(?<=\W)|(?=\W)/);
  const numbers = parts.flatMap((part, i) => /^\d+$/.test(part) ? [i] : []);
  const i = kind === "value" && numbers.length ? numbers[at % numbers.length] : at % parts.length;
  if (kind === "cut") return parts.slice(0, i + 1).join("");
  const changes = { "insert": piece + parts[i], "borrow": parts[other % parts.length], "drop line": "" };
  parts[i] = kind === "repeat line" ? parts[i] + parts[i] : changes[kind] ?? piece;
  return parts.join("") || " ";
}
