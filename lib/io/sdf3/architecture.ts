/** Reads SDF3's architecture graphs: a processor per tile, and a directed link per connection. */
import { nameSupply } from "../../base/names.ts";
import { listOf, plural, show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { PlatformModel } from "../../model/platform.ts";
import { PlatformDraft } from "../../model/platform_draft.ts";
import { readCount, readTime } from "../numbers.ts";
import { at } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";

/** A platform, with the links that each of the file's connection names stands for. */
export interface Architecture {
  readonly platform: PlatformModel;
  readonly links: ReadonlyMap<string, readonly string[]>;
}

/** Says once that something is not modelled, at the first of the elements that have it. */
export function warnNotModelled(elements: readonly (XmlElement | undefined)[], what: string, instead: string): void {
  elements.find((element) => element)?.warn(`Not modelled: ${what}. ${instead}`);
}

function addTile(draft: PlatformDraft, tile: XmlElement): void {
  tile.expect(["name"], ["processor", "memory", "networkInterface"]);
  const [name, processor, memory] = [tile.required("name"), tile.child("processor"), tile.child("memory")];
  processor?.expect(["name", "type"], ["arbitration"]);
  memory?.expect(["name", "size"], []);
  tile.child("networkInterface")?.expect(["name", "nrConnections", "inBandwidth", "outBandwidth"], []);
  const size = memory && readCount(memory.required("size"), "The memory size", memory);
  const type = processor?.attribute("type");
  at(tile, () =>
    draft.add(
      processor
        ? { kind: "processor", name, ...type && { type }, ...memory && { memory: size } }
        : { kind: "memory", name, latency: 0, ...memory && { size } },
    ));
}

function bandwidthOf(tile: XmlElement | undefined, attribute: string): Rational[] {
  const port = tile?.child("networkInterface");
  const text = port?.attribute(attribute);
  if (!port || text === undefined) return [];
  const value = Rational.from(readTime(text, attribute, port));
  return value.num > 0n ? [value] : port.fail(`${attribute} is 0, so the tile's connections carry nothing. Raise it.`);
}

function addConnections(draft: PlatformDraft, architecture: XmlElement): Map<string, string[]> {
  const tiles = new Map(architecture.all("tile").map((tile) => [tile.required("name"), tile]));
  const [fresh, links, renamed] = [nameSupply(tiles.keys()), new Map<string, string[]>(), [] as string[]];
  for (const connection of architecture.all("connection")) {
    connection.expect(["name", "srcTile", "dstTile", "delay"], []);
    const [written, from, to] = ["name", "srcTile", "dstTile"].map((attribute) => connection.required(attribute));
    const name = fresh(written);
    const latency = readTime(connection.attribute("delay") ?? "0", "The delay", connection);
    const [bandwidth] = [...bandwidthOf(tiles.get(from), "outBandwidth"), ...bandwidthOf(tiles.get(to), "inBandwidth")]
      .sort((a, b) => a.compare(b));
    at(
      connection,
      () =>
        draft.add({ kind: "link", name, connects: [from, to], directed: true, latency, ...bandwidth && { bandwidth } }),
    );
    (links.get(written) ?? links.set(written, []).get(written)!).push(name);
    if (name !== written) renamed.push(show(name));
  }
  if (renamed.length > 0) architecture.warn(`Some connections repeat a name, and are called ${listOf(renamed, 4)}.`);
  return links;
}

/** The architecture in the `<sdf3>` element `root`. What the platform does not model is listed in its source's warnings. */
export function readArchitecture(root: XmlElement): Architecture {
  const architecture = root.requiredChild("architectureGraph");
  architecture.expect(["name"], ["tile", "connection", "network"]);
  const draft = new PlatformDraft({ name: architecture.attribute("name")?.trim() || "platform", parts: [] });
  const tiles = architecture.all("tile");
  for (const tile of tiles) addTile(draft, tile);
  const links = addConnections(draft, architecture);
  warnNotModelled(
    tiles.map((tile) => tile.child("processor")?.child("arbitration")),
    "processor arbitration (TDMA wheels)",
    "The application has each processor to itself.",
  );
  warnNotModelled(
    tiles.map((tile) => tile.child("networkInterface")),
    "that a tile's connections share its network interface, and how many it allows",
    "Each link has the lower bandwidth of its two interfaces to itself.",
  );
  for (const network of architecture.all("network")) {
    const parts = `${plural(network.all("router").length, "router")} and ${plural(network.all("link").length, "link")}`;
    warnNotModelled(
      [network],
      `the network's ${parts}, its slot tables and its packet format`,
      "Transfers take the connections.",
    );
  }
  return { platform: draft.freeze(), links };
}

/** The platform of an SDF3 document, with a warning for each other part of it. */
export function readSdf3Platform(root: XmlElement): PlatformModel {
  for (const child of root.children) {
    if (!child.is("architectureGraph")) child.warn(`Only the architecture is read, and not <${child.name}>.`);
  }
  return readArchitecture(root).platform;
}
