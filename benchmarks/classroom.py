"""30 visitors on one server, on loopback. Each speaks Streamlit's protocol as a browser does, but draws nothing."""

import asyncio
import contextlib
import random
import secrets
import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from benchmarks.driver import Server, serving
from benchmarks.tools import peak_memory, table
from dashboard.server.cookies import COOKIE
from dashboard.workspace.document import Document
from dashboard.workspace.storage import Workspace
from mmal_core import read

VISITORS, SECONDS, PAUSE = 30, 120, (2, 6)
PLACES = [
    ("overview", "car-trim"),
    ("task-assignment", "car-trim"),
    ("day", "cars-day"),
    ("people", "sewing"),
    ("balance", "bmw-p41"),
    ("phev-workers", "bmw-p41"),
    ("task-assignment", "gearboxes"),
    ("conveyor", "conveyor-7"),
    ("two-sided", "truck-cabs"),
    ("smoothing", "smoothing-39"),
    ("phev-workers", "p48"),
    ("balance", "p48"),
    ("task-assignment", "bmw-p41"),
    ("conveyor", "conveyor-16"),
]


class Visitor:
    def __init__(self, number: int, folder: Path) -> None:
        self.rng, self.key, self.private_name = (
            random.Random(number),
            secrets.token_urlsafe(32),
            f"Private line {number}",
        )
        self.page, line = PLACES[number % len(PLACES)]
        self.query, self.sliders, self.moved = f"line={line}", dict[str, Any](), dict[str, float]()
        self.waits, self.errors, self.leaks = list[float](), 0, 0
        self.answered, self.poll = asyncio.Event(), (0.0, "")
        self.page_hash, self.echoed, self.has_answer, self.stale = "", False, False, False
        self.is_proved, self.proved = False, 0
        Document.of(replace(read("p9"), name=self.private_name)).save(Workspace(folder, self.key))

    async def rerun(self, fragment: str = "") -> None:
        message = BackMsg()
        state = message.rerun_script
        state.query_string, state.page_name, state.page_script_hash = self.query, self.page, self.page_hash
        state.fragment_id, state.is_auto_rerun = fragment, bool(fragment)
        for id, value in ({own.id: own.default[0] for own in self.sliders.values()} | self.moved).items():
            state.widget_states.widgets.add(id=id).double_array_value.data.append(value)
        await self.socket.send(message.SerializeToString())

    def see(self, element: Any) -> None:
        kind = element.WhichOneof("type")
        if kind == "slider":
            self.sliders[element.slider.label] = element.slider
            self.echoed |= self.moved.get(element.slider.id) == element.slider.default[0]
        elif kind == "selectbox" and element.selectbox.label == "Line":
            self.leaks += [name for name in element.selectbox.options if name.startswith("Private")] != [
                self.private_name
            ]
        self.errors += kind == "exception" or any(
            word in element.alert.body for word in ("failed", "queue", "unexpected")
        )
        self.has_answer |= element.heading.tag == "h3" or "No plan exists" in element.alert.body
        self.stale |= "Updating" in element.markdown.body
        if "-badge[" in element.markdown.body:
            self.is_proved = "Proved optimal" in element.markdown.body

    async def listen(self) -> None:
        async for content in self.socket:
            message = ForwardMsg.FromString(content)
            kind = message.WhichOneof("type")
            if kind == "new_session" and not message.metadata.run.fragment_ids:
                self.poll, self.echoed, self.has_answer, self.stale = (0.0, ""), not self.moved, False, False
            elif kind == "navigation":
                self.page_hash = message.navigation.page_script_hash
            elif kind == "delta":
                self.see(message.delta.new_element)
            elif kind == "auto_rerun":
                self.poll = message.auto_rerun.interval, message.auto_rerun.fragment_id
            elif kind == "page_info_changed":
                self.query = message.page_info_changed.query_string
            elif kind == "script_finished" and self.echoed and self.has_answer and not self.stale:
                self.answered.set()

    async def keep_polling(self) -> None:
        while True:
            await asyncio.sleep(self.poll[0] or 0.2)
            if self.poll[1]:
                await self.rerun(self.poll[1])

    def move(self) -> None:
        """One of the first two sliders, by up to a tenth of its range."""
        own = self.rng.choice(list(self.sliders.values())[:2])
        reach, now = max(1, round((own.max - own.min) / own.step / 10)), own.default[0]
        values = [round(now + steps * own.step, 6) for steps in range(-reach, reach + 1) if steps]
        self.moved = {own.id: self.rng.choice([value for value in values if own.min < value < own.max])}

    async def visit(self, server: Server) -> None:
        await asyncio.sleep(self.rng.uniform(0, PAUSE[1]))
        address, cookie = f"ws://127.0.0.1:{server.port}/_stcore/stream", {"Cookie": f"{COOKIE}={self.key}"}
        async with connect(
            address, additional_headers=cookie, max_size=None, proxy=None, open_timeout=60
        ) as self.socket:
            helpers, end = (
                [asyncio.create_task(own) for own in (self.listen(), self.keep_polling())],
                time.time() + SECONDS,
            )
            while (started := time.time()) < end:
                self.answered.clear()
                self.echoed = False
                await self.rerun()
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(self.answered.wait(), 30)
                self.waits.append(time.time() - started)
                await asyncio.sleep(self.rng.uniform(*PAUSE))
                self.proved += self.is_proved
                self.move()
            for helper in helpers:
                helper.cancel()


async def _all(visitors: list[Visitor], server: Server) -> None:
    await asyncio.gather(*(visitor.visit(server) for visitor in visitors))


def visitors(data: Path) -> None:
    with tempfile.TemporaryDirectory() as name, serving(Path(name), "--host", "127.0.0.1") as server:
        crowd = [Visitor(number, Path(name)) for number in range(VISITORS)]
        with peak_memory(server.process.pid) as peak:
            asyncio.run(_all(crowd, server))
        time.sleep(3)
        workers = psutil.Process(server.process.pid).children(recursive=True)
        busy = sum(worker.cpu_percent(0.5) > 5 for worker in workers)
        server.process.kill()
        time.sleep(2)
        left = sum(worker.is_running() and worker.status() != psutil.STATUS_ZOMBIE for worker in workers)
        errors = sum(own.errors for own in crowd) + Path(name, "server.log").read_text().count("Traceback")
    waits = sorted(wait for own in crowd for wait in own.waits)
    figures = {
        "Answers": len(waits),
        "Median wait (s)": statistics.median(waits),
        "95th percentile (s)": waits[int(0.95 * len(waits))],
        "Within 5 s (%)": 100 * sum(wait <= 5 for wait in waits) / len(waits),
        "Proved optimal before the next move (%)": 100 * sum(own.proved for own in crowd) / len(waits),
        "Errors": errors,
        "Sightings of another's data": sum(own.leaks for own in crowd),
        "Peak MB": peak[0],
        "Workers busy after all have left": busy,
        "Workers alive after the server is killed": left,
    }
    table(["Figure", "Value"], figures.items())


PARTS = {"visitors": visitors}
