//! One search of the free variables of some components.

use super::answer::Answer;
use super::structure::Structure;
use crate::cost::Weight;
use crate::graph::{Digraph, Key, Lit, Partial, Var};
use crate::memory::Footprint;
use crate::model::{Objective, PricedEdge, Problem, Size};
use crate::search::outline::{self, optimize_from};
use crate::{Buffer, Control, Error, Subset, Violation, Workspace};

/// Searches `components`, and takes the solution found if it is cheaper. Returns a bound on the
/// whole problem, given that the other components are solved. `place` is scratch for each variable.
pub(super) fn improve<W: Weight>(
    components: &[u32],
    structure: &Structure<'_>,
    fixed: &Partial<'_>,
    place: &mut [u32],
    answer: &mut Answer<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'_>,
) -> Result<W, Error> {
    let members = components.iter().flat_map(|&component| structure.members(component));
    let (free, hard) =
        fixed.free_part(&structure.hard, members.clone().map(Var::code), place, workspace)?;
    let original = |variable: usize| Var::new(free[variable]);
    let local = |literal: Lit| {
        let variable = literal.var();
        let image = Var::new(place[variable.index()]).even();
        fixed.is_free(variable.code()).then(|| literal.mapped_to(image))
    };

    let gains = workspace.try_buffer(free.len(), |it| answer.gain(original(it).even()))?;
    let mut objective = Objective { gains, constant: W::zero() };
    let edges = structure.edges_from(members, answer.priced());
    let mut priced = workspace.with_capacity(edges.clone().count())?;
    for edge in edges {
        restrict(edge, local, answer, &mut objective, &mut priced)?;
    }
    let mut start = Subset::empty(2 * free.len(), workspace)?;
    let held = (0..free.len()).filter_map(|it| local(answer.literal_of(original(it))));
    held.for_each(|literal| start.insert(literal.code()));

    // With this constant, the part's costs are the whole problem's.
    let of_part = Problem { hard: &hard, priced: &priced, objective: &objective }.cost(&start)?;
    objective.constant.try_add(&answer.total().minus(&of_part)?)?;
    let problem = Problem { hard: &hard, priced: &priced, objective: &objective };
    let found =
        optimize_from(&problem, Some(&start), control, workspace)?.ok_or(Violation::NoSubset)?;
    if found.cost < *answer.total() {
        let chosen = found.chosen.literals();
        let chosen = chosen.map(|it: Lit| it.mapped_to(original(it.var().index()).even()));
        answer.adopt(chosen, structure, workspace)?;
    }
    Ok(found.lower_bound)
}

/// With no priced edge.
pub(super) const fn footprint<W: Weight>(variables: usize, relations: usize) -> Footprint {
    Footprint::of::<u32>(variables)
        .then(Digraph::footprint(2 * variables, 2 * relations))
        .and::<W>(variables)
        .then(Subset::footprint(2 * variables))
        .then(outline::footprint::<W>(Size::of_poset(variables, relations)))
        .scratch(Footprint::growing::<Lit>(variables))
}

/// Adds `edge` to a part: as an edge if both ends are free, and as a cost if one is.
fn restrict<W: Weight>(
    edge: &PricedEdge<W>,
    local: impl Fn(Lit) -> Option<Lit>,
    answer: &Answer<'_, W>,
    objective: &mut Objective<'_, W>,
    priced: &mut Buffer<'_, PricedEdge<W>>,
) -> Result<(), Error> {
    let (free, other) = match edge.ends.map(local) {
        [Some(first), Some(second)] => {
            let (both, neither) = (edge.both.try_clone()?, edge.neither.try_clone()?);
            priced.push(PricedEdge { ends: [first, second], both, neither });
            return Ok(());
        }
        [Some(free), None] => (free, edge.ends[1]),
        [None, Some(free)] => (free, edge.ends[0]),
        [None, None] => return Ok(()),
    };
    if answer.holds(other) {
        objective.charge(free.code(), &edge.both)
    } else {
        objective.charge((!free).code(), &edge.neither)
    }
}
