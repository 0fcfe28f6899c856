"""TLS, client certificates and keys through all three clients."""

import pytest

from cases import CASES, UNAUTHENTICATED, UNAVAILABLE
from harness import Server
from installing import call

KEY = "made-up-key-for-these-checks"


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """An authority, a server and a client that it vouches for, and another authority."""
    folder = tmp_path_factory.mktemp("tls")
    leaf = "-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:false -addext subjectAltName=IP:127.0.0.1"
    for name, options in (("ca", ""), ("other-ca", ""), ("server", leaf), ("client", leaf)):
        call(*f"openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -days 2 -subj /CN={name}".split(),
             "-keyout", f"{name}.key", "-out", f"{name}.pem", *options.split(), cwd=folder)
    (folder / "keys").write_text(f"read {KEY}\n")
    return folder


@pytest.fixture(scope="module")
def address(files):
    with Server("--tls-cert", files / "server.pem", "--tls-key", files / "server.key", "--client-ca", files / "ca.pem",
                "--api-keys", files / "keys") as running:
        yield running.address


@pytest.fixture
def credentials(files):
    return {
        "token": KEY, "ca_file": files / "ca.pem", "certificate_file": files / "client.pem",
        "key_file": files / "client.key", "retries": 0, "give_up": 0}


@pytest.mark.parametrize("name", ["batch", "batch in parts", "fix stream", "nmea"])
def test_tls_with_a_key(driver, name, address, credentials):
    case = CASES[name]
    case.check(driver.run(case.job, f"https://{address}", case.stdin, **case.options, **credentials))


@pytest.mark.parametrize("name", ["batch", "fix stream"])
def test_a_wrong_key_is_refused(driver, name, address, credentials):
    case = CASES[name]
    answers = driver.run(case.job, address, case.stdin, **case.options, **{**credentials, "token": KEY + "x"})
    assert answers == [("error", UNAUTHENTICATED, "CREDENTIAL_INVALID")]


@pytest.mark.parametrize("name", ["batch", "fix stream"])
def test_a_server_from_another_authority_is_not_trusted(driver, name, address, credentials, files):
    case = CASES[name]
    credentials["ca_file"] = files / "other-ca.pem"
    [answer] = driver.run(case.job, address, case.stdin, **case.options, **credentials)
    assert (answer[0], answer[2]) == ("error", "-")
    assert case.job == "batch" or answer[1] == UNAVAILABLE


def test_unsafe_or_unusable_options_are_refused_before_any_call(driver, address, files):
    port = address.split(":")[1]
    for server, options, cause in (
        (f"0.0.0.0:{port}", {"token": KEY}, "unencrypted"),
        (f"http://{address}", {"ca_file": files / "ca.pem"}, "has no TLS"),
        (f"ftp://{address}", {}, "must look like"),
        (address, {"token": f"{KEY}\nx-other: header"}, "printable ASCII"),
        (address, {"ca_file": files / "keys"}, "holds no"),
        (address, {"key_file": files / "client.key"}, "without its certificate"),
    ):
        [answer] = driver.run("open", server, **options)
        message = " ".join(map(str, answer))
        assert message.startswith("invalid") and cause in message and KEY not in message
