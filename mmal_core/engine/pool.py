"""Warm worker processes, each for one solver. A crash or an overrun costs one worker, never the caller."""

import atexit
import contextlib
import queue
import signal
import subprocess
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from mmal_core.engine import protocol, solvers
from mmal_core.engine.fallback import Relay, explanation
from mmal_core.engine.processes import cores, first_page_delay, start_python
from mmal_core.engine.protocol import Request

__all__ = ["CRASHED", "POOL", "cores"]

OVERRUN = 0.8  # seconds past the deadline, or past Stop, at which a worker is killed
_LOADING = 6  # seconds that a new worker may need for its libraries, on a busy machine
CRASHED = "The solver stopped unexpectedly; this is the best it had found."
_DEFAULT = next(iter(solvers.NAMES))
_FAULT_SIGNALS = (signal.SIGSEGV, signal.SIGILL, signal.SIGABRT)
_WINDOWS_FAULTS = 0xC0000000  # exit codes from here up, such as that of an access violation


class _SolverLost(Exception):
    """The worker's solver cannot be loaded, and another is still to be tried."""


class Worker:
    """One process. It serves one solver for life, since their libraries cannot be loaded together."""

    def __init__(self, solver: str) -> None:
        self.solver = solver
        self.loading_until = time.time() + _LOADING + first_page_delay()
        self.process = start_python("mmal_core.engine.worker", solver, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.inbox: queue.SimpleQueue = queue.SimpleQueue()
        self._outbox: queue.SimpleQueue = queue.SimpleQueue()
        for pump in (self._read, self._write):
            threading.Thread(target=pump, daemon=True).start()

    def send(self, message: Any) -> None:
        self._outbox.put(message)

    def kill(self) -> None:
        self.process.kill()
        self._outbox.put(None)
        threading.Thread(target=self.process.wait, daemon=True).start()

    def broke_down(self) -> bool:
        """Whether its own code ended it. Killed from outside, as for want of memory, it says nothing of its solver."""
        try:
            code = self.process.wait(1)
        except subprocess.TimeoutExpired:
            return False
        return -code in _FAULT_SIGNALS or code >= _WINDOWS_FAULTS

    def _read(self) -> None:
        assert self.process.stdout
        with self.process.stdout as pipe:
            while message := protocol.receive(pipe):
                self.inbox.put(message)
        self.inbox.put(None)

    def _write(self) -> None:
        """In a thread of its own, so that a frozen worker with a full pipe cannot hold up the caller."""
        assert self.process.stdin
        with contextlib.suppress(OSError), self.process.stdin as pipe:
            while message := self._outbox.get():
                protocol.send(pipe, message)


class Pool:
    def __init__(self) -> None:
        self._idle: list[Worker] = []
        self._reprieved: set[Worker] = set()
        self._lock = threading.Condition()
        self.faults: dict[str, str] = {}  # the solvers that cannot be loaded, and why

    def start(self, solver: str) -> None:
        """Let a worker start up while the caller is still reading its line."""
        if not any(worker.solver == solver for worker in self._idle):
            self._release(Worker(solver))

    def warm(self, workers: int) -> None:
        """Start workers ahead of the first solve, and have them load the default solver and the kernels."""
        for _ in range(workers - len(self._idle)):
            worker = Worker(_DEFAULT)
            worker.send(protocol.WARM)
            self._release(worker)

    def run(self, request: Request, update: Callable[[dict], None], stop: threading.Event | None) -> str:
        """Pass the worker's updates on until it is done. Returns a sentence if it failed.

        If the solver cannot be loaded, the solve goes on with another, or at last with the search alone.
        """
        wanted, relay = request.settings.solver, Relay(update)
        while True:
            solver = self._usable(request)
            relay.begin_attempt(explanation(wanted, solver, self.faults))
            attempt = replace(request, settings=replace(request.settings, solver=solver or wanted))
            with contextlib.suppress(_SolverLost):
                failure = self._run(self._acquire(solver or wanted), attempt, relay, stop, last_resort=not solver)
                if failure == CRASHED and not relay.heard:  # it was dying as it was taken from the pool
                    failure = self._run(Worker(solver or wanted), attempt, relay, stop, last_resort=not solver)
                return failure

    def _usable(self, request: Request) -> str | None:
        """The solver asked for, or else the first one that is not known to fail."""
        candidates = [request.settings.solver, *(solvers.WRITERS if request.model_path else solvers.NAMES)]
        return next((solver for solver in candidates if solver not in self.faults), None)

    def _run(
        self,
        worker: Worker,
        request: Request,
        update: Callable[[dict], None],
        stop: threading.Event | None,
        last_resort: bool,
    ) -> str:
        worker.send(request)
        healthy = late = stopping = loading = False
        kill_at = request.deadline + OVERRUN
        try:
            while time.time() < kill_at:
                if stop and stop.is_set() and not stopping:
                    worker.send(protocol.STOP)
                    stopping = True
                    kill_at = min(kill_at, time.time() + OVERRUN)
                try:
                    message = worker.inbox.get(timeout=0.02)
                except queue.Empty:
                    continue
                if message is None:
                    if loading and not last_resort and worker.broke_down():
                        self.faults[worker.solver] = "its library crashes"
                        raise _SolverLost
                    return CRASHED
                kind, content = message
                if kind == protocol.UPDATE:
                    update(content)
                    continue
                if kind == solvers.LOADING:
                    loading = content
                    continue
                if kind == solvers.NO_SOLVER:
                    self.faults[worker.solver] = content
                    if last_resort:
                        continue
                    raise _SolverLost
                healthy = True
                if kind == protocol.REFUSED:
                    raise content
                return content
            late = True
            return ""
        finally:
            if healthy:
                self._release(worker)
            elif late:
                self._reprieved.add(worker)
                threading.Thread(target=self._reprieve, args=(worker,), daemon=True).start()
            else:
                worker.kill()

    def _reprieve(self, worker: Worker) -> None:
        """A worker that is late because it is new may finish loading, or each of its successors would be late too."""
        done = False
        with contextlib.suppress(queue.Empty):
            while not done and (left := worker.loading_until - time.time()) > 0:
                if not (message := worker.inbox.get(timeout=left)):
                    break
                done = message[0] in (protocol.DONE, protocol.REFUSED)
        with self._lock:
            self._reprieved.discard(worker)
            if done:
                self._release(worker)
            else:
                worker.kill()
            self._lock.notify_all()

    def close(self) -> None:
        with self._lock:
            idle, self._idle = self._idle, []
        for worker in idle:
            worker.process.kill()
            worker.process.wait()

    def _acquire(self, solver: str) -> Worker:
        def idle() -> list[Worker]:
            return [worker for worker in self._idle if worker.solver == solver]

        def worth_waiting() -> bool:
            return not idle() and any(worker.solver == solver for worker in self._reprieved)

        with self._lock:
            self._lock.wait_for(lambda: not worth_waiting(), 1)  # sooner than a new one would be ready
            for worker in reversed(idle()):
                self._idle.remove(worker)
                if worker.process.poll() is None:
                    return worker
                worker.kill()
        return Worker(solver)

    def _release(self, worker: Worker) -> None:
        with self._lock:
            self._idle.append(worker)
            if len(self._idle) > max(len(solvers.NAMES), cores()):
                self._idle.pop(0).kill()


POOL = Pool()
atexit.register(POOL.close)
