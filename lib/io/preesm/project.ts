/** The files of a PREESM project, which name each other. Each is read once. */
import { nodePath } from "../../base/node.ts";
import { show } from "../../base/text.ts";
import { DEEPEST, type HierarchyModel, pathTo } from "../../model/hierarchy.ts";
import { readSource, splitPath } from "../files.ts";
import type { Source } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";
import { parseXml } from "../xml/parse.ts";
import type { GraphContext, Origins } from "./graphml.ts";
import { isLegacyGraph, readLegacyGraph } from "./legacy.ts";
import { locate } from "./locate.ts";
import { readPiGraph } from "./pi.ts";

/** The options of `load()` that bear on PREESM files. */
export interface PreesmOptions {
  readonly encoding?: string;
  readonly roundRates?: boolean;
}

/** Reads files, and remembers their warnings and where each graph came from. */
export class Project {
  readonly #options: PreesmOptions;
  readonly #sources: Source[];
  readonly #graphs = new Map<string, HierarchyModel>();
  /** The files of the graphs that are being read, from the top down. */
  readonly #open: string[] = [];
  /** By a graph's list of actors, which survives a change of its options. */
  readonly #origins = new Map<HierarchyModel["actors"], Origins>();

  /** `first` is the file that the user named. */
  constructor(first: Source, options: PreesmOptions) {
    this.#options = options;
    this.#sources = [first];
  }

  /** The warnings of all files so far. */
  get warnings(): string[] {
    return this.#sources.flatMap((source) => source.warnings);
  }

  /** Where the parts of a graph that was read here stand. */
  originsOf(model: HierarchyModel): Origins {
    return this.#origins.get(model.actors)!;
  }

  /** The root of the file that `element` names. `what` says what it should hold, and `tag` is its root's name. */
  open(reference: string, element: XmlElement, what: string, tag: string): XmlElement {
    return this.#parse(locate(reference, element, what), element, what, tag);
  }

  /** The hierarchy whose top graph is `root`, with PREESM's semantics for its dialect. */
  application(root: XmlElement): HierarchyModel {
    const model = this.#graph(root, "");
    return isLegacyGraph(root.requiredChild("graph")) ? model : { ...model, persistence: "permanent", totals: "cover" };
  }

  #parse(file: string, element: XmlElement, what: string, tag: string): XmlElement {
    const source = readSource(file, this.#options.encoding);
    this.#sources.push(source);
    const root = parseXml(source);
    if (root.is(tag)) return root;
    return element.fail(`${what} must be a <${tag}>, but ${show(splitPath(file)[1])} holds a <${root.name}>.`);
  }

  #graph(root: XmlElement, path: string): HierarchyModel {
    const graph = root.requiredChild("graph");
    const context: GraphContext = {
      path,
      roundRates: this.#options.roundRates ?? false,
      subgraph: (actor, reference, element) => this.#subgraph(pathTo(path, actor), reference, element),
    };
    this.#open.push(nodePath().normalize(root.source.file));
    const { model, origins } = (isLegacyGraph(graph) ? readLegacyGraph : readPiGraph)(graph, context);
    this.#graphs.set(this.#open.pop()!, model);
    this.#origins.set(model.actors, origins);
    return model;
  }

  #subgraph(path: string, reference: string, element: XmlElement): HierarchyModel {
    const what = `The subgraph of actor ${show(path)}`;
    const file = locate(reference, element, what);
    if (this.#open.includes(file)) {
      const cycle = [...this.#open.slice(this.#open.indexOf(file)), file].map((open) => splitPath(open)[1]);
      element.fail(`${what} contains itself, so the hierarchy is recursive: ${cycle.join(" > ")}. Name another file.`);
    }
    if (this.#open.length >= DEEPEST) element.fail(`${what} would nest over ${DEEPEST} levels. Merge some of them.`);
    return this.#graphs.get(file) ?? this.#graph(this.#parse(file, element, what, "graphml"), path);
  }
}
