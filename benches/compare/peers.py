"""The other solvers. Each builds its model, solves inside `with clock:`, and returns the least cost.

The first line of each docstring gives its settings, and is printed with the results.
"""

import sys
import threading
from collections import defaultdict
from itertools import pairwise

from families import Formula

PEERS = {}


def peer(name, package):
    def register(function):
        function.package = package
        PEERS[name] = function
        return function

    return register


def sat_model(formula):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    literal = {}
    for number in range(1, formula.count + 1):
        literal[number] = model.new_bool_var("")
        literal[-number] = ~literal[number]
    for clause in formula.hard:
        model.add_bool_or(literal[it] for it in clause)
    failures = [literal[-clause[0]] if len(clause) == 1 else model.new_bool_var("") for _, clause in formula.soft]
    for failure, (_, clause) in zip(failures, formula.soft):
        if len(clause) > 1:
            model.add_bool_or([failure, *(literal[it] for it in clause)])
    model.minimize(cp_model.LinearExpr.weighted_sum(failures, [weight for weight, _ in formula.soft]))
    return model


def run_cp_sat(formula, clock, **settings):
    from ortools.sat.python import cp_model

    model, solver = sat_model(formula), cp_model.CpSolver()
    for name, value in settings.items():
        setattr(solver.parameters, name, value)
    with clock:
        status = solver.solve(model)
    return round(solver.objective_value) if status == cp_model.OPTIMAL else None


@peer("CP-SAT", "ortools")
def cp_sat(formula, clock):
    """Its portfolio of 8 workers."""
    return run_cp_sat(formula, clock, num_workers=8)


@peer("CP-SAT cores", "ortools")
def cp_sat_cores(formula, clock):
    """One worker, with `optimize_with_core`."""
    return run_cp_sat(formula, clock, num_workers=1, optimize_with_core=True)


@peer("HiGHS", "ortools")
def highs(formula, clock):
    """The copy in OR-Tools, with a row for each clause and a relative gap of 0."""
    from ortools.math_opt.python import mathopt

    model = mathopt.Model()
    truth = {}
    for number in range(1, formula.count + 1):
        truth[number] = model.add_binary_variable()
        truth[-number] = 1 - truth[number]
    for clause in formula.hard:
        model.add_linear_constraint(mathopt.fast_sum(truth[it] for it in clause) >= 1)
    costs = []
    for weight, clause in formula.soft:
        failure = truth[-clause[0]]
        if len(clause) > 1:
            failure = model.add_binary_variable()
            model.add_linear_constraint(mathopt.fast_sum(truth[it] for it in clause) + failure >= 1)
        costs.append(weight * failure)
    model.minimize(mathopt.fast_sum(costs))
    exact = mathopt.SolveParameters(relative_gap_tolerance=0)
    with clock:
        result = mathopt.solve(model, mathopt.SolverType.HIGHS, params=exact)
    # The call also copies the model out of Python.
    clock.seconds = result.solve_time().total_seconds()
    return round(result.objective_value()) if result.has_primal_feasible_solution() else None


@peer("RC2", "python-sat")
def rc2(formula, clock):
    """With `adapt`, `exhaust` and `minz`; stratified where weights differ."""
    from pysat.examples import rc2
    from pysat.formula import WCNF

    clauses = WCNF()
    for weight, clause in [*((None, it) for it in formula.hard), *formula.soft]:
        clauses.append(list(clause), weight)
    solver = rc2.RC2 if len(set(clauses.wght)) == 1 else rc2.RC2Stratified
    with clock:
        search = solver(clauses, adapt=True, exhaust=True, minz=True)
        return None if search.compute() is None else search.cost


def tables(weighted_clauses):
    """For each variable or pair, numbered from 0, the cost of each of its assignments in binary order."""
    costs = {}
    for weight, clause in weighted_clauses:
        clause = sorted(clause, key=abs)
        failing = sum(1 << place for place, it in enumerate(reversed(clause)) if it < 0)
        costs.setdefault(tuple(abs(it) - 1 for it in clause), [0] * 2 ** len(clause))[failing] += weight
    return costs


@peer("toulbar2", "pytoulbar2")
def toulbar2(formula, clock):
    """With virtual arc consistency."""
    import pytoulbar2

    forbidden = 1 + sum(weight for weight, _ in formula.soft)
    network = pytoulbar2.CFN(forbidden, vac=1)
    for index in range(formula.count):
        network.AddVariable(f"v{index}", range(2))
    for scope, costs in tables([*formula.soft, *((forbidden, it) for it in formula.hard)]).items():
        network.AddFunction(list(scope), costs)
    with clock:
        solution = network.Solve()
    return None if solution is None else round(solution[1])


def pieces(clauses):
    """The connected pieces of some soft clauses, each as a formula of its own."""
    holding = defaultdict(list)
    for index, (_, clause) in enumerate(clauses):
        for literal in clause:
            holding[abs(literal)].append(index)
    while holding:
        members, indices = [next(iter(holding))], set()
        number = {members[0]: 1}
        for member in members:
            for index in holding.pop(member):
                indices.add(index)
                for other in set(map(abs, clauses[index][1])) - number.keys():
                    members.append(other)
                    number[other] = len(members)
        soft = (clauses[index] for index in sorted(indices))
        yield Formula(len(members), [], [(w, [number[it] if it > 0 else -number[-it] for it in c]) for w, c in soft])


