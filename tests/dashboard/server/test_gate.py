"""Whom a real server on loopback admits, the cookie that it sets, and that it asks the internet nothing."""

import http.client
import socket
import sys
from contextlib import closing
from http.cookies import SimpleCookie

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from benchmarks.driver import serving
from dashboard.cli import main
from dashboard.server import admission, cookies, deployment

# Streamlit is told to serve every address, but is given a socket on loopback; its look-ups only leave a mark.
WATCHED = """
import sys
from streamlit import net_util
from streamlit.web.server.starlette import starlette_server
from dashboard.cli import main
from dashboard.commands import serve

net_util.get_external_ip = net_util.get_internal_ip = lambda: print("LOOKED UP", flush=True)
net_util._make_blocking_http_get = lambda *given, **more: print("LOOKED UP", flush=True)
bind = starlette_server._bind_server_socket
starlette_server._bind_server_socket = lambda configured, address, *rest: bind("127.0.0.1", "127.0.0.1", *rest)
serve._free_port = lambda host, wanted: wanted
serve.POOL.warm = lambda workers: None
sys.exit(main())
"""


@pytest.fixture(scope="module")
def private(tmp_path_factory):
    flags = ["--allow-host", "https://Proxy.example/"]
    with serving(tmp_path_factory.mktemp("private"), *flags, command=[sys.executable, "-c", WATCHED]) as server:
        yield server


def get(server, host, path="/", **headers):
    with closing(http.client.HTTPConnection("127.0.0.1", server.port)) as connection:
        connection.request("GET", path, headers={"Host": host} | headers)
        response = connection.getresponse()
        response.text = response.read().decode(errors="replace")
    response.cookies = SimpleCookie()
    for header in response.headers.get_all("Set-Cookie", []):
        if header.startswith(cookies.COOKIE):
            response.cookies.load(header)
    return response


def connects(server, host, origin=None):
    with socket.create_connection(("127.0.0.1", server.port)) as line:
        try:
            with connect(f"ws://{host}/_stcore/stream", sock=line, origin=origin or f"http://{host}"):
                return True
        except InvalidStatus:
            return False


@pytest.mark.parametrize("host", ["127.0.0.1:8501", "localhost", "LocalHost.:81", "[::1]:8501", "proxy.example"])
def test_a_private_server_answers_to_its_own_names(private, host):
    assert get(private, host).status == 200
    assert connects(private, host.lower())


@pytest.mark.parametrize("host", ["other.example", "localhost.other.example:8501", "127.0.0.1.other.example"])
def test_any_other_name_is_refused_with_the_flag_that_would_admit_it(private, host):
    for path in ("/", "/line", "/media/export.json", "/_stcore/health"):
        refusal = get(private, host, path)
        assert refusal.status == 403 and "--allow-host" in refusal.text
    assert not connects(private, host)


@pytest.mark.parametrize("header", ["", "a@localhost", "localhost:x", "localhost/x", "[::1", "localhost:99999"])
def test_a_malformed_name_is_nobodys(header):
    assert not admission.admits(header)


def test_only_a_direct_request_to_a_private_server_is_the_owners(monkeypatch):
    assert admission.is_owner({"host": "localhost:8501"})
    assert not admission.is_owner({"host": "proxy.example"})
    assert not admission.is_owner({"host": "localhost:8501", "x-forwarded-for": "192.0.2.1"})
    monkeypatch.setenv(deployment.SHARED, "1")
    assert not admission.is_owner({"host": "localhost:8501"})


def test_a_shared_server_takes_any_name_until_it_is_given_some(monkeypatch):
    monkeypatch.setenv(deployment.SHARED, "1")
    assert admission.admits("lab-7:8501")
    monkeypatch.setenv(deployment.ALLOWED_HOSTS, "proxy.example")
    assert admission.admits("proxy.example") and not admission.admits("lab-7:8501")


def test_a_pattern_is_no_host_name(capsys):
    assert main(["--allow-host", "*.example"]) == 2
    assert "one host name" in capsys.readouterr().err


def test_the_server_renews_a_key_that_a_script_once_set(private):
    key = cookies.new_key()
    headers = {"Cookie": f"mmal_workspace={key}", "X-Forwarded-Proto": "https"}
    page = get(private, "proxy.example", "/line", **headers)
    cookie = page.cookies["mmal_workspace"]
    assert (cookie.value, cookie["httponly"], cookie["secure"], cookie["max-age"]) == (key, True, True, "34560000")
    assert page.headers["Cache-Control"] == "no-store"
    assert not get(private, "proxy.example", "/favicon.png", **headers).cookies
    assert not get(private, "localhost").cookies


def test_a_late_answer_to_a_second_tab_does_not_replace_the_first_tabs_key(private):
    sent_first, sent_second = (get(private, "proxy.example").cookies for _ in range(2))
    jar = {name: cookie.value for name, cookie in sent_second.items()}  # it overtook the other
    key = cookies.key_in(jar)
    jar |= {name: cookie.value for name, cookie in sent_first.items()}
    assert key and len(jar) == 2 and cookies.key_in(jar) == key
    header = "; ".join(f"{name}={value}" for name, value in jar.items())
    final = get(private, "proxy.example", "/_stcore/health", Cookie=header).cookies
    assert {name: cookie.value for name, cookie in final.items()} == dict.fromkeys(jar, "") | {"mmal_workspace": key}


def test_the_owners_key_cannot_be_sent_as_a_cookie():
    assert cookies.key_in({"mmal_workspace": deployment.PERSONAL}) is None


def test_serving_every_address_asks_the_internet_nothing(tmp_path):
    with serving(tmp_path, "--host", "0.0.0.0", command=[sys.executable, "-c", WATCHED]) as server:
        assert get(server, "lab-7").status == 200
        assert not connects(server, "lab-7", origin="http://other.example")
    assert "LOOKED UP" not in (tmp_path / "server.log").read_text()
