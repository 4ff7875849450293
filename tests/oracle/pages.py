"""Pages run without a browser."""

import time
from pathlib import Path

from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

import dashboard
from dashboard.server import deployment
from dashboard.sitemap import PAGES
from dashboard.widgets.answer import broker
from dashboard.workspace.storage import Workspace


def stored(document):
    document.save(Workspace(deployment.data_dir(), deployment.PERSONAL))
    return document.id


def answered(app):
    """Run until the page no longer waits for its first plan."""
    for _ in range(200):
        assert not app.run().exception
        if not any(own.value.startswith(("Looking for", "Working it out")) for own in app.info):
            return app
        time.sleep(0.1)
    raise AssertionError("no answer")


def opened(page, **parameters):
    app = AppTest.from_file(Path(dashboard.__file__).with_name("app.py"), default_timeout=60)
    app.query_params.update(parameters)
    app._page_hash = calc_hash(page)  # before a first run, `switch_page` guesses the address from the file's name
    assert answered(app).title[0].value == PAGES[page].title
    return app


def at_rest(app):
    """Run until the page has no solve under way. One answer may lead it to ask further questions."""
    while answered(app) and broker()._active:
        while broker()._active:
            time.sleep(0.05)
    return answered(app)


def charts_by_view(app, page, wait=at_rest):
    """The name of each view, with each chart that it draws for the first time."""
    switches = [own for own in app.get("button_group") if own.key == f"{page}_view_segmented_control"]
    seen = set()
    for title in switches[0].options if switches else [""]:
        app.session_state["visit"].set("view", title.lower().replace(" ", "-") or None)
        for name, makers in wait(app).session_state["charts drawn"].items():
            if name not in seen:
                seen.add(name)
                yield from ((title, make()) for make in makers)
