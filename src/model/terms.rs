//! Costs on one variable and on two, gathered into an objective and priced edges.

use super::ledger::Ledger;
use super::objective::Objective;
use super::problem::{PricedEdge, Problem};
use crate::cost::Weight;
use crate::graph::{Digraph, Lit};
use crate::memory::Footprint;
use crate::{Buffer, Error, OutOfMemory, Workspace};

/// The most priced edges of a problem. The flow on literals has four arcs for each.
pub(crate) const PRICED_LIMIT: usize = Digraph::ARC_LIMIT / 4;

/// All of a [`Problem`] but its hard edges.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Terms<'w, W> {
    pub(crate) objective: Objective<'w, W>,
    pub(crate) priced: Buffer<'w, PricedEdge<W>>,
}

impl<'w, W: Weight> Terms<'w, W> {
    /// No cost at all, and room for this many [`charge_pair`](Self::charge_pair)s.
    pub(crate) fn new(
        variables: usize,
        pairs: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let objective = Objective::zero(variables, workspace)?;
        Ok(Self { objective, priced: workspace.with_capacity(pairs)? })
    }

    pub(crate) const fn footprint(variables: usize, pairs: usize) -> Footprint {
        Footprint::of::<W>(variables).and::<PricedEdge<W>>(pairs)
    }

    pub(crate) fn problem<'p>(&'p self, hard: &'p Digraph<'p>) -> Problem<'p, W> {
        Problem { hard, priced: &self.priced, objective: &self.objective }
    }

    /// Adds `cost` to every set that holds `literal`.
    #[inline]
    pub(crate) fn charge(&mut self, literal: Lit, cost: &W) -> Result<(), Error> {
        self.objective.charge(literal.code(), cost)
    }

    /// Adds `both` to every set that holds both `ends`, and `neither` to every set that holds
    /// neither. The costs may have any sign, and the ends may be on one variable. Successive calls
    /// on the same two variables make one edge. The list of edges grows if it must.
    #[inline(always)]
    pub(crate) fn charge_pair(
        &mut self,
        ends @ [a, b]: [Lit; 2],
        both: W,
        neither: W,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        if a.var() == b.var() {
            return if a == b { self.charge_ends(a, &both, &neither) } else { Ok(()) };
        }
        // The usual cases come first: a new edge, and the other half of a rule that two agree.
        let is_plain = both.sign().is_ge() && neither.sign().is_ge();
        match self.priced.last_mut() {
            Some(last) if is_plain && last.ends == [!a, !b] => {
                last.both.try_add(&neither)?;
                last.neither.try_add(&both)
            }
            Some(last) if last.joins(a.var(), b.var()) => {
                self.settle(PricedEdge { ends, both, neither }, workspace)
            }
            _ if is_plain && (both.sign().is_gt() || neither.sign().is_gt()) => {
                Ok(self.priced.try_push(PricedEdge { ends, both, neither }, workspace)?)
            }
            _ => self.settle(PricedEdge { ends, both, neither }, workspace),
        }
    }

    /// Takes any edge on two variables.
    fn settle(&mut self, mut edge: PricedEdge<W>, workspace: &Workspace<'w>) -> Result<(), Error> {
        let [a, b] = edge.ends.map(Lit::var);
        let repeats = self.priced.last().is_some_and(|last| last.joins(a, b));
        if let Some(last) = repeats.then(|| self.priced.pop()).flatten() {
            edge = self.merged(last, edge)?;
        }
        self.lift(&mut edge)?;
        if edge.both.sign().is_gt() || edge.neither.sign().is_gt() {
            self.priced.try_push(edge, workspace)?;
        }
        Ok(())
    }

    #[inline]
    fn charge_ends(&mut self, literal: Lit, held: &W, lacked: &W) -> Result<(), Error> {
        self.charge(literal, held)?;
        self.charge(!literal, lacked)
    }

    /// One edge for two on the same variables.
    fn merged(
        &mut self,
        mut sum: PricedEdge<W>,
        mut more: PricedEdge<W>,
    ) -> Result<PricedEdge<W>, Error> {
        if more.ends[0].var() != sum.ends[0].var() {
            more.ends.swap(0, 1);
        }
        if more.ends[0] != sum.ends[0] {
            more = PricedEdge {
                ends: more.ends.map(|end| !end),
                both: more.neither,
                neither: more.both,
            };
        }
        if more.ends[1] != sum.ends[1] {
            self.flip(&mut more)?;
        }
        sum.both.try_add(&more.both)?;
        sum.neither.try_add(&more.neither)?;
        Ok(sum)
    }

    /// Negates the second end, by `[a ∧ b] = [a] − [a ∧ ¬b]`.
    fn flip(&mut self, edge: &mut PricedEdge<W>) -> Result<(), Error> {
        self.charge_ends(edge.ends[0], &edge.both, &edge.neither)?;
        edge.ends[1] = !edge.ends[1];
        (edge.both, edge.neither) = (edge.both.negated()?, edge.neither.negated()?);
        Ok(())
    }

    /// Leaves no price negative, by `[a ∧ b] = [¬a ∧ ¬b] + [a] − [¬b]`.
    fn lift(&mut self, edge: &mut PricedEdge<W>) -> Result<(), Error> {
        if edge.both.plus(&edge.neither)?.sign().is_lt() {
            self.flip(edge)?;
        }
        let PricedEdge { ends: [a, b], both, neither } = edge;
        let (a, b, low, high) = match () {
            () if both.sign().is_lt() => (*a, *b, both.take(), neither),
            () if neither.sign().is_lt() => (!*a, !*b, neither.take(), both),
            () => return Ok(()),
        };
        high.try_add(&low)?;
        self.charge(a, &low)?;
        self.charge(!b, &low.negated()?)
    }
}

impl<'w, W: Weight> Ledger<'w, W> for Terms<'w, W> {
    fn open(
        variables: usize,
        mut cost: impl FnMut(Lit) -> Result<W, Error>,
        edges: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let cost = |code| cost(Lit::new(code));
        let objective = Objective::from_literal_costs(variables, cost, workspace)?;
        Ok(Self { objective, priced: workspace.with_capacity(edges)? })
    }

    fn blank(variables: usize, edges: usize, workspace: &Workspace<'w>) -> Result<Self, Error> {
        Ok(Self::new(variables, edges, workspace)?)
    }

    #[inline]
    fn add_constant(&mut self, cost: W, _: &Workspace<'w>) -> Result<(), Error> {
        self.objective.constant.try_add(&cost)
    }

    #[inline]
    fn add_cost(&mut self, literal: Lit, cost: W, _: &Workspace<'w>) -> Result<(), Error> {
        self.charge(literal, &cost)
    }

    #[inline(always)]
    fn add_edge(&mut self, edge: PricedEdge<W>, workspace: &Workspace<'w>) -> Result<(), Error> {
        self.charge_pair(edge.ends, edge.both, edge.neither, workspace)
    }
}
