"""A run folder, as an object."""

import html
import os
import re
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from manyfront import _command, _study
from manyfront._coordinator import Ending, say
from manyfront._designs import Choices, Design, Layout, Rows, to_csv
from manyfront._launch import Launch
from manyfront._runs import evaluation_frame, load_run, plain_frame

if TYPE_CHECKING:
    import pandas as pd


class ModelError(RuntimeError):
    """The model failed on every point, or raised `FatalError`. The text has its traceback, and `run` is the run."""

    run: "Run"


class Run:
    """A run, as `optimize` and `manual` return it. `Run(folder)` opens any other, finished or live.

    Each table is read from the folder when you ask for it, so keep one that you use often.
    What the program refuses raises ValueError.
    """

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder: Path = Path(_study.absolute(folder))
        self._launch = Launch(self.folder)
        self._choices: Choices = {}
        if not (self.folder / "run.db").is_file():
            raise FileNotFoundError(f"{self.folder} holds no run; name the folder that was given as out")

    @property
    def front(self) -> "pd.DataFrame":
        """The best trade-offs and the alternatives. The column `front` numbers them, and `global` marks the best."""
        return load_run(self.folder)

    @property
    def evaluations(self) -> "pd.DataFrame":
        """Every evaluation that has ended, by id. A failed one has NaN for its values, and its `error`."""
        return load_run(self.folder, "evaluations")

    @property
    def options(self) -> "pd.DataFrame":
        """The range of each number over the near-optimal designs, and the price of each value of a choice."""
        return load_run(self.folder, "options")

    @property
    def importance(self) -> "pd.DataFrame":
        """Each variable's `share` in the variance of each output, by a model whose cross-validated fit is `r2`."""
        return load_run(self.folder, "importance")

    @property
    def status(self) -> dict[str, Any]:
        """The fields of `manyfront status --json`, such as `state`, `reason`, `ok` and `failed`."""
        return dict(_command.answer("status", self.folder, "--json"))

    def pick(self, by: Literal["knee"] | Mapping[str, float] | str = "knee", /, **weights: float) -> "pd.DataFrame":
        """Return one design of each front: its knee, or the best by weights, as in `pick(cost=0.7, co2=0.3)`."""
        if isinstance(by, Mapping) or weights:
            weights = {**by, **weights} if isinstance(by, Mapping) else weights
            by = ",".join(f"{name}={weight}" for name, weight in weights.items())
        return evaluation_frame(_command.answer("export", self.folder, f"--pick={by}", "--format=json"))

    def predict(self, designs: "Rows | None" = None, /, **design: object) -> "pd.DataFrame":
        """Predict the outputs of designs without running the model: a DataFrame, dicts, or one design by keywords.

        Beside the variables, `predicted.NAME` is each output's prediction, `predicted_low.NAME` and
        `predicted_high.NAME` its 90% interval, and `r2.NAME` the fit. A fit too poor to trust gives a warning.
        """
        if (designs is None) == (not design):
            raise TypeError("give either a table of designs, or the variables of one as keywords")
        table = to_csv(design if designs is None else designs, self._choices)
        rows = _command.answer("predict", self.folder, "--format=json", given=table)
        return plain_frame([row.pop("variables") | row for row in rows])

    def resume(
        self,
        evaluations: int | None = None,
        *,
        stop: Mapping[str, Any] | None = None,
        algorithm: str | Mapping[str, Any] | None = None,
        timeout: _study.Duration | None = None,
        slots: int | None = None,
        progress: bool | None = None,
    ) -> "Run":
        """Continue the run with the function that it holds, and return it. No evaluation is paid for again.

        evaluations: the new total.
        stop: other limits to change, such as {"time": "2h"}. None removes one.
        The rest are those of `optimize`, and stay as they were if left out.
        """
        overrides: dict[str, object] = {} if algorithm is None else {"algorithm": algorithm}
        for key, value in _study.section("stop", stop, evaluations=evaluations).items():
            overrides[f"stop.{key}"] = value
        for key, value in _study.section("evaluator", None, timeout=timeout).items():
            overrides[f"evaluator.{key}"] = value
        if slots is not None:
            self._launch.slots = slots
        if progress is not None:
            self._launch.progress = progress
        return self._conclude(self._launch.resume(overrides))

    def report(self, file: str | os.PathLike[str] | None = None) -> Path:
        """Write the report, a web page that works offline, and return its path. A notebook shows it inline."""
        path = self.folder / "report.html" if file is None else Path(_study.absolute(file))
        _command.call("report", self.folder, f"--file={path}")
        return path

    def ask(self, count: int = 1) -> list[Design]:
        """Return the next designs of a `manual` run: fewer or none, once it reaches a limit.

        They stay pending until they are told, so a second call gives others.
        """
        return self._ask(f"--count={count}")

    @property
    def pending(self) -> list[Design]:
        """The designs of a `manual` run that were asked for, and not yet told."""
        return self._ask("--pending")

    def tell(self, told: "Design | int | Rows | str | os.PathLike[str]", outcome: object = None) -> dict[str, Any]:
        """Give a `manual` run outcomes, and return the fields of `manyfront tell --json`, such as `finished`.

        `tell(design, outcome)` takes a design or its id, with what a model would return, or an exception
        for a failure. `tell(table)` takes a DataFrame, dicts or a file, each row with its `id`.
        If any row is refused, none is taken.
        """
        rows: Any = told
        if outcome is not None or hasattr(told, "__index__"):
            number = rows.id if isinstance(rows, Design) else rows["id"] if hasattr(rows, "keys") else rows
            rows = {**Layout(self.folder, self._choices).outcome(outcome), "id": int(number)}
        answer = self._give("tell", rows)
        if answer["empty"] and (outcome is not None or isinstance(told, Design)):
            raise ValueError(f"the outcome {outcome!r} has no values; give them, or an exception for a failure")
        return answer

    def add(self, designs: "Rows | str | os.PathLike[str]") -> list[int]:
        """Put designs next in line, or take them in with their outcomes for free. Return their ids."""
        return list(self._give("add", designs)["ids"] or ())

    def retry(self, *ids: int) -> list[int]:
        """Reopen those evaluations, or all that failed, at no cost to the budget. `resume` then evaluates them."""
        return list(_command.answer("retry", self.folder, "--json", *map(str, ids))["ids"] or ())

    def discard(self, *ids: int) -> list[int]:
        """Take bad results out of the fronts and the search. They stay in `evaluations`, marked."""
        return list(_command.answer("discard", self.folder, "--json", *map(str, ids))["ids"] or ())

    def _ask(self, flag: str) -> list[Design]:
        asked = _command.answer("ask", self.folder, flag, "--json", "--log-level=warn")
        return list(map(Layout(self.folder, self._choices).design, asked))

    def _give(self, verb: str, table: "Rows | str | os.PathLike[str]") -> dict[str, Any]:
        if isinstance(table, str | os.PathLike):
            return dict(_command.answer(verb, self.folder, _study.absolute(table), "--json"))
        return dict(_command.answer(verb, self.folder, "-", "--json", given=to_csv(table, self._choices)))

    def _conclude(self, ending: Ending) -> "Run":
        if ending.interrupted:
            say(f"interrupted; continue with resume(), or the same call with out={str(self.folder)!r}")
            return self
        if ending.status != 0 and not ending.accepted:
            raise _command.error_of(ending.status, ending.said)
        status = self.status
        nothing_worked = status["failed"] and not status["ok"] and not status["manual"]
        if status["reason"] == "model" or (ending.status == 0 and nothing_worked):
            what = status["detail"] if status["reason"] == "model" else "the model failed on every point"
            causes = [each for each in status["failures"][:1] if each["cause"] not in what]
            commonest = [f"{each['cause']}\n{each['log']}".rstrip() for each in causes]
            what = re.sub(r"--set stop\.(\w+)=(\d+)", r'stop={"\1": \2}', what)
            error = ModelError("\n\n".join([what, *commonest, f"The run is in {self.folder}."]))
            error.run = self
            raise error
        if ending.status != 0:
            raise _command.error_of(ending.status, ending.said)
        return self

    def __fspath__(self) -> str:
        return str(self.folder)

    def __repr__(self) -> str:
        try:
            status = self.status
        except ValueError:
            return f"<Run {self.folder}: unreadable>"
        return f"<Run {self.folder}: {status['state']}, {status['ok']} ok, {status['failed']} failed>"

    def _repr_html_(self) -> str | None:
        with tempfile.TemporaryDirectory() as folder:
            try:
                page = self.report(Path(folder, "report.html")).read_text(encoding="utf-8")
            except ValueError:
                return None
        # Its links to its own sections would otherwise load the notebook into the frame.
        page = page.replace("<meta ", '<base href="about:srcdoc">\n<meta ', 1)
        # The frame keeps the page's styles and scripts apart from the notebook's.
        return (
            '<iframe title="manyfront report" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 800px; border: 0" srcdoc="{html.escape(page)}"></iframe>'
        )
