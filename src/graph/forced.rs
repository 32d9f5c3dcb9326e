//! The literals that lie below their own duals, and so are in every complete closed set.
//!
//! Take one such set. A path from `¬t` down to `t` enters it by some arc `a → b`. By the mirror law
//! `t` is then below both `¬a` and `b`, which are in the set. So only the tails of entering arcs
//! need a probe, and only where `¬a` and `b` are connected within the set, which they never are in
//! a component that does not hold its own mirror image.

use super::colouring::Colouring;
use super::digraph::Digraph;
use super::levels::Levels;
use super::literal::{Lit, Var};
use super::sweep::{LANES, Sweep};
use super::table::{Key, Table};
use crate::Subset;
use crate::memory::Footprint;
use crate::{Control, Error, OutOfMemory, Workspace};

/// The forced literals of an acyclic graph that is its own mirror image.
///
/// Takes about linear time, plus at most one pass over the graph for every 64 probes.
pub(crate) fn forced_literals<'w>(
    graph: &Digraph<'_>,
    levels: &Levels<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Subset<'w>, Error> {
    let mut forced = Subset::empty(graph.node_count(), workspace)?;
    let places = levels.places(workspace)?;
    let known = KnownSet::new(graph, &places, workspace)?;
    // From the bottom up, so that what is found early is not searched again.
    let tails = levels.order.iter().rev().copied();
    let mut probes = tails.filter(|&tail| known.suspects(tail).next().is_some()).peekable();
    if probes.peek().is_none() {
        return Ok(forced);
    }
    let mut sweep = Sweep::new(levels, &places, workspace)?;
    while probes.peek().is_some() {
        if control.should_stop() {
            return Err(Error::Stopped);
        }
        for (lane, tail) in probes.by_ref().take(LANES).enumerate() {
            sweep.mark(tail ^ 1, [1 << lane, 0]);
            known.suspects(tail).for_each(|head| sweep.mark(head, [0, 1 << lane]));
        }
        while let Some((literal, marks)) = sweep.pop() {
            if forced.has(literal) {
                continue;
            }
            if marks[0] & marks[1] != 0 {
                forced.insert(literal);
            }
            graph.heads(literal).iter().for_each(|&head| sweep.mark(head, marks));
        }
    }
    Ok(forced)
}

pub(crate) const fn forced_footprint(pairs: usize) -> Footprint {
    Subset::footprint(2 * pairs).scratch(Sweep::footprint(2 * pairs).and::<u32>(pairs))
}

/// The complete closed set that holds the lower literal of each pair, in connected parts.
struct KnownSet<'a, 'w> {
    graph: &'a Digraph<'a>,
    /// For each variable, a literal of the least variable in its part: the even one if the set
    /// holds the even literal.
    parts: Table<'w, Var, Lit>,
}

impl<'a, 'w> KnownSet<'a, 'w> {
    fn new(
        graph: &'a Digraph<'a>,
        places: &[u32],
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let lower = |variable: Var| {
            let [even, odd] = variable.literals();
            if places[odd.index()] > places[even.index()] { odd } else { even }
        };
        let variables = Var::all(places.len() / 2);
        let mut colouring = Colouring::new(variables.len(), workspace)?;
        for held in variables.clone().map(lower) {
            for neighbour in graph.neighbours(held) {
                colouring.tie(held, !neighbour);
            }
        }
        let mut parts = colouring.into_roots();
        for variable in variables {
            parts[variable] = lower(variable).mapped_to(parts[variable].var().even());
        }
        Ok(Self { graph, parts })
    }

    /// The heads of the arcs by which `tail` enters the part that holds its dual.
    fn suspects(&self, tail: u32) -> impl Iterator<Item = u32> {
        // A literal's part, which is even exactly if the set holds the literal.
        let standing = |literal: Lit| literal.mapped_to(self.parts[literal.var()]);
        let dual = standing(!Lit::new(tail));
        let heads = if dual.is_odd() { &[] } else { self.graph.heads(tail) };
        heads.iter().copied().filter(move |&head| standing(Lit::new(head)) == dual)
    }
}
