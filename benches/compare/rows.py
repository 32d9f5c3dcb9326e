"""What is compared, and with whom."""

from typing import NamedTuple


class Row(NamedTuple):
    group: str
    # A generator with its arguments: one of `families` or `ties`, `hospitals`, or the tool's `generate`.
    # After `generate realized` comes one of `families`.
    recipe: str
    # Likeliest winner first, since the later ones get only the time that it took.
    peers: tuple
    flags: str = ""
    # The field of the tool's answer that the peers' value must equal.
    value: str = "cost"


WORD_COUNT = ("wc",)
CLAUSES = ("CP-SAT cores", "RC2", "HiGHS", "CP-SAT")
GENERAL = ("toulbar2", *CLAUSES)
COVERS = ("KaMIS", *GENERAL)
PLACE_MOST = "--lottery 1 --place-most"

ROWS = [
    Row("matching", "generate uniform 200 --seed 4", CLAUSES),
    Row("matching", "generate realized projects 400 12", CLAUSES),
    Row("matching", "generate marriage 1000", WORD_COUNT),
    Row("matching", "generate uniform 3000 --seed 2", WORD_COUNT),
    Row("posets", "projects 2000 12", GENERAL),
    Row("posets", "projects 20000 20", GENERAL),
    Row("posets", "rings 1000", GENERAL),
    Row("posets", "nearly_satisfiable 2000 6000 20", GENERAL),
    Row("bounds", "nearly_bipartite_cover 1000 4 12", COVERS),
    Row("bounds", "flawed_torus 40 30", GENERAL),
    Row("bounds", "flawed_torus 120 10", GENERAL),
    Row("covers", "cubic_cover 200 1", COVERS),
    Row("covers", "cubic_cover 300 20", COVERS),
    Row("covers", "hub_cover 20000 3", COVERS),
    Row("covers", "disc_cover 2000 10", COVERS),
    Row("cuts", "open_pit 90 24", ("OR-Tools flow",)),
    Row("cuts", "picture 512 60", ("Boykov-Kolmogorov",)),
    Row("cuts", "picture 300 5000", ("Boykov-Kolmogorov",)),
    Row("cuts", "magnet 200 10", ("QPBO, then toulbar2", "toulbar2")),
    Row("cuts", "signed_network 2000 3 5", GENERAL),
    Row("cuts", "teams_cut 120", GENERAL),
    Row("cuts", "spin_glass 16", GENERAL),
    Row("cuts", "dense_cut 30", GENERAL),
    Row("markets", "hospitals 2000 100 12", ("matching",), "--objective first-side"),
    Row("markets", "hospitals 80000 4000 12", WORD_COUNT, "--objective first-side"),
    Row("placing", "bids 2000 100 6", ("OR-Tools least-cost flow",), PLACE_MOST),
    Row("placing", "bids 40000 2000 6", ("OR-Tools least-cost flow",), PLACE_MOST),
    Row("placing", "tiers 200 20 8", ("CP-SAT with ties",), PLACE_MOST, "placed"),
    Row("placing", "tiers 1000 50 16", ("CP-SAT with ties",), PLACE_MOST, "placed"),
]
