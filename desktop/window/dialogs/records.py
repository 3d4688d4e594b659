"""Dialogs for opening a live record, and for connecting to a server."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtWidgets import QSpinBox, QWidget
from sqlalchemy import URL, make_url

from desktop.desk.desk import Desk
from desktop.desk.safekeeping.backups import new_record_path
from desktop.files.settings import Settings
from desktop.railway.network import Network
from desktop.railway.network_file import is_bundled, load_network
from desktop.record.errors import RecordEmpty
from desktop.record.locations import is_on_a_server
from desktop.shift.people import checked_name, hashed, open_live_record
from desktop.toolkit.background import BackgroundQueue
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.file_dialogs import file_to_open
from desktop.window.dialogs.people import MISMATCH
from desktop.window.opening import desk_on


def networks_to_offer(on_the_desk: Network, settings: Settings) -> dict[str, Network | Path]:
    """The user's own comes first."""
    file = Path(settings.network)
    saved = {f"{file.name}, as last saved": file} if file.is_file() else {}
    note = "which is invented" if is_bundled(on_the_desk) else "as now on the desk"
    return {**saved, f"{on_the_desk.name}, {note}": on_the_desk}


class NewLiveDialog(FieldsDialog):
    manual_page = "centre.md"

    def __init__(
        self,
        parent: QWidget,
        background: BackgroundQueue,
        offered: Mapping[str, Network | Path],
        then: Callable[[Desk], None],
        location: str = "",
    ) -> None:
        about = (
            "A live record is for real working: people sign in, "
            "and its forms are not marked as training. "
            "Pilotstaff records and checks what is reported to it. It is not an interlocking."
        )
        super().__init__(parent, "New live record", "Open the record", about)
        self._background, self._offered = background, dict(offered)
        self._then, self._location = then, location
        self.network = self.add_choice(
            "Railway", (*((each, each) for each in offered), ("", "From a file…"))
        )
        self.network.activated.connect(self._on_network)
        self.name = self.add_text("First supervisor")
        self.password = self.add_password("Password")
        self.again = self.add_password("The same again")
        self.name.setFocus()

    def submit(self) -> None:
        name = self.name.text()
        password = self.password.text()
        chosen = self._offered[self.network.currentData()]
        if password != self.again.text():
            self.notice.say(MISMATCH)
            return

        def work() -> Desk:
            # Everything is checked before a file is made, so that a slip leaves none behind.
            network = load_network(chosen) if isinstance(chosen, Path) else chosen
            checked_name(name)
            hashed(password)
            location = self._location or new_record_path("live", network.name)
            return desk_on(
                location,
                lambda record: open_live_record(record, network, name, password),
                create=True,
            )

        self.attempt(self._background, work, self._then)

    def _on_network(self) -> None:
        if not self.network.currentData():
            if file := file_to_open(self, "Network", "Networks (*.toml)"):
                self._offered[file] = Path(file)
                self.network.insertItem(0, Path(file).name, file)
            self.network.setCurrentIndex(0)


class ConnectDialog(FieldsDialog):
    manual_page = "centre.md"

    def __init__(
        self,
        parent: QWidget,
        background: BackgroundQueue,
        last: str,
        then: Callable[[Desk | str], None],
    ) -> None:
        about = (
            "Work on a record that a PostgreSQL server holds for the whole centre. "
            "The password is not kept."
        )
        super().__init__(parent, "Connect to a control centre", "Connect", about)
        self._background, self._then = background, then
        known = self._known = make_url(
            last if is_on_a_server(last) else "postgresql://pilotstaff_desk@/pilotstaff"
        )
        servers = ", ".join(known.normalized_query.get("host", ())) or known.host or ""
        self.host = self.add_text("Server", servers)
        self.host.setPlaceholderText("With a standby, give both: db1, db2")
        self.port = self.add("Port", QSpinBox(minimum=1, maximum=65535, value=known.port or 5432))
        self.database = self.add_text("Database", known.database or "")
        self.account = self.add_text("Account", known.username or "")
        self.password = self.add_password("Password")
        if servers:
            self.password.setFocus()
        modes = (
            ("verify-full", "TLS, checking the server’s certificate"),
            ("require", "TLS, without checking it"),
            ("prefer", "TLS only if the server has it"),
        )
        self.tls = self.add_choice("Encryption", modes)
        self.tls.setCurrentIndex(
            max(self.tls.findData(known.query.get("sslmode", "prefer" if servers else "")), 0)
        )

    def submit(self) -> None:
        """`then` gets a desk; or the location, if the server has no record in it yet."""
        location = self._url().render_as_string(hide_password=False)

        def work() -> Desk | str:
            try:
                return desk_on(location)
            except RecordEmpty:
                return location

        self.attempt(self._background, work, self._then)

    def _url(self) -> URL:
        servers, port = self.host.text().replace(",", " ").split(), self.port.value()
        url = URL.create(
            "postgresql+psycopg",
            self.account.text().strip(),
            self.password.text() or None,
            database=self.database.text().strip(),
            query={**self._known.query, "sslmode": self.tls.currentData()},
        ).difference_update_query(["host", "port"])
        if len(servers) < 2:
            return url.set(host="".join(servers), port=port)
        hosts = [("host", each if ":" in each else f"{each}:{port}") for each in servers]
        return url.update_query_pairs([*hosts, ("target_session_attrs", "read-write")])
