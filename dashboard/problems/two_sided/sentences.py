"""What the page says about several results."""

from dashboard.wording.results import with_unit
from mmal_core import Result


def together_saving(first: Result, together: Result) -> str:
    if first.objective is None or together.objective is None:
        return "Comparing…"
    saved = round(first.objective - together.objective, 9)
    amount = f"{with_unit(first, saved)} of utility work and idle time in each sequence" if saved else "nothing here"
    return f"Balancing and sequencing together saves {amount}{'' if together.status == 'optimal' else ', so far'}."
