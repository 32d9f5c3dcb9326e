"""Preference lists, and the egalitarian matching as a formula for general solvers."""

from dataclasses import dataclass

from families import Formula


@dataclass
class Market:
    lists: dict
    # Of the hospitals, if there are any.
    capacities: dict

    @classmethod
    def read(cls, text):
        """From the numbered form: a count, and then each agent's list on a line."""
        return cls({str(agent): line.split() for agent, line in enumerate(text.splitlines()[1:], 1)}, {})

    def text(self):
        owners = (f"{it} ({self.capacities[it]})" if it in self.capacities else it for it in self.lists)
        return "".join(f"{owner}: {' '.join(entries)}\n" for owner, entries in zip(owners, self.lists.values()))

    def ranks(self):
        return {agent: {other: rank for rank, other in enumerate(it, 1)} for agent, it in self.lists.items()}

    def after_proposals(self):
        """The lists that the first phase of Irving's algorithm leaves."""
        rank, holds = self.ranks(), {}
        untried, free = {agent: iter(it) for agent, it in self.lists.items()}, list(self.lists)

        def accepts(agent, other):
            return other in rank[agent] and (agent not in holds or rank[agent][other] <= rank[agent][holds[agent]])

        while free:
            suitor = free.pop()
            if (agent := next((it for it in untried[suitor] if accepts(it, suitor)), None)) is not None:
                free += [holds[agent]] if agent in holds else []
                holds[agent] = suitor
        return {a: [b for b in it if accepts(a, b) and accepts(b, a)] for a, it in self.lists.items()}

    def formula(self):
        """Its least cost is the least sum of ranks of a stable matching. No agent has room for several."""
        rank, lists, number = self.ranks(), self.after_proposals(), {}
        formula = Formula(0)

        def variable(*key):
            return number.setdefault(key, len(number) + 1)

        for agent, others in lists.items():
            before = None
            for other in others:
                # `by_now` says that the agent has this partner or a better one.
                pair, by_now = variable("pair", *sorted((agent, other))), variable("by now", agent, other)
                formula.hard += [(-pair, by_now), (-by_now, pair, before) if before else (-by_now, pair)]
                formula.hard += [(-before, by_now), (-before, -pair)] if before else []
                if agent < other:
                    formula.hard.append((by_now, variable("by now", other, agent)))
                    formula.gain(pair, -rank[agent][other] - rank[other][agent])
                before = by_now
        formula.count = len(number)
        return formula


def hospitals(random, residents, count, length):
    """Each resident lists some hospitals, which rank their applicants at random and have room for all in total."""
    names = [f"h{index}" for index in range(count)]
    lists = {f"r{index}": random.sample(names, length) for index in range(residents)}
    applicants = {}
    for resident, wishes in lists.items():
        for hospital in wishes:
            applicants.setdefault(hospital, []).append(resident)
    lists |= {hospital: random.sample(it, len(it)) for hospital, it in applicants.items()}
    return Market(lists, dict.fromkeys(applicants, residents // count))
