//! Terms in 64 bits for as long as their sums leave the search room there.
//!
//! Costs of 64 bits are summed in 128, which takes twice the memory and more time. Few problems need
//! that, so the terms start narrow, and are copied to the wide type if their total grows too large.

use super::ledger::Ledger;
use super::objective::Objective;
use super::problem::PricedEdge;
use super::terms::Terms;
use crate::cost::{Arithmetic, Weight};
use crate::graph::Lit;
use crate::memory::Footprint;
use crate::{Error, Workspace};

/// While the sizes of all costs add up to less than this, the search has ample room in 64 bits.
const NARROW_TOTAL: u64 = 1 << 56;

/// [`Terms`] in the narrower of two weights, if that will do.
pub(crate) enum Narrowing<'w, W: Weight> {
    /// With the sum of the sizes of all that was added.
    Narrow(Terms<'w, W::Narrow>, u64),
    Wide(Terms<'w, W>),
}

impl<'w, W: Weight> Narrowing<'w, W> {
    /// Whether `W` has a narrower type. If not, the terms are always `Wide`.
    pub(crate) const APPLIES: bool = size_of::<W::Narrow>() < size_of::<W>();

    pub(crate) const fn footprint(variables: usize, edges: usize) -> Footprint {
        Self::narrow_footprint(variables, edges).then(Terms::<W>::footprint(variables, edges))
    }

    /// Of the narrow terms alone.
    pub(crate) const fn narrow_footprint(variables: usize, edges: usize) -> Footprint {
        if Self::APPLIES {
            Terms::<W::Narrow>::footprint(variables, edges)
        } else {
            Footprint::NONE
        }
    }

    /// The terms, if they are in the wide type.
    pub(crate) fn as_wide(&self) -> Result<&Terms<'w, W>, Error> {
        match self {
            Self::Wide(terms) => Ok(terms),
            Self::Narrow(..) => Err(Error::Overflow),
        }
    }

    /// The terms in the wide type, from now on.
    #[inline]
    fn wide(&mut self, workspace: &Workspace<'w>) -> Result<&mut Terms<'w, W>, Error> {
        if let (true, Self::Narrow(terms, _)) = (Self::APPLIES, &*self) {
            *self = Self::Wide(widened(terms, workspace)?);
        }
        match self {
            Self::Wide(terms) => Ok(terms),
            Self::Narrow(..) => Err(Error::Overflow),
        }
    }
}

impl<'w, W: Weight> Ledger<'w, W> for Narrowing<'w, W> {
    fn open(
        variables: usize,
        mut cost: impl FnMut(Lit) -> Result<W, Error>,
        edges: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        if !Self::APPLIES {
            return Terms::open(variables, cost, edges, workspace).map(Self::Wide);
        }
        let mut terms = Self::blank(variables, edges, workspace)?;
        for literal in (0..2 * variables as u32).map(Lit::new) {
            terms.add_cost(literal, cost(literal)?, workspace)?;
        }
        Ok(terms)
    }

    fn blank(variables: usize, edges: usize, workspace: &Workspace<'w>) -> Result<Self, Error> {
        Ok(match Self::APPLIES {
            true => Self::Narrow(Terms::new(variables, edges, workspace)?, 0),
            false => Self::Wide(Terms::new(variables, edges, workspace)?),
        })
    }

    #[inline]
    fn add_constant(&mut self, cost: W, workspace: &Workspace<'w>) -> Result<(), Error> {
        if let (true, Self::Narrow(terms, total)) = (Self::APPLIES, &mut *self) {
            if let Some(cost) = narrowed(&cost, total) {
                return terms.add_constant(cost, workspace);
            }
        }
        self.wide(workspace)?.add_constant(cost, workspace)
    }

    #[inline]
    fn add_cost(&mut self, literal: Lit, cost: W, workspace: &Workspace<'w>) -> Result<(), Error> {
        if let (true, Self::Narrow(terms, total)) = (Self::APPLIES, &mut *self) {
            if let Some(cost) = narrowed(&cost, total) {
                return terms.charge(literal, &cost);
            }
        }
        self.wide(workspace)?.charge(literal, &cost)
    }

    #[inline(always)]
    fn add_edge(&mut self, edge: PricedEdge<W>, workspace: &Workspace<'w>) -> Result<(), Error> {
        if let (true, Self::Narrow(terms, total)) = (Self::APPLIES, &mut *self) {
            let prices = (narrowed(&edge.both, total), narrowed(&edge.neither, total));
            if let (Some(both), Some(neither)) = prices {
                return terms.charge_pair(edge.ends, both, neither, workspace);
            }
        }
        self.wide(workspace)?.add_edge(edge, workspace)
    }
}

/// Adds the size of `cost` to `total`, and gives it in the narrow type if there is still room.
#[inline(always)]
fn narrowed<W: Weight>(cost: &W, total: &mut u64) -> Option<W::Narrow> {
    let cost = i64::try_from(cost.to_integer()?).ok()?;
    *total = total.saturating_add(cost.unsigned_abs());
    W::Narrow::from_integer(cost.into()).filter(|_| *total < NARROW_TOTAL)
}

#[cold]
fn widened<'w, W: Weight>(
    narrow: &Terms<'_, W::Narrow>,
    workspace: &Workspace<'w>,
) -> Result<Terms<'w, W>, Error> {
    let Objective { gains, constant } = &narrow.objective;
    let gains = workspace.try_buffer(gains.len(), |at| gains[at].converted())?;
    let mut priced = workspace.with_capacity(narrow.priced.capacity())?;
    for PricedEdge { ends, both, neither } in narrow.priced.iter() {
        priced.push(PricedEdge {
            ends: *ends,
            both: both.converted()?,
            neither: neither.converted()?,
        });
    }
    Ok(Terms { objective: Objective { gains, constant: constant.converted()? }, priced })
}
