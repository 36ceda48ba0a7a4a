/** Reading models from files and texts. */
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { listOf, show, suggest } from "../../base/text.ts";
import { withoutMarks } from "../../io/decode.ts";
import { type Document, parseDocument } from "../../io/document.ts";
import { filePath, readSource } from "../../io/files.ts";
import { Source } from "../../io/source.ts";
import type { Graph } from "../graph/graph.ts";
import { FORMATS } from "./formats.ts";
import { type LoadOptions, loadOptions } from "./options.ts";

function refuse({ source, xml, json }: Document): never {
  if (json) {
    const kinds = FORMATS.flatMap((format) => format.kind ?? []);
    source.fail(`The kind of model ${show(json.kind)} is unknown. ${suggest(json.kind, kinds, "kinds")}`, 0);
  }
  const known = `Sluice reads ${listOf([...new Set(FORMATS.map((format) => format.name))], 20)}.`;
  if (!xml) {
    const start = source.text.search(/\S/);
    const line = source.text.slice(start, start + 100).split(/[\r\n]/)[0];
    return source.fail(`The format of a text that starts with ${show(line)} is unknown. ${known}`, start);
  }
  const type = xml.attribute("type");
  const parts = [...new Set(xml.children.map((child) => `<${child.name}>`))];
  const root = `<${xml.name}${type ? ` type=${show(type)}` : ""}>`;
  return xml.fail(`${root} with ${listOf(parts, 3) || "nothing in it"} holds no model in a known format. ${known}`);
}

function read(source: Source, options: LoadOptions): object {
  const document = parseDocument(source);
  for (const format of FORMATS) {
    const model = format.read(document, options);
    if (model) return model;
  }
  return refuse(document);
}

/**
 * Reads the model in a file. The content tells the format, whatever the file's name; docs/file-formats.md lists the
 * formats. What was left out or assumed is in the model's `warnings`.
 *
 * The result is typed as a `Graph`. For a file that holds another kind of model, name its type: `load<Other>(path)`.
 *
 * @throws {FileError} with the file and line, if the file is missing, malformed or past a limit.
 *
 * @example
 * ```ts
 * import { graph, load } from "@sluice/sluice";
 * const path = Deno.makeTempFileSync({ suffix: ".xml" });
 * graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2 }).save(path);
 * console.assert(load(path).consistency().repetitions?.b === 2);
 * Deno.removeSync(path);
 * ```
 */
export function load<Model = Graph>(path: string | URL, options?: LoadOptions): NoInfer<Model> {
  if (typeof path === "string" && /^\s*(<[?!a-z][^]*>|\{[^]*\})\s*$/i.test(path)) {
    throw new UsageError("load() takes a path, but this looks like the content of a file. Give it to parse().");
  }
  const file = filePath(path, "load(): the path");
  const checked = loadOptions(options, "load()");
  return read(readSource(file, checked.encoding), checked) as Model;
}

/**
 * Like {@link load}, for the text of a file. It needs no permission.
 *
 * @example
 * ```ts
 * import { graph, parse } from "@sluice/sluice";
 * console.assert(parse(graph("lone").actor("a").toSDF3()).name === "lone");
 * ```
 */
export function parse<Model = Graph>(text: string, options?: Omit<LoadOptions, "encoding">): NoInfer<Model> {
  const source = new Source(withoutMarks(check.text(text, "parse(): the text")), "<text>");
  return read(source, loadOptions(options, "parse()")) as Model;
}
