"""Seeded inputs. Each family takes a random generator first, and returns a `Formula`."""

import itertools
import math
from dataclasses import dataclass, field


@dataclass
class Formula:
    """Weighted clauses over the variables 1..count, with a negative number for a negation."""

    count: int
    hard: list = field(default_factory=list)
    soft: list = field(default_factory=list)

    def gain(self, variable, amount):
        """Makes `variable` worth `amount` more when true."""
        if amount:
            self.soft.append((abs(amount), (variable if amount > 0 else -variable,)))

    def couple(self, a, b, weight):
        """Charges a positive weight if the variables differ, and a negative one's size if they agree."""
        b = b if weight > 0 else -b
        if weight:
            self.soft += [(abs(weight), (a, -b)), (abs(weight), (-a, b))]

    def wcnf(self):
        lines = itertools.chain((("h", clause) for clause in self.hard), self.soft)
        return "".join(f"{weight} {' '.join(map(str, clause))} 0\n" for weight, clause in lines)


def scrambled(random, formula):
    """Renumbers and negates variables, so that neither order nor signs give the structure away."""
    images = [it * random.choice((1, -1)) for it in random.sample(range(1, formula.count + 1), formula.count)]

    def image(clause):
        return tuple(images[it - 1] if it > 0 else -images[-it - 1] for it in clause)

    return Formula(formula.count, [*map(image, formula.hard)], [(w, image(c)) for w, c in formula.soft])


def lattice(side, wrap=False):
    """The pairs of neighbours in a square grid."""
    for y, x in itertools.product(range(side), repeat=2):
        for other_y, other_x in (y, x + 1), (y + 1, x):
            if wrap or max(other_y, other_x) < side:
                yield 1 + y * side + x, 1 + other_y % side * side + other_x % side


def projects(random, count, clashes):
    """Each project needs two recent ones, and a few pairs of gainful projects exclude each other."""
    formula = Formula(count)
    for project in range(3, count + 1):
        formula.hard += [(-project, need) for need in random.sample(range(max(1, project - 200), project), 2)]
    late = random.sample(range(count - 100, count + 1), 2 * clashes)
    formula.hard += [(-a, -b) for a, b in zip(late[::2], late[1::2])]
    for project in range(1, count + 1):
        formula.gain(project, random.randint(200, 400) if project in late else random.randint(-20, 20))
    return scrambled(random, formula)


def rings(random, count):
    """Many separate odd rings of choices, in each of which neighbours exclude each other."""
    formula = Formula(0)
    for _ in range(count):
        ring = range(formula.count + 1, formula.count + 1 + random.choice((5, 7, 9, 11)))
        formula.count = ring[-1]
        formula.hard += [(-a, -b) for a, b in zip(ring, [*ring[1:], ring[0]])]
        for member in ring:
            formula.gain(member, random.randint(10, 14))
    return scrambled(random, formula)


def nearly_satisfiable(random, count, clauses, broken):
    """Soft clauses of weight 1, all but a few of which hold when every variable is true."""
    formula = Formula(count)
    for index in range(clauses):
        a, b = random.sample(range(1, count + 1), 2)
        formula.soft.append((1, (-a, -b) if index < broken else (a, random.choice((b, -b, -b)))))
    return scrambled(random, formula)


def flawed_torus(random, side, flaws):
    """Neighbours on a torus should agree, but for a few that should differ."""
    edges, formula = list(lattice(side, wrap=True)), Formula(side * side)
    flawed = set(random.sample(edges, flaws))
    for edge in edges:
        formula.couple(*edge, -1 if edge in flawed else 1)
    return scrambled(random, formula)


def cover(random, count, edges, heaviest):
    formula = Formula(count, sorted({(min(edge), max(edge)) for edge in edges if edge[0] != edge[1]}))
    for vertex in range(1, count + 1):
        formula.gain(vertex, -random.randint(1, heaviest))
    return formula


def nearly_bipartite_cover(random, half, degree, odd):
    """Weighted vertex cover of a regular bipartite graph with a few edges inside each side."""
    left, right = range(1, half + 1), range(half + 1, 2 * half + 1)
    edges = [edge for _ in range(degree) for edge in zip(left, random.sample(right, half))]
    edges += [random.sample((left, right)[index % 2], 2) for index in range(odd)]
    return cover(random, 2 * half, edges, 3)


