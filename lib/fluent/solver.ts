/** Makes the LP solver ready for synchronous use in a program that may read no files. */
import { importSolver } from "../math/linear_program_runtime.ts";

// This await stands apart from the solver's own modules, since engines that load on demand may not import one.
await importSolver();
