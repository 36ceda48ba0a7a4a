/** Finds a Python that can host JupyterLab, or says what to install. */

import { capture, ToolError } from "../support.ts";

/** The oldest Python 3 that the packages in `requirements.txt` support. */
const OLDEST_MINOR = 10;

const PROBE = "import sys, importlib.util as u; " +
  "print(*sys.version_info[:2], int(all(map(u.find_spec, ('venv', 'ensurepip')))))";

const HOW_TO_INSTALL = `Install Python 3.${OLDEST_MINOR} or later, then run this command again:
  Debian, Ubuntu   sudo apt install python3 python3-venv
  macOS            brew install python
  Windows          winget install Python.Python.3.13
If it is installed but not on the PATH, set SLUICE_PYTHON to the interpreter.`;

const ALTERNATIVES = `Sluice itself needs no Python:
  In a terminal    deno task repl
  In VS Code       run "deno jupyter --install", add the Jupyter and Deno extensions,
                   open notebooks/00-tour.ipynb and choose the Deno kernel`;

/** A program and the arguments that come before Python's own, such as `["py", "-3"]`. */
export type PythonCommand = readonly [program: string, ...args: string[]];

/** The interpreters to try, best first: only `SLUICE_PYTHON` when that is set. */
function candidates(): PythonCommand[] {
  const chosen = Deno.env.get("SLUICE_PYTHON");
  if (chosen) return [[chosen]];
  return Deno.build.os === "windows" ? [["py", "-3"], ["python"], ["python3"]] : [["python3"], ["python"]];
}

/**
 * Finds a Python that is new enough and can create virtual environments.
 *
 * @throws {ToolError} naming what is wrong with each interpreter, what to install, and how to work without Python.
 */
export async function findPython(): Promise<PythonCommand> {
  const findings: string[] = [];
  for (const command of candidates()) {
    const [program, ...args] = command;
    const probe = await capture(program, [...args, "-c", PROBE]);
    const answer = probe.ok ? /^(\d+) (\d+) ([01])$/m.exec(probe.stdout.trim()) : null;
    if (answer === null) {
      findings.push(`${command.join(" ")}: not found, or not a working Python 3`);
      continue;
    }
    const [major, minor, hasVenv] = answer.slice(1).map(Number);
    if (major === 3 && minor < OLDEST_MINOR) {
      findings.push(`${command.join(" ")}: Python ${major}.${minor} is too old`);
    } else if (!hasVenv) {
      findings.push(
        `${command.join(" ")}: Python ${major}.${minor} lacks the venv module ` +
          `(on Debian and Ubuntu it is the package python${major}.${minor}-venv)`,
      );
    } else return command;
  }
  const cause = ["JupyterLab needs Python, and no suitable one was found.", ...findings].join("\n  ");
  throw new ToolError([cause, HOW_TO_INSTALL, ALTERNATIVES].join("\n\n"));
}
