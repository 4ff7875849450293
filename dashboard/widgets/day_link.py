"""The way from a plan on any page to the Day page."""

import streamlit as st

from dashboard.sitemap import page_file
from dashboard.state import visit
from dashboard.widgets.text import plain
from mmal_core import InputError, Result
from mmal_core.day.plan import plan_of

PAGE = "day"
TRIED = "tried"  # the Day page's choice of the plan that a link brought, and where the visit keeps it


def button(result: Result, name: str = "") -> None:
    """Opens the Day page on this plan. It is greyed, with the reason, if the plan cannot be run."""
    try:
        plan, obstacle = plan_of(result, name), ""
    except InputError as error:
        plan, obstacle = None, str(error)
    help = plain(obstacle) or "Sequence a day's orders on this plan, and see the help it needs and what it makes."
    key = f"try_on_a_day_{name}"
    if st.button("Try it on a day", key, help, icon=":material/today:", type="tertiary", disabled=not plan):
        visit().memory[TRIED] = plan
        visit().set("plan", TRIED, PAGE)
        visit().set("pace", None, PAGE)
        st.switch_page(page_file(PAGE))
