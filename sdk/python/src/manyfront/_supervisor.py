"""Hands tasks from the gateway to the workers, and replaces a worker that crashes or is cancelled.

It runs in the process that loaded the model, and starts no thread, so it can always fork.
"""

import contextlib
import sys
from collections import deque
from collections.abc import Callable, Sequence
from multiprocessing.connection import wait
from typing import Any

from manyfront import _process, _worker
from manyfront._echo import echo
from manyfront._outcome import EXIT_LATER, Evaluator, Failure, Outcome, WithOutputs
from manyfront._relay import End, Settings, Workers
from manyfront._slot import Batch, Slot
from manyfront.v1 import evaluator_pb2 as pb

# Together these keep a response far below gRPC's 4 MiB, and an error within what manyfront keeps.
_BATCH_TASKS = 256
_BATCH_OUTPUTS = 2000
_CAUSE_BYTES = 500
_DETAIL_BYTES = 3400

# With this process's search path, the gateway finds the same packages.
_GATEWAY = "import sys; sys.path[:] = sys.argv[1:]; from manyfront._gateway import main; main()"


class Supervisor:
    def __init__(self, evaluator: Evaluator, slots: int, fork: bool) -> None:
        self._evaluator = evaluator
        self._size = slots
        self._first_slot = _worker.slot()
        self._fork = fork
        self._slots: list[Slot] = []
        self._queue: deque[Batch] = deque()
        self._finishing: set[int] = set()
        self._open = True
        self._gateway = _process.spawn(["-c", _GATEWAY, *map(str, sys.path)])

    def close(self) -> None:
        for slot in self._slots:
            slot.stop()
        _process.kill(self._gateway.pid)
        self._gateway.wait()

    def serve(self, address: str, *, until_input_ends: bool) -> None:
        problem = self._evaluator.problem.message
        description = pb.DescribeResponse(problem=problem, slots=self._size, can_cancel=True, can_collect=True)
        with contextlib.suppress(KeyboardInterrupt):
            # Listening waits for the workers, so that loading does not count against a point's timeout.
            self._staff()
            while not all(slot.ready for slot in self._slots):
                self._step()
            self._tell(Settings(address, description.SerializeToString(), until_input_ends))
            while self._open:
                self._step()

    def _step(self) -> None:
        sources: list[Any] = [self._gateway.link]
        for slot in self._slots:
            sources += [source for source in (slot.child.link, slot.log.reader) if source is not None]
        ready = set(wait(sources))
        for slot in list(self._slots):
            if slot.log.reader in ready:
                slot.log.drain()
            if slot.child.link in ready and not self._collect(slot):
                self._bury(slot)
        if self._gateway.link in ready:
            self._listen()
        if self._open:
            self._staff()
            self._dispatch()

    def _staff(self) -> None:
        while len(self._slots) < self._size:
            # A worker that replaces another takes its number.
            free = set(range(self._first_slot, self._first_slot + self._size)) - {slot.number for slot in self._slots}
            self._slots.append(Slot(min(free), self._evaluator, self._fork, self._forget))
            self._tell_workers()

    def _forget(self) -> None:
        self._gateway.link.close()
        for slot in self._slots:
            slot.close()

    def _dispatch(self) -> None:
        for slot in self._slots:
            if self._queue and slot.ready and slot.batch is None and slot.begin(self._queue[0]):
                self._queue.popleft()
        if self._finishing:
            busy = {batch.stream for batch in (*self._queue, *(slot.batch for slot in self._slots)) if batch}
            for stream in self._finishing - busy:
                self._tell((stream, End.FINISHED))
            self._finishing &= busy

    def _listen(self) -> None:
        try:
            message = self._gateway.link.recv()
        except (EOFError, OSError):
            sys.exit("the model's gRPC server has stopped")
        match message:
            case None:
                self._open = False
            case (stream, End.FINISHED):
                self._finishing.add(stream)
            case (stream, End.DROPPED):
                self._cancel(stream, lambda _: True)
            case (stream, request):
                self._accept(stream, pb.EvaluateRequest.FromString(request))

    def _accept(self, stream: int, request: pb.EvaluateRequest) -> None:
        size = 1 if request.tasks and request.tasks[0].folder else _BATCH_TASKS
        for first in range(0, len(request.tasks), size):
            self._queue.append(Batch(stream, request.tasks[first : first + size]))
        if unwanted := {(cancel.id, cancel.attempt) for cancel in request.cancel}:
            self._cancel(stream, lambda task: (task.id, task.attempt) in unwanted)

    def _collect(self, slot: Slot) -> bool:
        """Pass on a worker's next outcomes, and report whether it lives."""
        outcomes = slot.receive()
        if outcomes and (batch := slot.batch):
            answered, batch.tasks = batch.tasks[: len(outcomes)], batch.tasks[len(outcomes) :]
            slot.log.end_copy(outcomes[-1].trace if isinstance(outcomes[-1], Failure) else "")
            self._answer(batch.stream, answered, outcomes, slot.log.take() if isinstance(outcomes[-1], Failure) else "")
            if not batch.tasks:
                slot.batch = None
        return outcomes is not None

    def _retire(self, slot: Slot) -> tuple[str, str]:
        self._slots.remove(slot)
        ending = slot.stop()
        self._tell_workers()
        return ending

    def _bury(self, slot: Slot) -> None:
        how, last_words = self._retire(slot)
        if not slot.ready:
            sys.exit(f"a worker {how} while it loaded the model; the script must reach serve() each time it runs")
        if slot.batch is None:
            return
        stream, tasks = slot.batch.stream, slot.batch.tasks
        if len(tasks) == 1:
            failure = Failure(f"the model {how}", later=slot.child.wait() == EXIT_LATER)
            self._answer(stream, tasks, [failure], last_words)
        else:
            # Any of them may be at fault, so each is tried alone.
            self._queue.extendleft(Batch(stream, [task]) for task in reversed(tasks))

    def _cancel(self, stream: int, unwanted: Callable[[pb.Task], bool]) -> None:
        def withdraw(batch: Batch, last_words: str) -> None:
            if batch.stream == stream and (tasks := list(filter(unwanted, batch.tasks))):
                self._answer(stream, tasks, [Failure("cancelled")] * len(tasks), last_words)
                batch.tasks = [task for task in batch.tasks if not unwanted(task)]

        for slot in list(self._slots):
            batch = slot.batch
            if batch is None or batch.stream != stream or not any(map(unwanted, batch.tasks)):
                continue
            slot.interrupt()
            while slot.child.link.poll() and self._collect(slot):
                pass
            withdraw(batch, self._retire(slot)[1])
            self._queue.appendleft(batch)
        for batch in self._queue:
            withdraw(batch, "")
        self._queue = deque(batch for batch in self._queue if batch.tasks)

    def _answer(self, stream: int, tasks: list[pb.Task], outcomes: Sequence[Outcome], log: str) -> None:
        response, split = pb.EvaluateResponse(), self._evaluator.problem.objective_count
        outputs = 0
        for task, outcome in zip(tasks, outcomes, strict=True):
            if isinstance(outcome, Failure):
                result = response.results.add(id=task.id, attempt=task.attempt, error=_word(outcome, log))
                result.fatal, result.later = outcome.fatal, outcome.later
                echo.failed(outcome)
            elif isinstance(outcome, WithOutputs):
                values = outcome.values
                result = response.results.add(id=task.id, attempt=task.attempt, outputs=outcome.outputs)
                result.objectives[:], result.constraints[:] = values[:split], values[split:]
                if (outputs := outputs + len(outcome.outputs)) > _BATCH_OUTPUTS:
                    self._tell((stream, response.SerializeToString()))
                    response, outputs = pb.EvaluateResponse(), 0
            else:
                response.results.add(
                    id=task.id, attempt=task.attempt, objectives=outcome[:split], constraints=outcome[split:]
                )
        self._tell((stream, response.SerializeToString()))

    def _tell_workers(self) -> None:
        self._tell(Workers([slot.child.pid for slot in self._slots]))

    def _tell(self, message: object) -> None:
        with contextlib.suppress(OSError):  # _listen finds that the gateway has gone.
            self._gateway.link.send(message)


def _word(failure: Failure, log: str) -> str:
    cause = failure.cause.encode(errors="replace")[:_CAUSE_BYTES]
    detail = "\n".join(part.rstrip() for part in (log, failure.trace) if part).encode(errors="replace")
    return (cause + b"\n" + detail[-_DETAIL_BYTES:]).decode(errors="ignore").rstrip()
