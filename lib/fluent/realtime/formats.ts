/** The file that holds a block diagram. It is read through the builder, and so passes the same checks. */
import * as check from "../../base/check.ts";
import { type Fields, fields } from "../../io/json/envelope.ts";
import type { JsonDocument } from "../../io/json/parse.ts";
import { at } from "../../io/source.ts";
import type { Block } from "../../model/diagram.ts";
import { type Format, jsonFormat } from "../files/format.ts";
import { type Diagram, diagram } from "./diagram.ts";

const KINDS: readonly Block["kind"][] = [
  "block",
  "delay",
  "goto",
  "from",
  "bus-creator",
  "bus-selector",
  "inport",
  "outport",
  "subsystem",
];

function withBlock(built: Diagram, entry: Fields, where: string, document: JsonDocument): Diagram {
  const { kind: givenKind = "block", name: givenName, ...options } = entry;
  const kind = check.oneOf(KINDS)(givenKind, `${where}: kind`);
  const name = check.name(givenName, `${where}: name`);
  if (kind === "block" || kind === "delay" || kind === "inport") return built[kind](name, options);
  if (kind === "subsystem") {
    const { content, ...rest } = options;
    return built.subsystem(name, diagramFromJson(fields(content, `${where}: content`), document), rest);
  }
  if (kind === "goto" || kind === "from") {
    return built[kind](name, check.name(check.options(options, where, { tag: check.name }).tag, `${where}: tag`));
  }
  check.options(options, where, {});
  return kind === "outport" ? built.outport(name) : built[kind === "bus-creator" ? "busCreator" : "busSelector"](name);
}

function withWire(built: Diagram, { from, to, ...options }: Fields, where: string): Diagram {
  return built.connect(check.name(from, `${where}: from`), check.name(to, `${where}: to`), options);
}

function diagramFromJson(body: Fields, document: JsonDocument): Diagram {
  const checks = { name: check.name, blocks: check.list(fields), wires: check.list(fields) };
  const { name, blocks = [], wires = [] } = at(document.locate(body), () => check.options(body, "The diagram", checks));
  const unwired = blocks.reduce<Diagram>(
    (built, entry, i) => at(document.locate(entry), () => withBlock(built, entry, `blocks[${i}]`, document)),
    diagram(name),
  );
  return wires.reduce<Diagram>(
    (built, entry, i) => at(document.locate(entry), () => withWire(built, entry, `wires[${i}]`)),
    unwired,
  );
}

/** The line of the format table for block diagrams. */
export const DIAGRAM_FORMAT: Format = jsonFormat("diagram", ({ body, document }) => diagramFromJson(body, document));
