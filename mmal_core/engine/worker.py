"""The worker process: solves one request at a time, and ends when its input closes."""

import os
import queue
import signal
import sys
import threading
import traceback
from typing import IO, Any

from mmal_core.engine import kernels, protocol, solvers
from mmal_core.engine.problem import load_problems
from mmal_core.engine.processes import first_page_delay, give_way, load_cpp_runtime
from mmal_core.engine.session import Session, save_model
from mmal_core.errors import InputError


def main(solver: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    give_way()
    load_cpp_runtime()
    sys.setswitchinterval(0.001)  # or a busy thread slows another's imports tenfold
    questions = _take_over(0, "rb")  # on Windows, loading CBC waits for as long as a thread is reading descriptor 0
    answers = _take_over(1, "wb")  # solvers print from C, past sys.stdout
    lock = threading.Lock()

    def answer(kind: str, content: Any) -> None:
        with lock:
            try:
                protocol.send(answers, (kind, content))
            except OSError:
                os._exit(0)

    solvers.watch(answer)
    requests: queue.SimpleQueue = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(questions, requests, solver), daemon=True).start()
    while True:
        request, stop = requests.get()
        kernels.begin_solve(request.settings.problem, len(request.line.tasks), request.deadline)
        try:
            if request.model_path:
                save_model(request)
            else:
                Session(request, stop, lambda fields: answer(protocol.UPDATE, fields)).solve()
            answer(protocol.DONE, "")
        except InputError as error:
            answer(protocol.REFUSED, error)
        except Exception as error:
            if os.environ.get("MMAL_DEBUG"):
                traceback.print_exc()
            answer(protocol.DONE, f"The solver failed ({type(error).__name__}: {error}).")


def _take_over(descriptor: int, mode: str) -> IO[bytes]:
    """Move the pipe to a descriptor that no library knows of, and leave the null device in its place."""
    pipe = os.fdopen(os.dup(descriptor), mode)
    with open(os.devnull, mode) as nothing:
        os.dup2(nothing.fileno(), descriptor)
    return pipe


def _warm(solver: str) -> None:
    """Load what the first solve would otherwise wait for. A fault is reported when a solve meets it."""
    kernels.warm()
    load_problems()
    solvers.fault_of(solver)


def _listen(pipe: IO[bytes], requests: queue.SimpleQueue, solver: str) -> None:
    stop = threading.Event()
    while message := protocol.receive(pipe):
        if message == protocol.STOP:
            stop.set()
        elif message == protocol.WARM:
            threading.Timer(first_page_delay(), _warm, [solver]).start()
        else:
            stop = threading.Event()
            requests.put((message, stop))
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
