"""Gathers the notices that travel with every package: the data owners', and those of the libraries."""

import json
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from .checkout import REPOSITORY, WORK

# These run while building, and none of their code is shipped.
BUILD_TOOLS = re.compile(r"grpc\.tools|.*\.ilcompiler|.*\.illink\.tasks")
NOTICE_FILE = re.compile(r"licen[cs]e|notice|copying", re.IGNORECASE)

# Many packages only name their licence. The texts of these three come with other packages, and the rest are kept here.
COMMON_LICENCES = ("MIT", "Apache-2.0", "BSD-3-Clause")
KEPT_TEXTS = Path(__file__).with_name("licences")

INTRODUCTION = """\
Third-party notices

The grpcframes program holds the .NET runtime, ASP.NET Core, SQLite (public domain) and the libraries below.
The clients depend on some of them, and hold none. The owners of the data are in credits.md.
These notices are theirs, and say nothing about the terms of GrpcFrames' own code.
"""


@dataclass(frozen=True)
class Library:
    title: str
    terms: str
    texts: list[str]


def read_library(folder: Path) -> Library:
    specification = ElementTree.parse(next(folder.glob("*.nuspec")))

    def field(name: str) -> str:
        return specification.findtext(".//{*}" + name, "")

    title = f"{field('id')} {field('version')}"
    licence = field("license") or field("licenseUrl")
    if not licence:
        raise SystemExit(f"{title} names no licence, so it cannot be shipped.")
    files = [path for path in sorted(folder.iterdir()) if NOTICE_FILE.search(path.name) and path.is_file()]
    if not files and licence not in COMMON_LICENCES:
        files = [KEPT_TEXTS / f"{field('id').lower()}.txt"]
        if not files[0].exists():
            raise SystemExit(f"{title} does not hold the text of its licence. Put that in {files[0]}.")
    texts = [path.read_text(encoding="utf-8-sig", errors="replace").strip() for path in files]
    return Library(title, f"{field('copyright') or field('authors')}\n  Licence: {licence}", texts)


def libraries() -> list[Library]:
    """Every package that the native build restored, with the runtime's own."""
    assets = json.loads((WORK / "obj/GrpcFrames.Cli/project.assets.json").read_text())
    paths = [entry["path"] for entry in assets["libraries"].values() if entry["type"] == "package"]
    for framework in assets["project"]["frameworks"].values():
        for pack in framework["downloadDependencies"]:
            exact_version = pack["version"].strip("[]").split(",")[0]
            paths.append(f"{pack['name'].lower()}/{exact_version}")

    shipped = [path for path in sorted(paths) if not BUILD_TOOLS.fullmatch(path.split("/")[0])]
    folders = [Path(root, path) for path in shipped for root in assets["packageFolders"]]
    return [read_library(folder) for folder in folders if folder.exists()]


def write(folder: Path) -> Path:
    shutil.copy(REPOSITORY / "docs/credits.md", folder)
    atlases = Library("world-atlas 2.0.2 and us-atlas 3.0.1", "Michael Bostock\n  Licence: ISC",
                      [(KEPT_TEXTS / "atlas.txt").read_text().strip()])

    parts = [INTRODUCTION]
    owners_by_text: dict[str, list[str]] = {}
    for library in [atlases, *libraries()]:
        parts.append(f"{library.title}\n  {library.terms}\n")
        for text in library.texts:
            owners_by_text.setdefault(text, []).append(library.title)
    for text, owners in owners_by_text.items():
        parts.append("\n".join(["=" * 80, *owners, "=" * 80, "", text, ""]))
    (folder / "third-party-notices.txt").write_text("\n".join(parts), encoding="utf-8")
    return folder
