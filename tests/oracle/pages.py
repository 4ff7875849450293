"""Pages run without a browser."""

import time
from pathlib import Path

from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

import dashboard
from dashboard.server import deployment
from dashboard.sitemap import PAGES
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
