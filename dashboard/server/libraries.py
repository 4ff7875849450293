"""Loads the slow libraries in order: Altair fails if it meets a pandas that another thread has half loaded."""

import pandas  # noqa: F401

# isort: split
import altair

altair.utils.schemapi.disable_debug_mode()  # or each part of a chart is validated as it is made
