//! Quadratic unconstrained binary optimisation: the least sum of `w·x_u·x_v` for `x` in {0, 1}.
//!
//! Variables are `0..variable_count`, and appear as [`Element`](crate::Element)s in answers. A term
//! is `(u, v, w)`, and one with `u == v` is linear. Terms on the same variables add up. The problem
//! is NP-hard and goes to the [search](crate::search). A submodular function, one with no positive product, takes
//! one minimum cut, and so does any that becomes one when some variables are negated.
//!
//! ```
//! use mirror_poset::qubo;
//!
//! // −3a − 2b − 2c + 4ab + 4ac − bc
//! let terms = [(0, 0, -3), (1, 1, -2), (2, 2, -2), (0, 1, 4), (0, 2, 4), (1, 2, -1)];
//! let best = qubo::minimize(3, terms)?;
//! assert_eq!(*best.cost(), -5);
//! assert!(best.subset().iter().map(|variable| variable.index()).eq([1, 2]));
//! # Ok::<(), mirror_poset::Error>(())
//! ```

use crate::cost::{Arithmetic, Cost};
#[allow(deprecated)]
pub use crate::deprecated::qubo::*;
use crate::graph::Lit;
use crate::model::{EdgeList, Ledger, PricedEdge};
use crate::search::{Compile, Compiled, Problem, Search};
use crate::{Error, Workspace};

/// The variables that are 1 at a least point. See the [module](self) for an example, and [`search()`]
/// for a time limit and other options.
///
/// # Errors
/// If a term names a variable out of range, a sum overflows, or memory runs out.
#[cfg(feature = "alloc")]
pub fn minimize<C: Cost>(
    variable_count: usize,
    terms: impl IntoIterator<Item = (usize, usize, C)>,
) -> Result<crate::Solution<'static, C>, Error> {
    search(variable_count, terms).run_plain(&mut crate::Control::new(), &Workspace::heap())
}

/// A search whose solutions are the variables that are 1. An element's cost is its linear term.
/// For lent bytes, see [`Size`](crate::search::Size).
///
/// ```
/// use mirror_poset::{Element, poset::Assumption::Out, qubo};
///
/// let terms = [(0, 0, -3), (1, 1, -2), (0, 1, 4)];
/// let best = qubo::search(2, terms).assuming(&[Out(Element::new(0))]).run()?.into_result()?;
/// assert_eq!(*best.cost(), -2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline(always)]
pub fn search<'a, C: Cost>(
    variable_count: usize,
    terms: impl IntoIterator<Item = (usize, usize, C)>,
) -> Search<'a, impl Problem<Cost = C>> {
    Search::of(Function(EdgeList { noun: "variable", vertex_count: variable_count, edges: terms }))
}

struct Function<I>(EdgeList<I>);

impl<C: Cost, I: IntoIterator<Item = (usize, usize, C)>> Problem for Function<I> {
    type Cost = C;
}

impl<C: Cost, I: IntoIterator<Item = (usize, usize, C)>> Compile<C> for Function<I> {
    fn compile<'w, L: Ledger<'w, C::Weight>>(
        self,
        workspace: &Workspace<'w>,
    ) -> Result<Compiled<'w, L>, Error> {
        let charge = |ledger: &mut L, ends @ [u, v]: [Lit; 2], both| match u == v {
            true => ledger.add_cost(u, both, workspace),
            false => {
                ledger.add_edge(PricedEdge { ends, both, neither: C::Weight::zero() }, workspace)
            }
        };
        let variables = self.0.vertex_count;
        Compiled::unordered(variables, self.0.read(charge, workspace)?, workspace)
    }
}
