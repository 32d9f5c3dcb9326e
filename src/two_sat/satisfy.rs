//! Satisfiability, with a proof either way.

use core::fmt;

use super::{Assignment, Formula, Literal};
use crate::graph::{Digraph, NONE, StrongComponents};
use crate::memory::{Footprint, into_owned};
use crate::{Buffer, Error, OutOfMemory, Outcome, Subset, Violation, Workspace};

/// An assignment that satisfies the hard clauses, or the proof that none does. Takes linear time
/// and memory.
///
/// # Errors
/// If memory runs out.
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::two_sat::{self, FormulaBuilder, Variable};
///
/// let workspace = Workspace::heap();
/// let [x, y] = [0, 1].map(|index| Variable::new(index).positive());
/// let mut builder = FormulaBuilder::new(&workspace);
/// builder.hard(&[x])?.hard(&[!x, y])?.hard(&[!x, !y])?;
/// let formula = builder.build()?;
///
/// let proof = two_sat::satisfy(&formula, &workspace)?.unsolvable().unwrap();
/// assert_eq!(proof.cycle(), [x, y, !x]);
/// assert!(proof.to_string().ends_with("1 → 2 → -1 → 1"));
/// assert!(proof.refutes(&formula, &workspace)?);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn satisfy<'w>(
    formula: &Formula<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Assignment<'w>, Contradiction<'w>>, Error> {
    if formula.has_empty_hard_clause() {
        return Ok(Outcome::Unsolvable(Contradiction { cycle: Buffer::new() }));
    }
    let graph = formula.graph(workspace)?;
    let components = StrongComponents::new(&graph, workspace)?;
    Ok(match components.contradiction() {
        Some(literal) => Outcome::Unsolvable(Contradiction::through(literal, &graph, workspace)?),
        None => Outcome::Solved(Assignment { literals: components.lower_literals(workspace)? }),
    })
}

pub(super) const fn satisfy_footprint(variables: usize, hard: usize) -> Footprint {
    let literals = 2 * variables;
    // The cycle is two paths, and the scratch of each search can become a gap below it.
    let search = Footprint::of::<u32>(literals).and::<u32>(literals);
    let proof = search.then(search).then(Footprint::growing::<Literal>(2 * literals));
    Digraph::footprint(literals, 2 * hard)
        .then(StrongComponents::footprint(literals))
        .then(proof.or(Subset::footprint(literals)))
}

/// The proof for a formula that another routine has found to have no model.
pub(super) fn refute<'w, T>(
    formula: &Formula<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<T, Contradiction<'w>>, Error> {
    let proof = satisfy(formula, workspace)?.unsolvable().ok_or(Violation::NoSubset)?;
    Ok(Outcome::Unsolvable(proof))
}

/// Why no assignment satisfies a formula's hard clauses: a cycle of implications that leads from a
/// literal to its negation and back. See [`satisfy`] for an example.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Contradiction<'w> {
    cycle: Buffer<'w, Literal>,
}

impl<'w> Contradiction<'w> {
    /// Literals of which each implies the next, and the last the first, by one hard clause. The
    /// negation of the first is among them. It is empty if a hard clause is.
    pub fn cycle(&self) -> &[Literal] {
        &self.cycle
    }

    /// Whether this proves that `formula` has no model. It looks each step up among the clauses,
    /// in linear time and memory.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn refutes(&self, formula: &Formula<'_>, workspace: &Workspace<'_>) -> Result<bool, Error> {
        let (Some(&first), false) = (self.cycle.first(), formula.has_empty_hard_clause()) else {
            return Ok(formula.has_empty_hard_clause());
        };
        let graph = formula.graph(workspace)?;
        let mut steps = self.cycle.iter().zip(self.cycle.iter().cycle().skip(1));
        Ok(self.cycle.contains(&!first)
            && steps.all(|(from, to)| {
                from.index() < graph.node_count() && graph.heads(from.0).contains(&to.0)
            }))
    }

    /// A shortest cycle through `literal` and its negation, which share a strong component.
    fn through(
        literal: u32,
        graph: &Digraph<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let mut cycle = Buffer::new();
        for start in [literal, literal ^ 1] {
            append_path(graph, start, start ^ 1, &mut cycle, workspace)?;
        }
        Ok(Self { cycle })
    }
}

into_owned!(Contradiction<'static> { cycle });

impl fmt::Display for Contradiction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(first) = self.cycle.first() else { return f.write_str("a hard clause is empty") };
        f.write_str("the hard clauses have no model, since they imply ")?;
        self.cycle.iter().try_for_each(|literal| write!(f, "{literal} → "))?;
        write!(f, "{first}")
    }
}

impl core::error::Error for Contradiction<'_> {}

/// Appends a shortest path from `start` to `end`, which it reaches, but for `end` itself.
pub(super) fn append_path<'w>(
    graph: &Digraph<'_>,
    start: u32,
    mut end: u32,
    path: &mut Buffer<'w, Literal>,
    workspace: &Workspace<'w>,
) -> Result<(), OutOfMemory> {
    let (reached_from, first) = (breadth_first(graph, start, workspace)?, path.len());
    while end != start {
        end = reached_from[end as usize];
        path.try_push(Literal(end), workspace)?;
    }
    path[first..].reverse();
    Ok(())
}

/// For each literal that `start` reaches, the one before it on a shortest path.
fn breadth_first<'w>(
    graph: &Digraph<'_>,
    start: u32,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, u32>, OutOfMemory> {
    let mut reached_from = workspace.filled(graph.node_count(), NONE)?;
    let mut queue = workspace.with_capacity(graph.node_count())?;
    reached_from[start as usize] = start;
    queue.push(start);
    let mut next = 0;
    while let Some(&tail) = queue.get(next) {
        for &head in graph.heads(tail) {
            if reached_from[head as usize] == NONE {
                reached_from[head as usize] = tail;
                queue.push(head);
            }
        }
        next += 1;
    }
    Ok(reached_from)
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;
    use crate::two_sat::{FormulaBuilder, Variable};

    #[test]
    fn the_longest_proof_fits_the_footprint() {
        // A chain from a literal to its negation, and a second one back.
        let (x, variables) = (|i: usize| Variable::new(i).positive(), 201);
        let there = (0..100).map(x).chain([!x(0)]);
        let chain: std::vec::Vec<_> = there.chain((100..variables).map(x)).chain([x(0)]).collect();
        let clauses = chain.len() - 1;
        let build = |workspace: &Workspace<'static>| {
            let mut builder = FormulaBuilder::new(workspace);
            builder.reserve(clauses, 9)?;
            chain.windows(2).try_for_each(|it| builder.hard(&[!it[0], it[1]]).map(drop))?;
            builder.build()
        };
        FormulaBuilder::footprint(clauses, 9).assert_exact(build);
        let formula = build(&Workspace::heap()).unwrap();
        satisfy_footprint(variables, clauses)
            .assert_enough(2.0, |w| satisfy(&formula, w).map(|it| it.unsolvable().unwrap()));
    }
}
