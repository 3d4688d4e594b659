"""The tables of the first format. Later formats only add to them, each by a migration.

That is why a record in any older format can be read, and worked, as it stands.
"""

from sqlalchemy import (
    BigInteger,
    Column,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    PrimaryKeyConstraint,
    String,
    Table,
    Text,
)

FIRST_REVISION = "0001"
REVISION = "0001"
"""The newest migration, named here so that opening a record need not load Alembic."""

metadata = MetaData()

# SQLite makes a column the row's own key only if it is declared exactly INTEGER.
_NUMBER = BigInteger().with_variant(Integer(), "sqlite")
_TEXTS = ("happened", "entered", "author", "kind", "section", "train", "forms", "text", "body")

entries = Table(
    "entries",
    metadata,
    Column("number", _NUMBER, primary_key=True, autoincrement=False),
    *(Column(name, Text, nullable=False) for name in (*_TEXTS, "hash")),
    *(Index(f"by_{name}", name, "number") for name in _TEXTS[:6]),
)
# As SQL, because naming PostgreSQL here would load its dialect at every launch.
FORMS_INDEX = "CREATE INDEX with_forms ON entries (number) WHERE forms <> ''"

# A cache of the state after some entries, so that opening need not replay them all.
snapshots = Table(
    "snapshots",
    metadata,
    Column("number", _NUMBER, primary_key=True, autoincrement=False),
    Column("seal", Text, nullable=False),
    Column("data", LargeBinary, nullable=False),
)

# Password hashes are kept out of the entries, which boards read and exports carry.
credentials = Table(
    "credentials",
    metadata,
    Column("fingerprint", Text, primary_key=True),
    Column("password_hash", Text, nullable=False),
)

# Alembic's own table, declared so that a new record is made without loading Alembic.
version = Table(
    "alembic_version",
    metadata,
    Column("version_num", String(32), nullable=False),
    PrimaryKeyConstraint("version_num", name="alembic_version_pkc"),
)
