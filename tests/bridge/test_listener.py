import pytest

from turtlegp.bridge import Listener
from turtlegp.errors import BridgeError

BOUND = ("127.0.0.1", 8642)


def test_a_busy_port_is_named_with_the_remedy():
    with Listener(port=0).bind() as taken:
        port = taken.getsockname()[1]
        with pytest.raises(BridgeError, match=f"port {port} is already in use.*--port"):
            Listener(port=port).check()


def test_any_port_means_the_earlier_one_if_it_is_free():
    with Listener(port=0).bind() as first:
        port = first.getsockname()[1]
        with Listener(port=0).bind(port) as second:
            assert second.getsockname()[1] != port
    with Listener(port=0).bind(port) as third:
        assert third.getsockname() == ("127.0.0.1", port)


@pytest.mark.parametrize(
    ("settings", "url"),
    [
        ({}, "http://127.0.0.1:8642"),
        ({"host": "::1"}, "http://[::1]:8642"),
        ({"public_url": "wss://tunnel.example/turtle/"}, "https://tunnel.example/turtle"),
    ],
)
def test_the_address_for_the_turtle(settings, url):
    assert Listener(**settings).base_url(BOUND) == url


def test_a_host_header_is_used_only_if_it_is_a_plain_address():
    assert Listener().base_url(BOUND, "localhost:80") == "http://localhost:80"
    assert Listener().base_url(BOUND, 'a")os.reboot("') == "http://127.0.0.1:8642"


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"port": 70_000}, "0 to 65535"),
        ({"public_url": "tunnel.example"}, "no public URL"),
        ({"public_url": "https://a.example/x y"}, "no public URL"),
        ({"key": "key.pem"}, "--tls-cert"),
        ({"timeout": float("nan")}, "more than 0"),
    ],
)
def test_bad_settings_are_refused(settings, complaint):
    with pytest.raises(BridgeError, match=complaint):
        Listener(**settings)


@pytest.mark.parametrize("content", [None, "", "not a certificate"])
def test_an_unusable_certificate_is_named(tmp_path, content):
    path = tmp_path / "host.pem"
    if content is not None:
        path.write_text(content)
    with pytest.raises(BridgeError, match=r"cannot use .*host\.pem for TLS"):
        Listener(port=0, certificate=path).check()


def test_only_listening_beyond_loopback_draws_a_warning():
    assert Listener().warning("127.0.0.1") is None
    assert "unencrypted" in Listener().warning("0.0.0.0")
    assert "unencrypted" not in Listener(certificate="host.pem").warning("0.0.0.0")
