//! What a search can be asked about, and how a poset with costs becomes that.

use core::fmt;

use crate::cost::{Arithmetic, Cost};
use crate::graph::{Digraph, Lit};
use crate::model::{self, Ledger, PRICED_LIMIT, Shape};
use crate::poset::{Names, Paired, PricedEdge, PricedPoset};
use crate::traits::check_cost_count;
use crate::{
    ClosureCostOracle, Element, Error, MirrorPoset, OrientablePoset, Violation, Workspace,
};

/// What a [`Search`](super::Search) is about: a [`CostedPoset`], or the input of a front end. It is
/// sealed. To search a type of your own, make it a [`MirrorPoset`].
#[allow(private_bounds)]
pub trait Problem: Compile<<Self as Problem>::Cost> {
    /// The type of its costs, and of their sum.
    type Cost: Cost;
}

/// Writes a problem out on literals.
pub(crate) trait Compile<C: Cost> {
    /// Whether small sums of wide costs are searched in 64 bits. That is quicker, and links the search
    /// twice. A poset is left as it is: its user can choose a narrow type of cost.
    const NARROWS: bool = true;

    fn compile<'w, L: Ledger<'w, C::Weight>>(
        self,
        workspace: &Workspace<'w>,
    ) -> Result<Compiled<'w, L>, Error>;
}

/// A problem on literals, and the way back to its elements.
pub(crate) struct Compiled<'w, L> {
    pub(crate) names: Names<'w>,
    pub(crate) hard: Digraph<'w>,
    pub(crate) shape: Shape,
    pub(crate) ledger: L,
}

impl<'w, L> Compiled<'w, L> {
    pub(super) fn map<M>(self, change: impl FnOnce(L) -> M) -> Compiled<'w, M> {
        let Self { names, hard, shape, ledger } = self;
        Compiled { names, hard, shape, ledger: change(ledger) }
    }

    /// A problem with an element for each variable, and no hard edge.
    pub(crate) fn unordered(
        variables: usize,
        ledger: L,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let hard = Digraph::from_arcs(2 * variables, core::iter::empty(), workspace)?;
        Ok(Self { names: Names::Variables(variables), hard, shape: Shape::Covers, ledger })
    }
}

/// Is shown each priced edge, with the element that lists it.
type Visitor<'v, C> = dyn FnMut(Element, PricedEdge<C>) -> Result<(), Error> + 'v;

/// Shows a visitor the priced edges that a `T` has. An option that needs a bound on a type is kept as
/// such a function, so that the other options do not need that bound.
type Lister<T, C> = fn(&T, &mut Visitor<'_, C>) -> Result<(), Error>;

type List<C> = [(Element, PricedEdge<C>)];

/// A list, with the function that reads it.
type Listing<'a, C> = (&'a List<C>, Lister<List<C>, C>);

/// A mirror poset with costs, as [`Search::new`](super::Search::new) takes them.
pub struct CostedPoset<'a, P, O: ClosureCostOracle + ?Sized> {
    poset: &'a P,
    costs: &'a O,
    copy: for<'w> fn(&P, &Workspace<'w>) -> Result<Paired<'w>, Error>,
    shape: Shape,
    own_prices: Option<Lister<P, O::Cost>>,
    more_prices: Option<Listing<'a, O::Cost>>,
}

impl<'a, P: MirrorPoset, O: ClosureCostOracle + ?Sized> CostedPoset<'a, P, O> {
    #[inline(always)]
    pub(super) fn new(poset: &'a P, costs: &'a O) -> Self {
        Self {
            poset,
            costs,
            copy: |poset, workspace| Paired::new(poset, workspace),
            shape: Shape::Poset,
            own_prices: None,
            more_prices: None,
        }
    }

    #[inline(always)]
    pub(super) fn use_covers(&mut self)
    where
        P: OrientablePoset,
    {
        self.copy = |poset, workspace| {
            Paired::with_edges(poset, |element| poset.lower_covers(element), workspace)
        };
        self.shape = Shape::Covers;
    }

    #[inline(always)]
    pub(super) fn use_own_prices(&mut self)
    where
        P: PricedPoset<Cost = O::Cost>,
    {
        self.own_prices = Some(|poset, visit| {
            let mut elements = (0..poset.element_count()).map(Element::new);
            elements.try_for_each(|element| {
                poset.priced_edges(element).try_for_each(|edge| visit(element, edge))
            })
        });
    }

    #[inline(always)]
    pub(super) fn use_prices(&mut self, edges: &'a List<O::Cost>)
    where
        O::Cost: Clone,
    {
        self.more_prices = Some((edges, |edges, visit| {
            edges.iter().try_for_each(|(element, edge)| visit(*element, edge.clone()))
        }));
    }

    fn visit_prices(&self, visit: &mut Visitor<'_, O::Cost>) -> Result<(), Error> {
        self.own_prices.map_or(Ok(()), |list| list(self.poset, visit))?;
        self.more_prices.map_or(Ok(()), |(edges, list)| list(edges, visit))
    }
}

impl<P: MirrorPoset, O: ClosureCostOracle + ?Sized> Problem for CostedPoset<'_, P, O> {
    type Cost = O::Cost;
}

impl<P: MirrorPoset, O: ClosureCostOracle + ?Sized> Compile<O::Cost> for CostedPoset<'_, P, O> {
    const NARROWS: bool = false;

    fn compile<'w, L: Ledger<'w, <O::Cost as Cost>::Weight>>(
        self,
        workspace: &Workspace<'w>,
    ) -> Result<Compiled<'w, L>, Error> {
        let (names, hard) = Names::of((self.copy)(self.poset, workspace)?);
        check_cost_count(self.costs, names.element_count())?;
        let mut count = 0;
        self.visit_prices(&mut |_, _| {
            count += 1;
            Error::check_limit("priced edges", count, PRICED_LIMIT)
        })?;

        let weight = |cost: O::Cost| cost.into_weight()?.charged_to(workspace);
        let cost = |literal: Lit| weight(self.costs.cost(names.element(literal)));
        let mut ledger = L::open(names.variable_count(), cost, count, workspace)?;
        self.visit_prices(&mut |element, PricedEdge { other, forward, backward }| {
            count = count.checked_sub(1).ok_or(Violation::Unsteady)?;
            let ends = [names.literal(element)?, !names.literal(other)?];
            let edge =
                model::PricedEdge { ends, both: weight(forward)?, neither: weight(backward)? };
            ledger.add_edge(edge, workspace)
        })?;
        Ok(Compiled { names, hard, shape: self.shape, ledger })
    }
}

// Deriving these would demand them of the poset and the costs.
impl<P, O: ClosureCostOracle + ?Sized> Clone for CostedPoset<'_, P, O> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P, O: ClosureCostOracle + ?Sized> Copy for CostedPoset<'_, P, O> {}

impl<P, O: ClosureCostOracle + ?Sized> fmt::Debug for CostedPoset<'_, P, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CostedPoset").finish_non_exhaustive()
    }
}
