"""The worker process: solves one request at a time, and ends when its input closes."""

import os
import queue
import signal
import sys
import threading
import traceback
from typing import IO, Any

from mmal_core.engine import kernels, protocol
from mmal_core.engine.pool import POLITE, patience
from mmal_core.engine.session import Session, save_model
from mmal_core.errors import InputError


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.environ.get(POLITE) and hasattr(os, "nice"):
        os.nice(6)
    sys.setswitchinterval(0.001)  # or a busy thread slows another's imports tenfold
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # solvers print from C, past sys.stdout
    lock = threading.Lock()

    def answer(kind: str, content: Any) -> None:
        with lock:
            try:
                protocol.send(answers, (kind, content))
            except OSError:
                os._exit(0)

    requests: queue.SimpleQueue = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, requests), daemon=True).start()
    while True:
        request, stop = requests.get()
        kernels.Kernel.deadline, kernels.Kernel.problem = request.deadline, request.settings.problem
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


def _listen(pipe: IO[bytes], requests: queue.SimpleQueue) -> None:
    stop = threading.Event()
    while message := protocol.receive(pipe):
        if message == protocol.STOP:
            stop.set()
        elif message == protocol.WARM:
            threading.Timer(patience(), kernels.warm).start()
        else:
            stop = threading.Event()
            requests.put((message, stop))
    os._exit(0)


if __name__ == "__main__":
    main()
