import { assertEquals } from "../assert.ts";
import { publicSurface } from "./surface.ts";

const LIST = new URL("../fixtures/public_names.txt", import.meta.url);

/** Each export and each of its members, as a name of its own. */
const spelledOut = (lines) =>
  new Set(lines.flatMap((line) => {
    const [entry, name, ...members] = line.split(" ");
    return [`${entry} ${name}`, ...members.map((member) => `${entry} ${name}.${member}`)];
  }));

Deno.test("the public API", async (t) => {
  const { names, undocumented } = publicSurface();

  await t.step("has the listed names; SLUICE_SNAPSHOTS=update renews the list", () => {
    if (Deno.env.get("SLUICE_SNAPSHOTS") === "update") Deno.writeTextFileSync(LIST, `${names.join("\n")}\n`);
    const [listed, found] = [spelledOut(Deno.readTextFileSync(LIST).trimEnd().split("\n")), spelledOut(names)];
    assertEquals({ lost: [...listed.difference(found)], added: [...found.difference(listed)] }, {
      lost: [],
      added: [],
    });
  });

  // `deno doc --lint` sees neither inherited methods, which are most of the API, nor the parts of results.
  await t.step("has a doc comment on all that it reaches", () => assertEquals(undocumented, []));
});
