//! Quadratic unconstrained binary optimisation: the least sum of `w·x_u·x_v` for `x` in {0, 1}.
//!
//! Variables are `0..variable_count`, and appear as [`Element`](crate::Element)s in answers. A term
//! is `(u, v, w)`, and one with `u == v` is linear. Terms on the same variables add up. The problem
//! is NP-hard and goes to the [`search`]. A submodular function, one with no positive product, takes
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
use crate::model::{Terms, terms_of_edges};
use crate::{Buffer, Control, Error, Solution, Workspace, search};

/// The variables that are 1 at a least point. See [`minimize_in`], and the [module](self) for an
/// example.
///
/// # Errors
/// As [`minimize_in`].
#[cfg(feature = "alloc")]
pub fn minimize<C: Cost>(
    variable_count: usize,
    terms: impl IntoIterator<Item = (usize, usize, C)>,
) -> Result<Solution<'static, C>, Error> {
    minimize_in(variable_count, terms, &mut Control::new(), &Workspace::heap())
}

/// The variables that are 1 at a least point; if `control` stops the search, at the best so far,
/// with a lower bound. Time and memory are those of the [`search`].
///
/// # Errors
/// If a term names a variable out of range, a sum overflows, or memory runs out.
pub fn minimize_in<'w, C: Cost>(
    variable_count: usize,
    terms: impl IntoIterator<Item = (usize, usize, C)>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, C>, Error> {
    let terms = compile(variable_count, terms, workspace)?;
    let found = search::optimize_free(&terms, control, workspace)?;
    Solution::new(found.chosen, found.cost, found.lower_bound)
}

/// The values that roof duality (QPBO) fixes, by one flow and no search: `None` for a variable that
/// it leaves open. Some least point has all these values at once.
///
/// # Errors
/// As [`minimize_in`]; [`Error::Stopped`] if `control` stops the flow.
///
/// ```
/// use mirror_poset::{Control, Workspace, qubo};
///
/// // Each of three variables gains alone and loses beside another. A fourth only costs.
/// let terms = (0..3).flat_map(|v| [(v, v, -1), (v, (v + 1) % 3, 2)]).chain([(3, 3, 5)]);
/// let values = qubo::persistent_part(4, terms, &mut Control::new(), &Workspace::heap())?;
/// assert_eq!(values[..], [None, None, None, Some(false)]);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn persistent_part<'w, C: Cost>(
    variable_count: usize,
    terms: impl IntoIterator<Item = (usize, usize, C)>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, Option<bool>>, Error> {
    search::persistent_free(&compile(variable_count, terms, workspace)?, control, workspace)
}

/// Lent bytes that are enough for [`minimize_in`] and [`persistent_part`] on any function of this
/// size, with weights of type `C`, if the iterator of terms knows its length. It is `usize::MAX`
/// for sizes past any memory.
///
/// ```
/// const BYTES: usize = mirror_poset::qubo::workspace_bytes::<i32>(20, 60);
/// assert!(BYTES < 64 * 1024);
/// ```
pub const fn workspace_bytes<C: Cost>(variables: usize, terms: usize) -> usize {
    search::free_workspace_bytes::<C::Weight>(variables, terms)
}

fn compile<'w, C: Cost>(
    variable_count: usize,
    terms: impl IntoIterator<Item = (usize, usize, C)>,
    workspace: &Workspace<'w>,
) -> Result<Terms<'w, C::Weight>, Error> {
    let charge = |terms: &mut Terms<'w, C::Weight>, ends, weight| {
        terms.charge_pair(ends, weight, C::Weight::zero(), workspace)
    };
    terms_of_edges(("variable", variable_count), terms, charge, workspace)
}
