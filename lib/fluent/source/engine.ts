/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { hierarchyToC } from "../../io/source/c_file.ts";
export { graphRecipe } from "../../io/source/graph_recipe.ts";
export { planProgram } from "../../io/source/program_plan.ts";
export { recipeToSource } from "../../io/source/recipe.ts";
export { elementTypes } from "../../io/source/signatures.ts";
export { copiedBytes, presentProgram, programWarnings } from "../../view/present/program.ts";
