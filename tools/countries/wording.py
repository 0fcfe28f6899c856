"""Reads which territories an EPSG extent names."""

import re
import unicodedata

from countries.names import SPELLINGS

# Words that hold a territory's name without placing the area in it.
LANDMARKS = re.compile(
    r"(Gulf|Sea|Bay|Straits?|Bight) of [A-Z]\w+"
    r"|[A-Z]\w+ (River|river|Sea|Channel|Delta|delta|Canyon|Strait)\b(?! [Ii]slands)"
    r"|Lake [A-Z]\w+"
    r"|(border|boundary|frontier)s? (with|of) (the )?[A-Z]\w+( [A-Z]\w+)*"
    r"|[A-Z][\w/-]+( [A-Z]\w+)? (border|frontier)"
    r"|[Nn]orth(ern)? Solomon Islands"  # Bougainville
)
# An exclusion runs to the end of its clause.
EXCLUSIONS = re.compile(r"\b([Ee]xclud\w+|[Ee]xcept|but not)\b((?! - )[^.;)])*")
# A whole continent, after which one country may be singled out.
CONTINENT = re.compile(r"(South America|Latin America)[\w -]* - onshore and offshore\.")
MISPRINTS = {" llinois": " Illinois"}
UNITED_STATES = re.compile(r"\b(USA|United States(?! Minor))\b")


def plain(text: str) -> str:
    """Without accents, and with one spelling of Saint."""
    letters = unicodedata.normalize("NFKD", text.replace("’", "'")).encode("ascii", "ignore").decode()
    for misprint, word in MISPRINTS.items():
        letters = letters.replace(misprint, word)
    return re.sub(r"\b(Saint|St\.) ", "St ", letters).replace("U.S.", "US")


class Reader:
    def __init__(self, countries: set[str], states: dict[str, str]) -> None:
        """States are given by their bare names, each with its name as a territory."""
        self._states = set(states.values())
        self._contiguous = self._states - {states["Alaska"], states["Hawaii"]}
        self._meanings = {plain(name): {name} for name in countries}
        for spelling, names in SPELLINGS.items():
            if not countries.issuperset(names):
                raise ValueError(f"The spelling '{spelling}' stands for an unknown territory.")
            self._meanings[spelling] = set(names)
        for bare, name in states.items():
            self._meanings.setdefault(bare, set()).add(name)
        # Longest first, so that Papua New Guinea is not Guinea.
        longest_first = sorted(self._meanings, key=len, reverse=True)
        self._names = re.compile(r"\b(" + "|".join(map(re.escape, longest_first)) + r")\b")

    def named(self, name: str, description: str) -> set[str]:
        if name.startswith("World") or CONTINENT.match(description):
            return set()
        text = EXCLUSIONS.sub("", plain(f"{name}. {description}"))
        found = {each for word in self._names.findall(LANDMARKS.sub("", text)) for each in self._meanings[word]}
        if not UNITED_STATES.search(text):
            return found - self._states
        if not found & self._states:
            return found | self._states
        if "CONUS" in text and not found & self._contiguous:
            return found | self._contiguous
        # The Gulf's shelf is described by lease areas, such as Florida Middle Ground, and not by states.
        if "protraction areas" in text:
            return found | self._contiguous
        # EPSG's lists of states leave out the district that lies between these two.
        if {"Maryland (USA)", "Virginia (USA)"} <= found:
            return found | {"District of Columbia (USA)"}
        return found
