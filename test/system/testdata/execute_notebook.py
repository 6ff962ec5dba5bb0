"""Executes a notebook with a real kernel, then interrupts a run in that kernel. Prints what the cells show."""

import os
import sys
import time

import nbformat
from jupyter_core.utils import run_sync
from nbclient import NotebookClient

FAILS = """
def broken(x):
    return x / 0  # the line at fault

try:
    mf.optimize(broken, {"x": mf.Real(0, 1)}, ["a"], evaluations=2, retries=0)
except mf.ModelError as error:
    print("raised:", "the line at fault" in str(error))
"""
SLOW = """
import pathlib, time

def slow(x):
    pathlib.Path("begun").touch()
    time.sleep(0.1)
    return x

stopped = mf.optimize(slow, {"x": mf.Real(0, 1)}, ["a"], evaluations=5000, algorithm="random")
"""

notebook = nbformat.read(sys.argv[1], as_version=4)
notebook.cells.append(nbformat.v4.new_code_cell(FAILS))
client = NotebookClient(notebook, timeout=300)
with client.setup_kernel():
    for index, cell in enumerate(notebook.cells):
        client.execute_cell(cell, index)
    client.kc.execute(SLOW)
    deadline = time.monotonic() + 300
    while not os.path.exists("begun") and time.monotonic() < deadline:
        time.sleep(0.02)
    run_sync(client.km.interrupt_kernel)()
    notebook.cells.append(nbformat.v4.new_code_cell('print("after the interrupt:", stopped.status["state"])'))
    client.execute_cell(notebook.cells[-1], len(notebook.cells) - 1)

for cell in notebook.cells:
    for output in cell.get("outputs", ()):
        print(output.get("text", ""), *(text[:2000] for text in output.get("data", {}).values()))
nbformat.write(notebook, "executed.ipynb")
