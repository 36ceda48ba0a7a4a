/** `deno task analyze FILE`: a report on a model, in the terminal. */
import { type Displayable, FileError, load, SluiceError } from "../mod.ts";
import { printable } from "../lib/view/words.ts";
import { HELP, readArguments, type Request } from "./analyze/arguments.ts";
import { type Answer, askAll, isApplication, type Question, type Verdict } from "./analyze/questions.ts";
import { picture, section, toJson } from "./analyze/report.ts";
import { ROOT } from "./support.ts";

const EXIT_CODES: Readonly<Record<Verdict | "refused" | "failed", number>> = {
  live: 0,
  inconsistent: 1,
  deadlock: 1,
  refused: 2,
  unknown: 3,
  failed: 4,
};

/** `deno task` moves to the checkout, but the user's paths start where they typed the command. */
function returnToUsersFolder(): void {
  if (Deno.permissions.querySync({ name: "env", variable: "INIT_CWD" }).state !== "granted") return;
  const folder = Deno.env.get("INIT_CWD");
  if (folder && Deno.realPathSync(".") === Deno.realPathSync(ROOT)) Deno.chdir(folder);
}

/** The library's remedies name its options, and here they are flags. */
function withFlags(text: string): string {
  return text.replaceAll(/\{ encoding: "([\w-]+)" \}/g, "--encoding $1")
    .replaceAll("Load with { bufferSizes: true }", "Add --buffer-sizes")
    .replaceAll(/\btimeLimit( or memoryLimit)?\b/g, "--time-limit");
}

async function analyze(request: Request): Promise<Verdict> {
  const { file, json, svg } = request;
  const model = load<Displayable>(file, request.load);
  if (!isApplication(model)) {
    throw new FileError("This file holds no application to analyse. Name a file with a graph.", { file });
  }
  if (!json) console.log(withFlags(section("model", model)));
  const answers = new Map<Question, Answer>();
  const verdict = askAll(model, request, (question, answer) => {
    answers.set(question, answer);
    if (!json) console.log(withFlags(section(question, answer)));
  });
  if (json) console.log(toJson(file, model, verdict, answers));
  if (svg !== undefined) await picture(model, answers).save(svg);
  return verdict;
}

async function main(args: string[]): Promise<number> {
  try {
    const request = readArguments(args);
    if (!request) {
      console.log(HELP);
      return 0;
    }
    returnToUsersFolder();
    return EXIT_CODES[await analyze(request)];
  } catch (error) {
    if (!(error instanceof SluiceError)) {
      console.error("Sluice failed. Please report this, with the file.\n", error);
      return EXIT_CODES.failed;
    }
    console.error(printable(withFlags(error.message)));
    return EXIT_CODES.refused;
  }
}

if (import.meta.main) Deno.exit(await main(Deno.args));
