//! What is left of a problem once some literals are fixed, and the way back from it.

use super::objective::{Found, Objective};
use super::optimizer::{Optimizer, Request};
use super::problem::{PricedEdge, Size};
use super::terms::Terms;
use crate::cost::Weight;
use crate::graph::{Digraph, Key, Lit, Partial, Var};
use crate::memory::{Footprint, allocate};
use crate::{Buffer, Control, Error, OutOfMemory, Subset, Violation, Workspace};

/// A free part's numbering of its variables, from 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Free {}

/// Scratch for a [`FreePart`], with an entry for every variable of the whole. Keeping it lets a
/// small part take time in proportion to its own size.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Places<'w> {
    of: Buffer<'w, u32>,
}

allocate! {
    impl['w] Places<'w> => (variables: usize) {
        of: filled(variables, 0),
    }
}

/// Some free variables of a problem, as a problem of their own.
pub(crate) struct FreePart<'a> {
    fixed: &'a Partial<'a>,
    /// The whole's variable for each of the part's, and the inverse.
    variables: Buffer<'a, u32>,
    places: &'a [u32],
    pub(crate) hard: Digraph<'a>,
}

impl<'a> FreePart<'a> {
    /// The ones among `variables` that `fixed` leaves free. No edge joins them to another that is.
    pub(crate) fn new(
        hard: &Digraph<'_>,
        fixed: &'a Partial<'a>,
        variables: impl Iterator<Item = Var> + Clone,
        places: &'a mut Places<'_>,
        workspace: &Workspace<'a>,
    ) -> Result<Self, Error> {
        let (variables, hard) =
            fixed.free_part(hard, variables.map(Var::code), &mut places.of, workspace)?;
        Ok(Self { fixed, variables, places: &places.of, hard })
    }

    /// Of a part, its terms and the set that calibrates them.
    pub(crate) const fn footprint<W: Weight>(size: Size) -> Footprint {
        Footprint::of::<u32>(size.variables)
            .then(Digraph::footprint(2 * size.variables, 2 * size.conflicts))
            .then(Terms::<W>::footprint(size.variables, size.priced))
            .then(Subset::footprint(2 * size.variables))
    }

    /// How many variables it has.
    pub(crate) fn len(&self) -> usize {
        self.variables.len()
    }

    /// The whole's literal for one of the part's.
    #[inline]
    pub(crate) fn outer(&self, literal: Lit<Free>) -> Lit {
        literal.mapped_to(Var::new(self.variables[literal.var().index()]).even())
    }

    /// The whole's literals for a set of the part's.
    pub(crate) fn lift(&self, chosen: &Subset<'_>) -> impl Iterator<Item = Lit> {
        chosen.indices().map(|code| self.outer(Lit::new(code)))
    }

    /// The part's literal for one of the whole's that is free. As a problem of its own, the part's
    /// numbering is the given one.
    #[inline]
    fn inner(&self, literal: Lit) -> Option<Lit> {
        let image = Var::new(self.places[literal.var().index()]).even();
        self.fixed.is_free(literal.var().code()).then(|| literal.mapped_to(image))
    }

    /// The part's costs, but for a constant. `gain` is that of a variable of the whole, and `edges`
    /// has each priced edge that ends in the part once.
    pub(crate) fn terms<'w, 'e, W: Weight>(
        &self,
        gain: impl Fn(Var) -> Result<W, Error>,
        edges: impl Iterator<Item = &'e PricedEdge<W>> + Clone,
        workspace: &Workspace<'w>,
    ) -> Result<Terms<'w, W>, Error> {
        let gains = workspace.try_buffer(self.len(), |at| gain(Var::new(self.variables[at])))?;
        let objective = Objective { gains, constant: W::zero() };
        let mut terms =
            Terms { objective, priced: workspace.with_capacity(edges.clone().count())? };
        for edge in edges {
            self.restrict(edge, &mut terms, workspace)?;
        }
        Ok(terms)
    }

    /// Adds `edge` to the part's terms: as an edge if both ends are free, and as a cost if one is.
    fn restrict<'w, W: Weight>(
        &self,
        edge: &PricedEdge<W>,
        terms: &mut Terms<'w, W>,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        let (free, other) = match edge.ends.map(|end| self.inner(end)) {
            [Some(first), Some(second)] => {
                let (both, neither) = (edge.both.try_clone()?, edge.neither.try_clone()?);
                return terms.charge_pair([first, second], both, neither, workspace);
            }
            [Some(free), None] => (free, edge.ends[1]),
            [None, Some(free)] => (free, edge.ends[0]),
            [None, None] => return Ok(()),
        };
        match self.fixed.held().holds(other) {
            true => terms.charge(free, &edge.both),
            false => terms.charge(!free, &edge.neither),
        }
    }

    /// Sets the constant of `terms`, so that the part's costs are the whole's. `known` is a complete
    /// set of the whole's literals that holds what is fixed, and costs `total`. Gives its free part.
    pub(crate) fn calibrate<'w, W: Weight>(
        &self,
        terms: &mut Terms<'_, W>,
        known: &Subset<'_>,
        total: &W,
        workspace: &Workspace<'w>,
    ) -> Result<Subset<'w>, Error> {
        let known = self.free_literals(known, workspace)?;
        let of_part = terms.problem(&self.hard).cost(&known)?;
        terms.objective.constant.try_add(&total.minus(&of_part)?)?;
        Ok(known)
    }

    /// The part's cheapest solution under `terms`. What is fixed is closed, so a part has a solution
    /// unless the whole breaks a law.
    pub(crate) fn optimize<'w, W: Weight>(
        &self,
        terms: &Terms<'_, W>,
        optimize: Optimizer<W>,
        request: Request<'_>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Found<'w, W>, Error> {
        match optimize(&terms.problem(&self.hard), request, control, workspace) {
            Ok(Some(found)) => Ok(found),
            // The violation would name the part's literals, which the caller does not know.
            Ok(None) | Err(Error::Violation(_)) => Err(Violation::NoSubset.into()),
            Err(error) => Err(error),
        }
    }

    fn free_literals<'w>(
        &self,
        whole: &Subset<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Subset<'w>, OutOfMemory> {
        let mut literals = Subset::empty(2 * self.len(), workspace)?;
        for even in Var::<Free>::all(self.len()).map(Var::even) {
            literals.insert(even.flipped_if(!whole.holds(self.outer(even))).code());
        }
        Ok(literals)
    }
}
