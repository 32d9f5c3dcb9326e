"""Students and places whose lists have ties."""

from dataclasses import dataclass
from itertools import accumulate, groupby


@dataclass
class TiedMarket:
    # For each student and each place, the rank that it gives each entry. Equal entries share one.
    ranks: dict
    # Of the places.
    capacities: dict

    def text(self):
        def line(owner, ranks):
            ties = [list(tie) for _, tie in groupby(sorted(ranks, key=ranks.get), key=ranks.get)]
            seats = f" ({self.capacities[owner]})" if owner in self.capacities else ""
            return f"{owner}{seats}: {' '.join(tie[0] if len(tie) == 1 else '(' + ' '.join(tie) + ')' for tie in ties)}\n"

        return "".join(line(owner, ranks) for owner, ranks in self.ranks.items())

    def pairs(self):
        return [(student, place) for place in self.capacities for student in self.ranks[place]]


def wishes(random, students, count, length):
    """Each student's places, and each place's applicants. A few places are much wanted."""
    places = [f"p{index}" for index in range(count)]
    appeal = list(accumulate(0.05 + random.random() ** 2 for _ in places))
    lists, applicants = {}, {}
    for student in (f"s{index}" for index in range(students)):
        chosen = lists[student] = []
        while len(chosen) < length:
            place = random.choices(places, cum_weights=appeal)[0]
            if place not in chosen:
                chosen.append(place)
                applicants.setdefault(place, []).append(student)
    return lists, applicants


def bids(random, students, count, length):
    """Students rank places, which rank no one and have just enough seats in all."""
    lists, applicants = wishes(random, students, count, length)
    ranks = {student: {place: rank for rank, place in enumerate(it, 1)} for student, it in lists.items()}
    ranks |= {place: dict.fromkeys(it, 1) for place, it in applicants.items()}
    return TiedMarket(ranks, dict.fromkeys(applicants, students // count))


def tiers(random, students, count, length):
    """Students put places in two tiers. Places give each applicant one of 50 marks, half of it a grade that all see."""
    lists, applicants = wishes(random, students, count, length)
    ranks = {student: {place: 1 + (2 * at >= length) for at, place in enumerate(it)} for student, it in lists.items()}
    grade = {student: random.randrange(25) for student in lists}
    for place, students_of_place in applicants.items():
        marks = {student: grade[student] + random.randrange(26) for student in students_of_place}
        rank = {mark: rank for rank, mark in enumerate(sorted(set(marks.values())), 1)}
        ranks[place] = {student: rank[mark] for student, mark in marks.items()}
    return TiedMarket(ranks, dict.fromkeys(applicants, students // count))


GENERATORS = {"bids": bids, "tiers": tiers}
