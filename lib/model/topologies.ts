/** The links of regular networks. */
import { LimitError, ModelError } from "../base/errors.ts";
import { show } from "../base/text.ts";
import { type Link, partsOf, type PlatformModel, type Speed } from "./platform.ts";

type Pair = readonly [number, number];

const MOST_LINKS = 1_000_000;

/** The name that a link gets by default. */
export function linkName(connects: readonly [string, string], directed: boolean): string {
  return connects.join(directed ? "->" : "-");
}

/** Every two of `count` processors. */
export function* allPairs(count: number): Generator<Pair> {
  for (let a = 0; a < count; a++) for (let b = a + 1; b < count; b++) yield [a, b];
}

/** The neighbours in a grid. Those in a row come first, which makes shortest routes take their row first. */
export function* gridPairs(count: number, columns: number = Math.ceil(Math.sqrt(count))): Generator<Pair> {
  for (let a = 1; a < count; a++) if (a % columns !== 0) yield [a - 1, a];
  for (let a = columns; a < count; a++) yield [a - columns, a];
}

/** A link, or with `duplex` one each way, for each pair of the platform's processors that `pairs` lists. */
export function linksAlong(
  platform: PlatformModel,
  pairs: (count: number) => Iterable<Pair>,
  duplex: boolean,
  speed: Speed,
  where: string,
): Link[] {
  const names = partsOf(platform, "processor").map(({ name }) => name);
  if (names.length === 0) {
    throw new ModelError(`${where}: platform ${show(platform.name)} has no processors. Add them first.`);
  }
  const links: Link[] = [];
  const add = (connects: [string, string]) =>
    links.push({ kind: "link", name: linkName(connects, duplex), connects, directed: duplex, ...speed });
  for (const [a, b] of pairs(names.length)) {
    if (add([names[a], names[b]]) > MOST_LINKS) {
      throw new LimitError(`${where} would add over ${MOST_LINKS} links. Use a mesh or a bus.`);
    }
    if (duplex) add([names[b], names[a]]);
  }
  return links;
}