@peer("QPBO, then toulbar2", "thinqpbo")
def qpbo(formula, clock):
    """Weak persistencies; toulbar2 then takes each piece that is left."""
    import thinqpbo

    energy = thinqpbo.QPBOInt()
    energy.add_node(formula.count)
    for scope, costs in tables(formula.soft).items():
        (energy.add_unary_term if len(scope) == 1 else energy.add_pairwise_term)(*scope, *costs)
    with clock:
        energy.solve()
        energy.compute_weak_persistencies()
    labels = [None, *map(energy.get_label, range(formula.count))]
    unmet = [(w, clause) for w, clause in formula.soft if all(labels[abs(it)] != (it > 0) for it in clause)]
    rest = [(w, [it for it in clause if labels[abs(it)] < 0]) for w, clause in unmet]
    return sum(w for w, clause in rest if not clause) + sum(toulbar2(piece, clock) for piece in pieces(rest))


@peer("Boykov-Kolmogorov", "PyMaxflow")
def boykov_kolmogorov(formula, clock):
    """`maxflow()` alone, on 64-bit integers."""
    import maxflow

    graph = maxflow.GraphInt()
    graph.add_nodes(formula.count)
    for scope, costs in tables(formula.soft).items():
        if len(scope) == 1:
            graph.add_tedge(*scope, costs[1], costs[0])
        else:
            graph.add_edge(*scope, costs[1], costs[2])
    with clock:
        return graph.maxflow()


@peer("OR-Tools flow", "ortools")
def push_relabel(formula, clock):
    """`SimpleMaxFlow`, on the usual network for a closure."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    source, sink, endless = 0, formula.count + 1, 1 + sum(weight for weight, _ in formula.soft)
    arcs = [(source, it, weight) if it > 0 else (-it, sink, weight) for weight, (it,) in formula.soft]
    arcs += [(-upper, lower, endless) for upper, lower in formula.hard]
    network = SimpleMaxFlow()
    network.add_arcs_with_capacity(*zip(*arcs))
    with clock:
        network.solve(source, sink)
    return network.optimal_flow()


@peer("KaMIS", "chszlablib")
def kamis(formula, clock):
    """Its weighted branch and reduce."""
    import chszlablib

    graph = chszlablib.Graph(formula.count)
    for weight, (outside,) in formula.soft:
        graph.set_node_weight(-outside - 1, weight)
    for a, b in formula.hard:
        graph.add_edge(a - 1, b - 1)
    graph.finalize()
    with clock:
        independent = chszlablib.IndependenceProblems.branch_reduce(graph, time_limit=3600.0)
    return sum(weight for weight, _ in formula.soft) - independent.weight


@peer("matching", "matching")
def deferred_acceptance(market, clock):
    """`HospitalResident`, best for the residents. The cost compared is the sum of ranks."""
    from matching.games import HospitalResident

    hospitals, pairs = {name: market.lists[name] for name in market.capacities}, []
    residents = {name: wishes for name, wishes in market.lists.items() if name not in hospitals}

    def solve():
        game = HospitalResident.create_from_dictionaries(residents, hospitals, market.capacities)
        with clock:
            result = game.solve(optimal="resident")
        pairs.extend((resident.name, hospital.name) for hospital, held in result.items() for resident in held)

    # It copies its players recursively.
    sys.setrecursionlimit(10**6)
    threading.stack_size(512 << 20)
    thread = threading.Thread(target=solve)
    thread.start()
    thread.join()
    rank = market.ranks()
    return sum(rank[a][b] + rank[b][a] for a, b in pairs)


@peer("OR-Tools least-cost flow", "ortools")
def least_cost_flow(market, clock):
    """`SimpleMinCostFlow`, for the largest flow of least cost. The cost compared is the sum of ranks."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    network, node, ranks = SimpleMinCostFlow(), {name: index for index, name in enumerate(market.ranks)}, market.ranks
    for student, place in market.pairs():
        network.add_arc_with_capacity_and_unit_cost(node[student], node[place], 1, ranks[student][place] + ranks[place][student])
    for name, index in node.items():
        network.set_node_supply(index, -market.capacities.get(name, -1))
    with clock:
        network.solve_max_flow_with_min_cost()
    return network.optimal_cost()


@peer("CP-SAT with ties", "ortools")
def most_placed(market, clock):
    """8 workers, with a variable for each place's being full down to each rank. The number of pairs is compared."""
    from ortools.sat.python import cp_model

    model, solver, ranks = cp_model.CpModel(), cp_model.CpSolver(), market.ranks
    held = {pair: model.new_bool_var("") for pair in market.pairs()}
    for student in ranks.keys() - market.capacities.keys():
        model.add_at_most_one(held[student, place] for place in ranks[student])
    for place, seats in market.capacities.items():
        load = sum(held[student, place] for student in ranks[place])
        closed = {rank: model.new_bool_var("") for rank in sorted(set(ranks[place].values()))}
        model.add(load <= seats)
        model.add(load >= seats * closed[max(closed)])
        for better, worse in pairwise(closed):
            model.add_implication(closed[better], closed[worse])
        before = {worse: better for better, worse in pairwise(closed)}
        for student, rank in ranks[place].items():
            as_good = [held[student, other] for other, it in ranks[student].items() if it <= ranks[student][place]]
            model.add_bool_or([closed[rank], *as_good])
            if rank in before:
                model.add_implication(closed[before[rank]], ~held[student, place])
    model.maximize(sum(held.values()))
    solver.parameters.num_workers = 8
    with clock:
        solver.solve(model)
    return round(solver.objective_value)
