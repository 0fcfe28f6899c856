"""Damages each kind of saved entry in each column, on both databases, under a running server with 512 MB.

All entries are made up. Each link adds some metres to x, so every right answer is a sum, and a route that changed
quietly shows as another sum.
"""

import contextlib
import itertools
import json
import sqlite3
import struct
import subprocess
import tempfile

import grpc
import pytest

from contract import Caller, EQUATOR_M, on_the_equator, reason_of
from harness import REPOSITORY, Server, rows, run
from test_replicas import PASSWORD, PostgreSql

CAP = {"DOTNET_GCHeapHardLimit": "0x20000000"}
STORED = REPOSITORY / "tests/GrpcFrames.ServiceTests/Storage/Systems"
KEPT = json.loads((STORED / "export.json").read_text())
GRS80 = {"semi_major_axis_m": EQUATOR_M, "inverse_flattening": 298.257222101}
RPC_NOUNS = {"frame": "Frame", "transformation": "Transformation", "height model": "HeightModel",
             "coordinate system": "System", "station set": "StationSet"}
REQUEST_FIELDS = {"height model": "height_model", "coordinate system": "system", "station set": "set"}


def link(name, source, target, metres, accuracy):
    return ("transformation", {
        "id": name, "source_frame": source, "target_frame": target, "accuracy_m": accuracy,
        "helmert": {"convention": "ROTATION_CONVENTION_POSITION_VECTOR", "terms": {"tx_mm": 1000 * metres}}})


def kept(group, name):
    return next(entry for entry in KEPT[group] if entry["id"] == name)


ENTRIES = {entry["id"]: (kind, entry) for kind, entry in [
    *(("frame", {"id": name, "ellipsoid": GRS80}) for name in ("Harbour", "Pier", "Island", "Still")),
    ("frame", {"id": "Town", "aliases": ["Old town"], "ellipsoid": GRS80}),
    link("town-good", "Town", "ITRF2020", 1, 0.01), link("town-poor", "Town", "ITRF2020", 100, 5),
    link("harbour-town", "Harbour", "Town", 2, 0.01), link("harbour-poor", "Harbour", "ITRF2020", 200, 9),
    link("pier-town", "Pier", "Town", 3, 0.01), link("island", "Island", "ITRF2020", 4, 0.01),
    link("pinned", "ITRF2014", "ITRF2020", 5, 0.01),
    ("transformation", kept("transformations", "to-still")),
    ("height model", {"id": "Chart", "frame": "Island", "files": ["chart.gtx"]}),
    ("coordinate system", {"id": "Quay", "definition": "Island/UTM31N"}),
    ("coordinate system", {"id": "Berth", "definition": "Quay"}),
    ("coordinate system", kept("systems", "Works")),
    ("station set", {"id": "Marks", "frame": "Pier", "epoch_year": 2015, "stations": [
        {"id": f"M{i}", "geocentric": {"x_m": EQUATOR_M, "y_m": 1000 + i}} for i in range(300)]}),
]}


def transform(source, target, points=on_the_equator(1), **settings):
    settings = {"source_crs": source, "target_crs": target, "epoch_year": 2015, **settings}
    return lambda caller: caller.call("TransformPoints", settings=settings, points=points).result


def at(latitude, longitude):
    return {"geodetic": {"latitude_deg": [latitude], "longitude_deg": [longitude], "height_m": [100]}}


BY_ALIAS = ('GEOGCS["x",DATUM["Old town",SPHEROID["GRS 1980",6378137,298.257222101]],'
            'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]')
PROBES = {
    "built in": transform("ITRF2014", "ITRF2020"),
    "own datum": transform("+proj=longlat +ellps=bessel +towgs84=1,2,3", "WGS84", at(0, 0)),
    "pinned": transform("ITRF2014", "ITRF2020", route_id="pinned"),
    "town": transform("Town", "ITRF2020"),
    "town pinned": transform("Town", "ITRF2020", route_id="town-poor"),
    "alias": transform(BY_ALIAS, "ITRF2020", at(0, 0)),
    "harbour": transform("Harbour", "ITRF2020"),
    "pier": transform("Pier", "Town"),
    "island": transform("ITRF2020", "Island"),
    "chart": transform("Island", "Island+Chart", at(0, 0)),
    "berth": transform("Island", "Berth", at(0, 1)),
    "works": transform("ETRS89", "Works", at(48.205, 11.605)),
    "motion": transform("ITRF2020", "Still", at(0, 0), target_epoch_year=2015),
    "marks": lambda caller: caller.call("GetStationSet", id="Marks"),
}
SHIFTS_M = {"pinned": 5, "town": 1, "town pinned": 100, "harbour": 3, "pier": 3, "island": -4}

# The probes that might use each entry. No other may be refused while its records of use are sound.
NEEDED_BY = {
    "town-good": {"town", "alias", "harbour"},
    "pier-town": {"pier"},
    "pinned": {"pinned"},
    "to-still": {"motion"},
    "Town": {"town", "town pinned", "alias", "harbour", "pier"},
    "Island": {"island", "chart", "berth"},
    "Chart": {"chart"},
    "Quay": {"berth"},
    "Works": {"works"},
    "Marks": {"marks"},
}


