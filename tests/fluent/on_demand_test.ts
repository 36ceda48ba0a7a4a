import { join } from "node:path";
import { capture, ROOT } from "../../tools/support.ts";
import { assert, assertEquals } from "../assert.ts";
import { Scratch } from "../tools/scratch.ts";

const MOD = import.meta.resolve("../../mod.ts");

Deno.test("importing mod.ts loads no engine that is meant to load on first use", async () => {
  const { stdout } = await capture(Deno.execPath(), ["info", "--json", join(ROOT, "mod.ts")]);
  const modules = new Map(JSON.parse(stdout).modules.map((module) => [module.specifier, module]));
  const loaded = new Set([MOD]);
  for (const specifier of loaded) {
    for (const { code, isDynamic } of modules.get(specifier)?.dependencies ?? []) {
      if (code && !isDynamic) loaded.add(code.specifier);
    }
  }
  assert([...loaded].some((specifier) => specifier.includes("/analysis/throughput/")));
  const deferred = /\/analysis\/(clusters|hierarchy|memory|merging|optimal|realtime|resources)\/(?!.*choices\.ts)/;
  assertEquals([...loaded].filter((specifier) => deferred.test(specifier)), []);
});

Deno.test("an engine and the solver load synchronously, without permissions", async () => {
  using scratch = new Scratch();
  Deno.writeTextFileSync(
    scratch.path("main.ts"),
    `import { graph, mapping, platform } from "${MOD}";
    const g = graph().addActors(["a", "b", "c"]).channel("a", "b", { produce: 3 }).channel("b", "c", { produce: 3 });
    const chip = platform().clusters(3, { memory: 4 });
    const packed = mapping(g, chip).packClusters({ method: "exact" });
    const cut = mapping(g, platform().processors(2)).findMapping({ method: "max-cut" });
    console.log(JSON.stringify([packed.count, packed.guarantee, cut.verify(), g.liveCapacities({ method: "milp" }).verify()]));`,
  );
  const { stdout, stderr } = await capture(Deno.execPath(), ["run", "--quiet", "--no-prompt", scratch.path("main.ts")]);
  assertEquals([stdout.trim(), stderr], ['[2,"exact",true,true]', ""]);
});
