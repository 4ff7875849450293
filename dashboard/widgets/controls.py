"""Widgets whose values last across pages and stand in the URL. One left at its default follows that default."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from dashboard.presenter import Presenter
from dashboard.registry import presenter_of
from dashboard.server import deployment
from dashboard.solving.defaults import Span
from dashboard.state import EVERYWHERE, visit
from dashboard.widgets.showing import showing
from dashboard.wording.glossary import GLOSSARY
from mmal_core import InputError
from mmal_core.exact import plain
from mmal_core.limits import NUMBER, STATIONS
from mmal_core.settings import Settings, as_text, options_of

USUAL_SECONDS = 5  # for a page's main solves


def control(
    widget: Callable,
    name: str,
    value: Any,
    label: str,
    /,
    *args: Any,
    store: Callable = as_text,
    part: int = 0,
    **options: Any,
) -> Any:
    """Draw the widget showing `value`. A change is stored under `name`, as `store` writes it."""
    here = visit()
    page = here.page
    key = f"{'all' if name in EVERYWHERE else page}_{name}_{widget.__name__}{part or ''}"

    def changed(new: Any) -> None:
        here.set(name, None if new is None else store(new), page)

    options.setdefault("help", GLOSSARY.get(label))
    showing(widget, key, value, changed, label, *args, **options)
    return value


def stored_number(name: str, default: Any, low: float = 0, high: float = NUMBER) -> Any:
    """A value in a link that is no number in range is dropped."""
    if (text := visit().value(name)) is not None:
        with contextlib.suppress(ValueError):
            if low <= float(text) <= high:
                return plain(float(text))
        visit().set(name, None)
    return default


def slider(name: str, label: str, default: float, span: Span, **options: Any) -> Any:
    value = stored_number(name, default, min(span.low, 1e-9))
    kind = int if all(number == int(number) for number in (value, span.low, span.high, span.step)) else float
    low = kind(min(span.low, value))
    high = kind(max(span.high, value, span.low + span.step))
    options.setdefault("format", "%g" if kind is float else "%d")
    control(st.slider, name, kind(value), label, low, high, step=kind(span.step), store=rounded, **options)
    return value


def whole_slider(name: str, label: str, default: int, low: int, high: int, **options: Any) -> int:
    if (stored := stored_number(name, None, 1, STATIONS)) is not None:
        visit().set(name, str(int(stored)))
    return slider(name, label, default, Span(low, high, 1), **options)


def number(name: str, label: str, default: Any, low: float, high: float = NUMBER, **options: Any) -> Any:
    """Whole if `low` is an int. A default of None leaves the box empty."""
    kind = type(low)
    value = stored_number(name, default, low, high)
    options.setdefault("format", "%g" if kind is float else "%d")
    shown = None if value is None else kind(value)
    if default is None:
        options["value"] = None
    control(st.number_input, name, shown, label, low, kind(high), store=rounded, **options)
    return None if shown is None else plain(shown)


def rounded(value: float) -> str:
    return str(plain(round(value, 9)))


def chosen(name: str, choices: Mapping[str, str]) -> str:
    value = visit().value(name)
    return value if value is not None and value in choices else next(iter(choices))


def switch(name: str, label: str, choices: Mapping[str, str], **options: Any) -> str:
    """A row of buttons. The first choice is the default. Titles are Markdown, so not for users' names."""
    options |= {"format_func": choices.get, "required": True}
    return control(st.segmented_control, name, chosen(name, choices), label, list(choices), **options)


def menu(name: str, label: str, choices: Mapping[str, str], **options: Any) -> str:
    return control(st.selectbox, name, chosen(name, choices), label, list(choices), format_func=choices.get, **options)


def text(name: str, label: str, default: str = "", **options: Any) -> str:
    value = visit().value(name)
    return control(st.text_input, name, default if value is None else value, label, **options)


def stations_if(label: str, choices: tuple[str, str], slider_label: str, default: int, high: int) -> int | None:
    """A switch between finding the number of stations and giving it, and then its slider."""
    given = stored_number("stations", None, 1, STATIONS) is not None
    store = {choices[0]: None, choices[1]: str(default)}.get
    shown = choices[1] if given else choices[0]
    control(st.segmented_control, "stations", shown, label, choices, required=True, store=store)
    return whole_slider("stations", slider_label, default, 1, high) if given else None


def setting(kind: type[Settings], name: str) -> Any:
    """A setting that the URL holds as text, or its default."""
    with contextlib.suppress(InputError):
        if (stored := visit().value(name)) is not None:
            return options_of(kind)[name].check(stored)
    return getattr(kind, name)


def set_on_page(presenter: Presenter) -> dict[str, Any]:
    """As text, the settings that the user has set on the problem's own page, but for the time limit."""
    names = [name for name in options_of(presenter.settings) if name not in (*EVERYWHERE, "time_limit")]
    return {name: text for name in names if (text := visit().value(name, presenter.page))}


def weights(kind: type[Settings], labels: Sequence[str], top: float) -> tuple[float, ...]:
    """Three sliders for one setting. If all are zero, the settings will say so."""
    try:
        values = [float(text) for text in (visit().value("weights") or "").split(",", 2)]
    except ValueError:
        values = []
    if len(values) != 3 or not all(0 <= value <= NUMBER for value in values):
        values = list(setting(kind, "weights"))
    for index, label in enumerate(labels):

        def store(new: float, index: int = index) -> str:
            return ",".join(map(rounded, [*values[:index], new, *values[index + 1 :]]))

        span = {"min_value": 0.0, "max_value": float(max(top, values[index])), "step": top / 20, "format": "%g"}
        control(
            st.slider,
            "weights",
            float(values[index]),
            label,
            store=store,
            part=index,
            help=GLOSSARY.get(label),
            **span,
        )
    return tuple(values)


def view_name(title: str) -> str:
    """As it stands in the address."""
    return title.lower().replace(" ", "-")


def view(*titles: str) -> str:
    """The page's sections. Only the chosen one is drawn, and only its solves are asked for."""
    choices = {view_name(title): title for title in titles}
    return choices[switch("view", "Show", choices, label_visibility="collapsed")]


def time_limit(seconds: float) -> float:
    most = deployment.max_seconds()
    return number("time_limit", "Time limit (seconds)", min(seconds, most), 0.1, most, step=1.0)


def solver_options(kind: type[Settings], seconds: float = USUAL_SECONDS) -> dict[str, Any]:
    """Folded away in the sidebar."""
    methods = {name: presenter_of(kind.problem).method_title(name) for name in options_of(kind)["method"].choices}
    with st.sidebar.expander("Solver"):
        return {
            "method": menu("method", "Method", methods),
            "solver": menu("solver", "Solver", {"cpsat": "CP-SAT", "highs": "HiGHS", "cbc": "CBC"}),
            "time_limit": time_limit(seconds),
            "seed": number("seed", "Seed", 0, 0),
        }
