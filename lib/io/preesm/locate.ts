/** Finds the file that a PREESM file refers to, also in a project that was renamed, copied or made on another system. */
import { nodePath } from "../../base/node.ts";
import { show } from "../../base/text.ts";
import { entryLike, isFile } from "../files.ts";
import type { XmlElement } from "../xml/element.ts";

/** How far above a file its project and its workspace are looked for. */
const FOLDERS_UP = 6;

/** The most steps of a path that are tried, from its end. */
const LONGEST = 32;

type Search = (folder: string, steps: readonly string[]) => string | undefined;

const exactly: Search = (folder, steps) => nodePath().join(folder, steps.join("/"));

const inAnyCase: Search = (folder, steps) =>
  steps.reduce<string | undefined>((above, step) => {
    const name = above && (step === ".." ? step : entryLike(above, step));
    return name && nodePath().join(above, name);
  }, folder);

/** The file at `steps` below the folder of `file` or one above it, whichever is nearest. */
function nearest(file: string, steps: readonly string[], search: Search): string | undefined {
  const { dirname, join } = nodePath();
  for (let up = 0, folder = dirname(file); up <= FOLDERS_UP; up++, folder = join(folder, "..")) {
    const found = search(folder, steps);
    if (found && isFile(found)) return found;
  }
}

/** The ends of a path from the top, which may name a project that has since been renamed or moved. Longest first. */
function endsOf(steps: readonly string[]): string[][] {
  const shortest = steps.length > 2 ? 2 : 1;
  return steps.map((_, i) => steps.slice(i + 1)).filter(({ length }) => length >= shortest);
}

/** A reference starts at the project's folder, or with a slash at the folder that holds the projects. */
export function locate(reference: string, element: XmlElement, what: string): string {
  const { file } = element.source;
  if (file === "<text>") {
    element.fail(`${what} is in ${show(reference)}, and parse() reads no files. Give the project's file to load().`);
  }
  const path = reference.replaceAll("\\", "/");
  const steps = path.split("/").filter((step) => step !== "" && step !== ".");
  const ends = /^(\/|[a-z]+:\/)/i.test(path) ? endsOf(steps.slice(-LONGEST)) : [];
  const found = nearest(file, steps, exactly);
  if (found) {
    const own = ends.length > 0 ? nearest(file, ends[0], exactly) : undefined;
    if (own && nodePath().relative(own, found) !== "") {
      element.warn(
        `${show(reference)} is read from the folder ${
          show(steps[0])
        }, and not from this project, which has that file ` +
          `too. If this project is a copy, write ${show(ends[0].join("/"))}.`,
      );
    }
    return found;
  }
  for (const rest of [steps, ...ends]) {
    const other = nearest(file, rest, exactly) ?? nearest(file, rest, inAnyCase);
    if (!other) continue;
    const read = show(other.split(/[\\/]/).slice(-rest.length).join("/"));
    element.warn(
      rest === steps
        ? `${show(reference)} is spelt otherwise on the disk, so ${read} is read.`
        : `${show(reference)} is not in a folder ${
          show(steps.at(-rest.length - 1))
        }, so this project's ${read} is read.`,
    );
    return other;
  }
  return element.fail(
    `${what} is in ${
      show(reference)
    }, but there is no such file. Correct the path, which starts at the project's folder.`,
  );
}
