"""The Line page's tabs. What only some plants need stays out of sight until it is used, or added on the last tab."""

from dataclasses import dataclass

import streamlit as st

from dashboard.state import Visit, visit
from dashboard.widgets import editor
from mmal_core.files.columns import PLANT_TABLES, TITLES, plant_features


@dataclass(frozen=True)
class _Extra:
    title: str
    purpose: str


_EXTRAS = {
    "zone": _Extra("Zones", "Keep tasks of different mounting positions or machine types at different stations."),
    "work_type": _Extra("Types of work", "Mark tasks as value-adding, necessary or waste."),
    "station_names": _Extra("Station names", "Call the stations what the plant calls them."),
    "station_limits": _Extra(
        "Station limits", "Limit what adds up at a station: ergonomic points, shelf space, power."
    ),
    "options": _Extra("Options", "Tasks that only some units need, such as fitting a sunroof."),
    "orders": _Extra("Orders", "The units of one day, each with its model and options."),
    "spacing": _Extra("Spacing", "Rules for the order of launch, such as at most 1 sunroof in any 3 units."),
    "workers": _Extra("Workers", "Who can do which task, how fast, and who is absent."),
}
_GO_TOGETHER = {"options", "option"}  # the table, and the tasks' column


def _in_sight(here: Visit) -> set[str]:
    """Nothing vanishes while the line is open, or emptying a column's last cell would take the column away."""
    features: set[str] = here.memory.setdefault("features", set())
    features |= plant_features(here.document.tables)
    if features & _GO_TOGETHER:
        features |= _GO_TOGETHER
    return features


def line_tabs() -> None:
    here = visit()
    features = _in_sight(here)
    tables = [table for table in editor.HINTS if table not in PLANT_TABLES or table in features]
    hidden = [feature for feature in _EXTRAS if feature not in features]
    titles = [*(TITLES[table] for table in tables), "Name and cycle"]
    if hidden:
        titles.append("More")
    added = here.memory.get("added feature", "")
    front = TITLES[added if added in tables else "tasks"]
    tabs = st.tabs(titles, default=front, key=f"line_tabs{added}")  # only new tabs heed their default
    for tab, table in zip(tabs, tables):
        with tab:
            editor.table_editor(table, features)
    with tabs[len(tables)]:
        editor.details_editor()
    if hidden:
        with tabs[-1]:
            _offer(here, hidden)


def _offer(here: Visit, hidden: list[str]) -> None:
    def add(feature: str) -> None:
        here.memory["features"].add(feature)
        here.memory["added feature"] = feature

    st.caption("Add a table or a column, if your plant needs it. One that stays empty changes nothing.")
    for feature in hidden:
        extra = _EXTRAS[feature]
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(extra.title, icon=":material/add:", width=170, on_click=add, args=(feature,))
            st.caption(extra.purpose)
