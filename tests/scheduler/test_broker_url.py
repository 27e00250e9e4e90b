import ssl

import pytest

from twoheads import InputError
from twoheads_scheduler.broker_url import read_broker_url
from twoheads_scheduler.celery_app import make_app


@pytest.mark.parametrize(
    ("written", "password"), [("a;b", "a;b"), ("a%3Bb", "a;b"), ("a%40%2F+:b", "a@/+:b")]
)
def test_celery_reads_the_password_that_we_read(written, password):
    text = f"redis://lab:{written}@[::1]:7/3?socket_timeout=9"
    url = read_broker_url(text)
    theirs = make_app(text).connection_for_write()
    assert (url.password, url.db, str(url)) == (password, 3, "redis://[::1]:7")
    assert (theirs.password, theirs.hostname, theirs.virtual_host) == (password, "::1", "3")
    assert (theirs.alt, theirs.transport_options["socket_timeout"]) == ([], 9)
    assert password not in repr(url)


@pytest.mark.parametrize("spelling", ["", "CERT_REQUIRED", "required"])
def test_certificates_are_checked_unless_the_url_says_not(spelling):
    url = "rediss://127.0.0.1?ssl_cert_reqs="
    assert read_broker_url(url + spelling).tls == {"ssl_cert_reqs": ssl.CERT_REQUIRED}
    assert read_broker_url(url + "CERT_NONE").tls == {"ssl_cert_reqs": ssl.CERT_NONE}


@pytest.mark.parametrize(
    ("url", "message"),
    [
        ("redis://:hunter2?x=@127.0.0.1", "percent-encoded"),
        ("redis://:hunter2@127.0.0.1;127.0.0.1", "must read"),
        ("redis://:hunter2@127.0.0.1/-1", "must read"),
        ("redis://:hunter2@127.0.0.1?sockt_timeout=1", "did you mean 'socket_timeout'"),
        ("redis://:hunter2@127.0.0.1?socket_timeout=nan", "a number of seconds"),
        ("redis://:hunter2@127.0.0.1?ssl_cert_reqs=none", "must begin with rediss://"),
        ("rediss://:hunter2@127.0.0.1?ssl_cert_reqs=maybe", "CERT_REQUIRED"),
        ("rediss://:hunter2@127.0.0.1?ssl_ca_certs=/no/such.pem", "a file that can be read"),
    ],
)
def test_a_bad_url_is_refused_without_its_password(url, message):
    with pytest.raises(InputError, match=message) as caught:
        read_broker_url(url)
    assert "hunter2" not in str(caught.value)
