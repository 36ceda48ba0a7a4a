"""Executes one notebook on the Deno kernel, for execute.ts.

Usage: execute.py INPUT OUTPUT SECONDS_PER_CELL

The kernel starts in the current folder. OUTPUT receives {"outputs": [...], "failure": ...}: the outputs of each cell
that was reached, and the cell at which the run stopped, if it did.
"""

import json
import sys

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

START_ATTEMPTS = 3


def execute(path, seconds):
    notebook = nbformat.read(path, as_version=4)
    started = []
    client = NotebookClient(
        notebook,
        kernel_name="deno",
        timeout=seconds,
        startup_timeout=120,
        iopub_timeout=60,
        raise_on_iopub_timeout=True,
        record_timing=False,
        shutdown_kernel="immediate",
        on_cell_start=lambda cell, cell_index: started.append(cell_index),
    )
    reason = None
    try:
        client.execute()
    except CellExecutionError as error:
        reason = f"{error.ename}: {error.evalue}"
    except CellTimeoutError:
        reason = f"still running after {seconds} s; make it cheaper, or raise --timeout"
    except DeadKernelError:
        if not started:
            raise
        reason = "the kernel died; the cell may have run out of memory or called Deno.exit()"
    return {
        "outputs": [cell.get("outputs", []) for cell in notebook.cells],
        "failure": reason and {"cell": started[-1], "reason": reason},
    }


def main(source, target, seconds):
    # Jupyter picks the kernel's ports before the kernel binds them, so another process can take one in between.
    for attempt in range(1, START_ATTEMPTS + 1):
        try:
            result = execute(source, int(seconds))
            break
        except RuntimeError as error:
            if attempt == START_ATTEMPTS or "kernel_info" not in str(error):
                raise
    with open(target, "w", encoding="utf-8") as file:
        json.dump(result, file)


if __name__ == "__main__":
    main(*sys.argv[1:])
