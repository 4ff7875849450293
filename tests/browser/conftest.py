import os

import pytest
from oracle.user import User
from playwright.sync_api import expect

from benchmarks.driver import CHROMIUM, chromium, serving

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM and not os.environ.get("CI"):
        pytest.skip("Chromium is not on the PATH")
    assert CHROMIUM, "CI must not skip the browser tests"
    with chromium() as started:
        yield started


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    """Shared, so that each test's browser gets an empty workspace."""
    with serving(tmp_path_factory.mktemp("server"), "--host", "127.0.0.1") as started:
        yield started


@pytest.fixture
def new_user(browser):
    users = []

    def make(server, **look):
        users.append(User(browser, server, **look))
        return users[-1]

    yield make
    for user in users:
        user.context.close()
        assert user.faults == []


@pytest.fixture
def user(new_user, server):
    return new_user(server)