def cubic_cover(random, count, heaviest):
    """Vertex cover of a ring with a random perfect matching across it."""
    order = random.sample(range(1, count + 1), count)
    ring = [(vertex, vertex % count + 1) for vertex in range(1, count + 1)]
    return cover(random, count, [*ring, *zip(order[::2], order[1::2])], heaviest)


def disc_cover(random, count, degree):
    """Vertex cover of random points in a square, joined where they are close."""
    points, reach = [(random.random(), random.random()) for _ in range(count)], math.sqrt(degree / count / math.pi)
    pairs = itertools.combinations(enumerate(points, 1), 2)
    return cover(random, count, [(a, b) for (a, p), (b, q) in pairs if math.dist(p, q) < reach], 1)


def hubs(random, count, links):
    """Edges by preferential attachment."""
    edges = [(1, 2)]
    for vertex in range(3, count + 1):
        edges += [(old, vertex) for old in sorted({random.choice(random.choice(edges)) for _ in range(links)})]
    return edges


def hub_cover(random, count, links):
    return cover(random, count, hubs(random, count, links), 1)


def open_pit(random, side, depth):
    """Blocks of waste around a few lumps of ore. A block needs the nine above it."""
    lumps = [[random.uniform(0.25, 0.75) * size for size in (depth, side, side)] for _ in range(6)]
    formula = Formula(side * side * depth)
    for block, (z, y, x) in enumerate(itertools.product(range(depth), range(side), range(side)), 1):
        nearest = min(math.dist(lump, (z, y, x)) for lump in lumps)
        formula.gain(block, round(max(0, 1 - 4 * nearest / depth) * random.uniform(0, 6000)) - 100)
        for dy, dx in itertools.product((-1, 0, 1), repeat=2):
            if z > 0 and 0 <= y + dy < side and 0 <= x + dx < side:
                formula.hard.append((-block, block + (dy - side) * side + dx))
    return formula


def picture(random, side, smoothing):
    """Segmenting noisy waves into light and dark. Parting two pixels costs most where they are alike."""
    waves = [(random.uniform(-14, 14), random.uniform(-14, 14), random.uniform(0, 7)) for _ in range(5)]
    formula, grey = Formula(side * side), [None]
    for y, x in itertools.product(range(side), repeat=2):
        level = sum(math.sin((a * x + b * y) / side + phase) for a, b, phase in waves)
        grey.append(round(40 * math.tanh(2 * level) + random.gauss(0, 15)))
        formula.gain(len(grey) - 1, grey[-1])
    for a, b in lattice(side):
        formula.couple(a, b, 1 + smoothing * 100 // (100 + (grey[a] - grey[b]) ** 2))
    return formula


def magnet(random, side, percent):
    """Spins on a grid in a random field. `percent` of the couplings are against agreeing."""
    formula = Formula(side * side)
    for spin in range(1, formula.count + 1):
        formula.gain(spin, random.randint(-20, 20))
    for edge in lattice(side):
        formula.couple(*edge, random.randint(1, 10) * (-1 if 100 * random.random() < percent else 1))
    return formula


def spin_glass(random, side):
    """Gaussian couplings on a torus, with no field."""
    formula = Formula(side * side)
    for edge in lattice(side, wrap=True):
        formula.couple(*edge, round(random.gauss(0, 1000)))
    return formula


def signed_network(random, count, links, percent):
    """The frustration index of two factions with hubs, where `percent` of the signs are wrong."""
    formula = Formula(count)
    for edge in hubs(random, count, links):
        formula.couple(*edge, -1 if 100 * random.random() < percent else 1)
    return scrambled(random, formula)


def teams_cut(random, teams):
    """Maximum cut of small cliques, each of which shares one or two members with an earlier one."""
    cliques, formula = [[1, 2, 3]], Formula(3)
    for _ in range(teams):
        new = range(formula.count + 1, formula.count + 1 + random.randint(1, 5))
        cliques.append([*random.sample(random.choice(cliques), random.randint(1, 2)), *new])
        formula.count = new[-1]
    for edge in sorted({edge for clique in cliques for edge in itertools.combinations(sorted(clique), 2)}):
        formula.couple(*edge, -1)
    return formula


def dense_cut(random, count):
    """Maximum cut of a complete graph with weights of both signs."""
    formula = Formula(count)
    for edge in itertools.combinations(range(1, count + 1), 2):
        formula.couple(*edge, random.randint(-10, 10))
    return formula
