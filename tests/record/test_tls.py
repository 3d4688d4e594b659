"""A server that takes only TLS and passwords, as docs/centre.md describes."""

import shutil

import pytest

from desktop.desk.other_entries import add_note
from desktop.record.errors import RecordUnavailable
from desktop.record.store import Record
from tests.cluster import HOST, Cluster

pytestmark = pytest.mark.xdist_group("tls")


def certify(server, name):
    server.run(
        *("openssl", "req", "-x509", "-nodes", "-newkey", "ec", "-subj", f"/CN={name}"),
        *("-pkeyopt", "ec_paramgen_curve:prime256v1", "-addext", f"subjectAltName=IP:{HOST}"),
        *("-keyout", f"data/{name}.key", "-out", f"data/{name}.crt"),
    )


@pytest.fixture(scope="module")
def server(cluster):
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    running = Cluster().create()
    running.ask("CREATE ROLE centre LOGIN PASSWORD 'secret'")
    running.ask("CREATE DATABASE pilotstaff OWNER centre")
    running.ask("ALTER SYSTEM SET ssl = on")
    certify(running, "server")
    certify(running, "stranger")
    (running.data / "pg_hba.conf").write_text(
        f"host postgres admin {HOST}/32 trust\nhostssl all all {HOST}/32 scram-sha-256\n"
    )
    running.restart()
    yield running
    running.destroy()


def url(server, options):
    return f"postgresql+psycopg://centre:secret@{HOST}:{server.port}/pilotstaff?{options}"


def test_a_desk_works_over_verified_tls(server, desk_at, tmp_path):
    authority = shutil.copy(server.data / "server.crt", tmp_path / "it@centre.crt")
    desk = desk_at(url(server, f"sslmode=verify-full&sslrootcert={authority}"))
    assert add_note(desk.actor, "Heard").number == 2
    links = "SELECT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE usename = 'centre'"
    assert set(server.ask(links)) == {True}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("sslmode=verify-full&sslrootcert={data}/stranger.crt", "certificate is not one that"),
        ("sslmode=verify-full&sslrootcert={data}/absent.crt", "certificate is not one that"),
        ("sslmode=disable", "does not admit this PC"),
    ],
)
def test_a_fault_in_the_setting_up_is_not_called_an_outage(server, options, cause):
    with pytest.raises(RecordUnavailable, match=cause):
        Record(url(server, options.format(data=server.data)))
