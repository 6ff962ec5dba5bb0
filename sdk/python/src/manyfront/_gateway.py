"""The gRPC server: a process that relays messages, unread, to and from the supervisor.

gRPC runs threads, which a fork would break, so it is kept out of the model's process.
Whichever of the two outlives the other ends the workers.
"""

import contextlib
import itertools
import os
import queue
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import grpc

from manyfront import _process
from manyfront._relay import End, Settings, Workers

_MAX_CALLS = 256
_OPTIONS = [("grpc.max_receive_message_length", 16 << 20), ("grpc.so_reuseport", 0)]


class Gateway:
    def __init__(self, link: _process.Link) -> None:
        self._link = link
        self._sending = threading.Lock()
        self._numbers = itertools.count()
        self._streams: dict[int, queue.SimpleQueue[bytes | End]] = {}
        self._workers: list[int] = []

    def run(self) -> None:
        try:
            with contextlib.suppress(EOFError, ConnectionError):
                self._relay()
        finally:
            for pid in self._workers:
                _process.kill(pid)

    def _relay(self) -> None:
        while True:
            match self._link.recv():
                case Settings() as settings:
                    self._listen(settings)
                case Workers(pids):
                    self._workers = pids
                case (number, response):
                    if responses := self._streams.get(number):
                        responses.put(response)

    def _listen(self, settings: Settings) -> None:
        methods: dict[str, grpc.RpcMethodHandler[bytes, bytes]] = {
            "Describe": grpc.unary_unary_rpc_method_handler(lambda _request, _context: settings.description),
            "Evaluate": grpc.stream_stream_rpc_method_handler(self._evaluate),
        }
        service = grpc.method_handlers_generic_handler("manyfront.v1.EvaluatorService", methods)
        self._server = grpc.server(
            ThreadPoolExecutor(_MAX_CALLS), [service], options=_OPTIONS, maximum_concurrent_rpcs=_MAX_CALLS
        )
        try:
            self._server.add_insecure_port(settings.address)
        except RuntimeError:
            sys.exit(f"cannot listen at {settings.address}; give a free HOST:PORT, or unix:/path")
        self._server.start()
        if settings.until_input_ends:
            threading.Thread(target=self._await_input_end, daemon=True).start()

    def _await_input_end(self) -> None:
        with contextlib.suppress(OSError):
            while os.read(0, 4096):
                pass
        self._send(None)

    def _evaluate(self, requests: Iterator[bytes], context: grpc.ServicerContext) -> Iterator[bytes]:
        number = next(self._numbers)
        responses = self._streams[number] = queue.SimpleQueue()

        def drop() -> None:
            del self._streams[number]
            responses.put(End.DROPPED)
            self._send((number, End.DROPPED))

        def receive() -> None:
            with contextlib.suppress(grpc.RpcError):
                for request in requests:
                    self._send((number, request))
            self._send((number, End.FINISHED if context.is_active() else End.DROPPED))

        if not context.add_callback(drop):
            drop()
        threading.Thread(target=receive, daemon=True).start()
        while isinstance(response := responses.get(), bytes):
            yield response

    def _send(self, message: tuple[int, bytes | End] | None) -> None:
        with self._sending, contextlib.suppress(OSError):
            self._link.send(message)


def main() -> None:
    # In a group of its own, it survives a signal to the supervisor's group.
    _process.lead_group()
    if link := _process.inherited_link():
        Gateway(link).run()
    os._exit(0)  # Python would wait for the threads of open streams.