class Store:
    """A server, and a way round it to its database."""

    def __init__(self, server, caller, execute, settings):
        self.server, self.caller, self.execute, self.settings = server, caller, execute, settings
        self.save(*ENTRIES)
        self.sound = {name: probe(caller) for name, probe in PROBES.items()}
        for name, metres in SHIFTS_M.items():
            assert self.sound[name].points.geocentric.x_m[0] == pytest.approx(EQUATOR_M + metres, abs=1e-6, rel=0)

    def save(self, *names):
        for kind, entry in map(ENTRIES.get, names):
            self.caller.call("Create" + RPC_NOUNS[kind], **{REQUEST_FIELDS.get(kind, kind): entry})

    def change(self, name, **columns):
        changes = ", ".join(f"{column} = {self.literal(value)}" for column, value in columns.items())
        self.execute(f"UPDATE grpcframes_entries SET {changes} WHERE id = '{name}'")

    def literal(self, value):
        if isinstance(value, str):
            return f"'{value}'"
        return f"'\\x{value.hex()}'" if "GRPCFRAMES_DATABASE" in self.settings else f"x'{value.hex()}'"

    def read(self, name, column):
        as_hex = f"encode({column}, 'hex')" if "GRPCFRAMES_DATABASE" in self.settings else f"hex({column})"
        return bytes.fromhex(self.execute(f"SELECT {as_hex} FROM grpcframes_entries WHERE id = '{name}'"))

    def check(self):
        return self.caller.call("CheckRegistry").damaged

    def refused(self, caller=None):
        """The probes that are refused. Every other must give its sound answer."""
        names = set()
        for name, probe in PROBES.items():
            try:
                assert probe(caller or self.caller) == self.sound[name], name
            except grpc.RpcError as refusal:
                assert reason_of(refusal) == "REGISTRY_DAMAGED", (name, refusal.details())
                names.add(name)
        return names

    def command(self, *words, **more):
        return run(*words, "--server", self.server.address, **more)


def flipped(content, index):
    changed = bytearray(content)
    changed[index] ^= 1
    return bytes(changed)


def one_digit(store, name):
    """The last bytes of a message are those of a value, so it still parses."""
    column = "body" if ENTRIES[name][0] == "station set" else "summary"
    store.change(name, **{column: flipped(store.read(name, column), -2)})


DAMAGES = {
    "one digit": one_digit,
    "summary": lambda store, name: store.change(name, summary=flipped(store.read(name, "summary"), 3)),
    "rubbish": lambda store, name: store.change(name, summary=b"\xff" * 9),
    "checksum": lambda store, name: store.change(name, sha256="0"),
    "id": lambda store, name: store.change(name, id=name + "x"),
    "key": lambda store, name: store.change(name, id_key="OTHER"),
    "kind": lambda store, name: store.change(name, kind="frbme"),
}


