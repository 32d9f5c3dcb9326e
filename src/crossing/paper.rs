//! The paper's optimiser: a minimum orientation, its maximal elements, and one closure for each.

use super::distance::{least_crossed, uncrossed_literals};
use crate::cost::Weight;
use crate::engine;
use crate::graph::{Digraph, Lit, Sides, Var, reduce, reduce_footprint};
use crate::memory::Footprint;
use crate::model::{
    Found, Objective, Optimizer, PricedEdge, Problem, Request, Shape, Size, compile_once,
};
use crate::poset::Contraction;
use crate::semilattice::{IntervalFlow, Tops, crossing_arcs};
use crate::{Control, Element, Error, Outcome, Subset, Workspace};

compile_once! {
    /// The paper's optimiser.
    optimizer: Optimizer = optimize()
}

fn optimize<'w, W: Weight>(
    problem: &Problem<'_, W>,
    request: Request<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    let Problem { hard, priced, objective } = *problem;
    match (request.shape, priced) {
        (Shape::Covers, []) => optimize_on_covers(hard, objective, control, workspace).map(Some),
        (Shape::Poset, []) => optimize_on_poset(hard, objective, control, workspace).map(Some),
        _ => match optimize_as_poset(problem, control, workspace) {
            // The default search needs no poset, and gives a solution even when stopped.
            Err(Error::Stopped) => engine::full()(problem, request, control, workspace),
            found => found,
        },
    }
}

/// Of the optimiser, for hard edges of any `shape`. If `guaranteed`, with room for the bounded order
/// of the search for a base.
pub(crate) const fn footprint<W: Weight>(size: Size, shape: Shape, guaranteed: bool) -> Footprint {
    if size.priced == 0 && !matches!(shape, Shape::Any) {
        return poset_footprint::<W>(size.variables, size.conflicts, guaranteed);
    }
    let (pairs, relations) = (size.variables + size.priced, size.conflicts + 2 * size.priced);
    Footprint::of::<W>(pairs)
        .then(Digraph::footprint(2 * pairs, 4 * size.priced + 2 * size.conflicts))
        .then(Contraction::footprint(pairs, 2 * relations))
        .and::<W>(pairs)
        .then(poset_footprint::<W>(pairs, relations, guaranteed))
        .then(Subset::footprint(2 * pairs).times(2))
        .or(engine::footprint::<W>(size))
}

/// Makes a mirror poset of any problem, and optimises that.
///
/// Each priced edge becomes an *auxiliary variable*, which needs the edge's first end and the dual of
/// its second. The first end pays the edge's price, and the auxiliary variable pays it back.
fn optimize_as_poset<'w, W: Weight>(
    problem: &Problem<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    let given = problem.variable_count();
    let variables = given + problem.priced.len();
    Error::check_limit("variables and priced edges", variables, Element::LIMIT / 2)?;
    let auxiliaries = problem.priced.iter().zip(Var::all(variables).skip(given).map(Var::even));

    let mut objective = Objective::<W>::zero(variables, workspace)?;
    objective.constant = problem.objective.constant.try_clone()?;
    for (gain, given) in objective.gains.iter_mut().zip(problem.objective.gains.iter()) {
        *gain = given.try_clone()?;
    }
    for (edge, auxiliary) in auxiliaries.clone() {
        charge_through(auxiliary, edge, &mut objective)?;
    }
    let needs = auxiliaries.flat_map(|(edge, auxiliary)| {
        let [a, b] = edge.ends;
        [(auxiliary, a), (auxiliary, !b), (!a, !auxiliary), (b, !auxiliary)]
    });
    let arcs = problem.hard.arcs().chain(needs.map(|(tail, head)| (tail.code(), head.code())));
    let graph = Digraph::from_arcs(2 * variables, arcs, workspace)?;

    let Some(contraction) = Contraction::new(graph, control, workspace)? else { return Ok(None) };
    let objective = contraction.objective(&objective, workspace)?;
    let found = optimize_on_poset(contraction.poset.graph(), &objective, control, workspace)?;
    let expanded = contraction.expand(&found.chosen, workspace)?;
    let mut chosen = Subset::empty(2 * given, workspace)?;
    Var::all(given).for_each(|variable| chosen.take(expanded.held(variable)));
    // A stopped search may have left an auxiliary variable unused.
    Ok(Some(Found { cost: problem.cost(&chosen)?, chosen, lower_bound: found.lower_bound }))
}

