"""Runs a sweep's solves on a Dask cluster. Each Dask thread keeps a warm worker process of its own."""

import queue
import threading
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from mmal_core.errors import InputError

_CONNECT_SECONDS = 10


def on_cluster(
    address: str, function: Callable, shared: Any, work: Mapping[str, Any], stop: threading.Event
) -> Iterator[tuple[str, Any]]:
    """Yields `function(shared, item)` by key, as each is done. Dask hands a lost worker's items to another."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A sweep on a cluster needs Dask: install mmal with its extra, pip install ".[cluster]".'
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address} ({str(error).splitlines()[0]}).") from None
    with client:
        common = client.submit(_itself, shared, pure=False)  # a task, unlike scattered data, outlives its worker
        finished: queue.SimpleQueue = queue.SimpleQueue()
        futures = {client.submit(function, common, item, pure=False, retries=1): key for key, item in work.items()}
        for future in futures:
            future.add_done_callback(finished.put)
        while futures and not stop.is_set():
            try:
                future = finished.get(timeout=0.1)
                result = future.result(timeout=5)
            except queue.Empty:
                if client.status == "running":
                    continue
                raise InputError("The Dask scheduler has gone. Run the sweep again to resume it.") from None
            except TimeoutError:  # its worker was lost before the result was fetched, and it is being computed anew
                finished.put(future)
                continue
            except Exception as error:
                raise InputError(
                    f"The cluster failed ({type(error).__name__}: {error}). Run the sweep again to resume it."
                ) from None
            yield futures.pop(future), result


def _itself(value: Any) -> Any:
    return value