@pytest.fixture(scope="module", params=["SQLite", "PostgreSQL"])
def store(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("damage")
    (folder / "chart.gtx").write_bytes(struct.pack(">4d2i4f", -1, -1, 2, 2, 2, 2, *[7] * 4))
    settings = {**CAP, "GRPCFRAMES_DATA": str(folder), "GRPCFRAMES_GRIDS": f"{folder}:{STORED}"}
    with contextlib.ExitStack() as stack:
        if request.param == "SQLite":
            def execute(sql):
                with contextlib.closing(sqlite3.connect(folder / "registry.sqlite", 60)) as database, database:
                    return (database.execute(sql).fetchone() or [None])[0]
        else:
            postgres = PostgreSql(stack.enter_context(tempfile.TemporaryDirectory()))
            stack.callback(postgres.stop)
            settings["GRPCFRAMES_DATABASE"] = (
                f"Host=127.0.0.1;Port={postgres.port};Database=postgres;Username=frames;Password={PASSWORD}")

            def execute(sql):
                return subprocess.check_output(
                    ["psql", "-XAt", f"host=127.0.0.1 port={postgres.port} user=frames dbname=postgres", "-c", sql],
                    env={"PGPASSWORD": PASSWORD, "LC_ALL": "C"}, text=True).strip()

        server = stack.enter_context(Server(env=settings))
        yield Store(server, stack.enter_context(Caller(server.address)), execute, settings)


def test_only_what_might_use_a_damaged_entry_is_refused_and_saving_it_again_is_the_cure(store):
    cases = list(itertools.product(NEEDED_BY, DAMAGES))

    # Either sample has each entry and each damage at least once.
    for name, damage in cases[::6] if "GRPCFRAMES_DATABASE" in store.settings else cases[::4]:
        DAMAGES[damage](store, name)
        found = store.check()
        assert name in [entry.id for entry in found], (name, damage)

        # Rubbish hides the frames of a link that has no record of use.
        refused = store.refused()
        if (name, damage) == ("pinned", "rubbish"):
            assert refused >= {"pinned", "town", "island"} and "built in" not in refused
        else:
            assert refused == NEEDED_BY[name], (name, damage)

        store.save(name)
        assert not store.check(), (name, damage)
    assert not store.refused()


def test_a_link_that_hides_its_frames_or_has_vanished_changes_no_route(store):
    store.change("town-good", summary=b"\xff", sha256="0")
    store.execute("DELETE FROM grpcframes_uses WHERE id_key = 'TOWN-GOOD'")
    assert [entry.id for entry in store.check()] == ["town-good"]
    assert store.refused() == {"town", "alias", "harbour", "pier", "island", "motion"}
    with pytest.raises(grpc.RpcError, match="Delete it first"):
        store.save("town-good")
    store.caller.call("DeleteTransformation", id="town-good")
    store.save("town-good")

    for damage in ("DELETE FROM grpcframes_entries", "UPDATE grpcframes_entries SET kind = 'height model'",
                   "UPDATE grpcframes_entries SET id = 'other', id_key = 'OTHER'"):
        store.execute(f"{damage} WHERE id = 'town-good'")
        assert store.check()
        assert store.refused() == NEEDED_BY["town-good"], damage
        store.save("town-good")
        assert not store.check(), damage


@pytest.mark.parametrize("name", ["town-good", "Town"])
def test_an_entry_written_over_with_another_and_its_checksum_changes_no_route(store, name):
    other = "SELECT summary, sha256 FROM grpcframes_entries WHERE id = 'island'"
    store.execute(f"UPDATE grpcframes_entries SET (summary, sha256) = ({other}) WHERE id = '{name}'")
    assert name in [entry.id for entry in store.check()]
    assert store.refused() >= NEEDED_BY[name]

    store.caller.call("Delete" + RPC_NOUNS[ENTRIES[name][0]], id=name)
    store.save(name)
    assert not store.check() and not store.refused()


def test_nothing_else_takes_the_names_of_a_damaged_frame(store):
    store.change("Town", sha256="0")
    store.check()
    with pytest.raises(grpc.RpcError, match="'Town' is damaged"):
        store.caller.call("CreateFrame", frame={"id": "Old town", "ellipsoid": GRS80})
    with pytest.raises(grpc.RpcError, match="'Town' is damaged"):
        store.caller.call("CreateSystem", system={"id": "Town", "definition": "WGS84"})
    store.save("Town")


def test_whatever_check_names_can_be_deleted_by_that_name(store):
    for name, damage in zip(["Town", "Marks", "Chart", "Quay", "town-good", "Works", "Island"], DAMAGES):
        DAMAGES[damage](store, name)

    # Berth stands on Quay, and a sound entry goes after those that use it.
    for entry in sorted(store.check(), key=lambda entry: entry.id != "Berth"):
        store.caller.call("Delete" + RPC_NOUNS[entry.kind or "frame"], id=entry.id)
    assert not store.check()
    store.save(*ENTRIES)
    assert not store.refused()


def test_a_replica_starts_on_damage_and_a_backup_repairs_it_for_all(store):
    backup = store.command("registry", "export").stdout
    one_digit(store, "town-good")
    one_digit(store, "Marks")
    with Server(env=store.settings) as replica, Caller(replica.address) as caller:
        assert store.refused(caller) == NEEDED_BY["town-good"] | NEEDED_BY["Marks"]
        assert "transformation 'town-good' is damaged" in replica.log.read_text()
        listed = caller.call("ListStationSets", query="Marks")
        assert (len(listed.sets), [entry.id for entry in listed.damaged]) == (0, ["Marks"])

        export = json.loads(run("registry", "export", "--server", replica.address, exit_code=1).stdout)
        assert sorted(entry["id"] for entry in export["left_out"]) == ["Marks", "town-good"]
        assert "station_sets" not in export and "town-good" not in json.dumps(export["transformations"])

        assert "18 of 18" in store.command("registry", "import", stdin=backup).stderr
        assert not store.refused(caller)


def test_one_flipped_byte_of_the_file_leaves_the_command_line_working(tmp_path):
    stored = (STORED / "version-1.sqlite").read_bytes()
    file = tmp_path / "registry.sqlite"
    settings = {**CAP, "GRPCFRAMES_DATA": str(tmp_path), "GRPCFRAMES_GRIDS": str(STORED)}

    # A key in the table, which the index then contradicts.
    file.write_bytes(flipped(stored, stored.index(b"TO-STILLto-still")))
    moved = run("transform", "--from", "WGS84", "--to", "Tokyo", stdin="lat,lon\n35,139\n", env=settings)
    assert rows(moved.stdout)[0]["status"] == "ok"
    assert "to-still" in run("registry", "check", env=settings, exit_code=1).stdout
    run("registry", "import", STORED / "export.json", env=settings)
    with contextlib.closing(sqlite3.connect(file)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