/// By `both·ab + neither·¬a¬b = both·a + neither·(¬b) − (both + neither)·a¬b`.
fn charge_through<W: Weight>(
    auxiliary: Lit,
    edge: &PricedEdge<W>,
    objective: &mut Objective<'_, W>,
) -> Result<(), Error> {
    let PricedEdge { ends: [a, b], both, neither } = edge;
    objective.charge(a.code(), both)?;
    objective.charge((!*b).code(), neither)?;
    objective.charge(auxiliary.code(), &both.plus(neither)?.negated()?)
}

fn optimize_on_poset<'w, W: Weight>(
    graph: &Digraph<'_>,
    objective: &Objective<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    if let Outcome::Solved(base) = uncrossed_literals(graph, workspace)? {
        return cheapest_of_intervals(graph, &base, objective, control, workspace);
    }
    let mut covers = Digraph::from_arcs(graph.node_count(), graph.arcs(), workspace)?;
    match reduce(&mut covers, control, workspace) {
        // Once stopped, any edges serve: each step that follows gives its first answer.
        Ok(()) | Err(Error::Stopped) => {}
        Err(error) => return Err(error),
    }
    optimize_on_covers(&covers, objective, control, workspace)
}

fn optimize_on_covers<'w, W: Weight>(
    covers: &Digraph<'_>,
    objective: &Objective<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    let base = control.muted(|control| least_crossed::<W::Count>(covers, control, workspace))?;
    cheapest_of_intervals(covers, &base.chosen, objective, control, workspace)
}

const fn poset_footprint<W: Weight>(pairs: usize, relations: usize, guaranteed: bool) -> Footprint {
    let search = match guaranteed {
        true => engine::guaranteed_footprint::<W::Count>(Size::of_poset(pairs, relations), true),
        false => engine::footprint::<W::Count>(Size::of_poset(pairs, relations)),
    };
    let (literals, arcs) = (2 * pairs, 2 * relations);
    let uncrossed = Sides::footprint(pairs).then(Subset::footprint(literals));
    let least_crossed = Digraph::footprint(literals, arcs)
        .scratch(reduce_footprint(literals, arcs))
        .and::<W::Count>(pairs)
        .then(search);
    let intervals = IntervalFlow::<W>::footprint(pairs, relations).then(Tops::footprint(pairs));
    uncrossed.or(least_crossed).then(Subset::footprint(literals)).scratch(intervals)
}

/// Every subset lies between the base and some maximal element.
fn cheapest_of_intervals<'w, W: Weight>(
    graph: &Digraph<'_>,
    base: &Subset<'_>,
    objective: &Objective<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    let (cost, lower_bound) = (objective.cost(base)?, objective.trivial_bound()?);
    let mut best = Found { chosen: base.copy_in(workspace)?, cost, lower_bound };
    let mut flow = IntervalFlow::new(graph, base, workspace)?;
    if crossing_arcs(graph, base).next().is_some() {
        best.lower_bound = flow.solve(objective, |_| true, control)?.unwrap_or(best.lower_bound);
    }
    let mut tops = Tops::new(graph, base, workspace)?;
    while best.lower_bound < best.cost {
        let Some(top) = tops.advance(graph, base) else { break };
        control.report(best.cost.to_integer(), best.lower_bound.to_integer());
        if control.should_stop_at_node() {
            return Ok(best);
        }
        match flow.solve(objective, |literal| top.holds(literal), control)? {
            Some(cost) if cost < best.cost => {
                best.cost = cost;
                flow.write(&mut best.chosen);
            }
            Some(_) => {}
            None => return Ok(best),
        }
    }
    best.lower_bound = best.cost.try_clone()?;
    control.report(best.cost.to_integer(), best.cost.to_integer());
    Ok(best)
}
