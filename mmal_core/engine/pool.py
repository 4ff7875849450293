"""Warm worker processes. A crash or an overrun costs one worker, never the caller."""

import atexit
import contextlib
import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from mmal_core.engine import protocol
from mmal_core.engine.protocol import Request

OVERRUN = 0.8  # seconds past the deadline, or past Stop, at which a worker is killed
_LOADING = 6  # seconds that a new worker may need for its libraries, on a busy machine
POLITE = "MMAL_POLITE"  # if set, workers give way to other processes, such as the server that draws the pages
CRASHED = "The solver stopped unexpectedly; this is the best it had found."


def patience() -> float:
    """Seconds for which polite workers put off warming and compiling, since the first page needs the cores."""
    return 7 if os.environ.get(POLITE) else 0


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def start_python(module: str, *arguments: str, **options: Any) -> subprocess.Popen:
    """Run one of this package's modules. `multiprocessing` would run the caller's script again in the child."""
    home = str(Path(__file__).parents[2])
    paths = os.pathsep.join(filter(None, [home, os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2"}
    return subprocess.Popen([sys.executable, "-P", "-m", module, *arguments], env=environment, **options)


class Worker:
    """One process. CBC and CP-SAT cannot be loaded together, so a worker serves CBC or all the rest."""

    def __init__(self, cbc: bool) -> None:
        self.cbc, self.loading_until = cbc, time.time() + _LOADING + patience()
        self.process = start_python("mmal_core.engine.worker", stdin=subprocess.PIPE, stdout=subprocess.PIPE)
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

    def warm(self, workers: int) -> None:
        """Start workers ahead of the first solve."""
        for _ in range(workers - len(self._idle)):
            worker = Worker(cbc=False)
            worker.send(protocol.WARM)
            self._release(worker)

    def run(self, request: Request, update: Callable[[dict], None], stop: threading.Event | None) -> str:
        """Pass the worker's updates on until it is done. Returns a sentence if it failed."""
        cbc, heard = request.settings.solver == "cbc", threading.Event()

        def relay(fields: dict) -> None:
            heard.set()
            update(fields)

        failure = self._run(self._acquire(cbc), request, relay, stop)
        if failure == CRASHED and not heard.is_set():  # it was dying as it was taken from the pool
            failure = self._run(Worker(cbc), request, update, stop)
        return failure

    def _run(
        self, worker: Worker, request: Request, update: Callable[[dict], None], stop: threading.Event | None
    ) -> str:
        worker.send(request)
        healthy, late, stopping, kill_at = False, False, False, request.deadline + OVERRUN
        try:
            while time.time() < kill_at:
                if stop and stop.is_set() and not stopping:
                    worker.send(protocol.STOP)
                    stopping, kill_at = True, min(kill_at, time.time() + OVERRUN)
                try:
                    message = worker.inbox.get(timeout=0.02)
                except queue.Empty:
                    continue
                if message is None:
                    return CRASHED
                kind, content = message
                if kind == protocol.UPDATE:
                    update(content)
                    continue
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
                done = message[0] != protocol.UPDATE
        with self._lock:
            self._reprieved.discard(worker)
            self._release(worker) if done else worker.kill()
            self._lock.notify_all()

    def close(self) -> None:
        with self._lock:
            idle, self._idle = self._idle, []
        for worker in idle:
            worker.process.kill()
            worker.process.wait()

    def _acquire(self, cbc: bool) -> Worker:
        with self._lock:
            self._lock.wait_for(lambda: self._idle or not self._reprieved, 1)  # sooner than a new one would be ready
            for worker in reversed([worker for worker in self._idle if worker.cbc == cbc]):
                self._idle.remove(worker)
                if worker.process.poll() is None:
                    return worker
                worker.kill()
        return Worker(cbc)

    def _release(self, worker: Worker) -> None:
        with self._lock:
            self._idle.append(worker)
            if len(self._idle) > max(2, cores()):
                self._idle.pop(0).kill()


POOL = Pool()
atexit.register(POOL.close)
