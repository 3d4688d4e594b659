"""Records as released versions stored them. These files are never regenerated: only added to.

Each `.sql` is `pg_dump`'s copy of a database into which that release had copied the `.db`.
"""

import shutil
from pathlib import Path

import psycopg


def released_record(name, location):
    stored = Path(__file__).with_name(name)
    if location.startswith("postgres"):
        with psycopg.connect(location.replace("+psycopg", "")) as connection:
            connection.execute(stored.with_suffix(".sql").read_bytes())
    else:
        shutil.copy(stored.with_suffix(".db"), location)
    return location
