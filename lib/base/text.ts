/** Small pieces of English for findings and error messages. */

/** A value as an error message shows it: quoted if text, and cut short if long. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 80 ? `${value.slice(0, 77)}...` : value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) {
    const items = value.slice(0, 8).map((item) => Array.isArray(item) ? "[...]" : show(item));
    return `[${items.join(", ")}${value.length > 8 ? ", ..." : ""}]`;
  }
  if (typeof value !== "object" || value === null) return String(value);
  const kind = value.constructor?.name;
  return typeof kind === "string" && kind !== "Object" ? `a ${kind} object` : "an object";
}

/** `plural(1, "actor")` is "1 actor", and `plural(2, "actor")` is "2 actors". */
export function plural(count: number | bigint, one: string, many = `${one}s`): string {
  return `${count} ${Number(count) === 1 ? one : many}`;
}

/** "a, b and c", or "a, b and 7 more" where there are over `most` items. */
export function listOf(items: readonly string[], most = 8, conjunction = "and"): string {
  if (items.length > most) return `${items.slice(0, most).join(", ")} ${conjunction} ${items.length - most} more`;
  if (items.length < 2) return items.join("");
  return `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** Edits between two words, where swapping two neighbours counts as one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/** `name` as it looks: with composed accents and plain spaces, and without characters that do not show. */
function asSeen(name: string): string {
  return /^[!-~]*$/.test(name) ? name : name.replace(/\p{Cf}/gu, "").normalize().replace(/\s+/g, " ").trim();
}

/** What names share that differ only in letter case, or in ways that do not show. */
export function loose(name: string): string {
  return asSeen(name).toLowerCase();
}

/** Offers `match` in place of `word`, and explains it where the two look the same. */
export function didYouMean(word: string, match: string): string {
  const unseen = word !== match && asSeen(word) === asSeen(match);
  return `Did you mean ${show(match)}?${
    unseen ? " They differ in spaces, hidden characters or how accents are stored." : ""
  }`;
}

/** The known word that `word` most likely misspells, if any is close. */
export function closest(word: string, known: Iterable<string>): string | undefined {
  const typed = loose(word.slice(0, 80));
  let best: string | undefined;
  let least = Math.min(typed.length, Math.floor(typed.length / 3) + 1.5, 4.5);
  for (const candidate of known) {
    const lower = loose(candidate.slice(0, 80));
    const contained = Math.min(typed.length, lower.length) >= 4 && (lower.includes(typed) || typed.includes(lower));
    if (!contained && Math.abs(lower.length - typed.length) >= least) continue;
    const distance = Math.min(editDistance(typed, lower), contained ? 2.25 : Infinity);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** The remedy for an unknown name: "Did you mean ...?", or else the names that exist. `kinds` is a plural noun. */
export function suggest(word: string, known: Iterable<string>, kinds: string): string {
  const names = [...known];
  const match = closest(word, names);
  if (match !== undefined) return didYouMean(word, match);
  return names.length === 0 ? `There are no ${kinds}.` : `The ${kinds} are ${listOf(names.map(show), 12)}.`;
}
