//! Distances, medians, meets, joins and intervals in the median graph.

use crate::poset::{Assumption, Restriction};
use crate::{Error, MirrorPoset, Subset, Violation, Workspace};

/// The distance between `a` and `b` in the median graph: the number of pairs in which they differ.
/// Takes linear time and no memory.
///
/// # Errors
/// If a subset is not complete and closed.
///
/// ```
/// use mirror_poset::{Element, Subset, Workspace, semilattice};
#[doc = crate::poset::example!(subset)]
/// assert_eq!(semilattice::distance(&poset, &subset([0, 3, 5])?, &subset([1, 2, 5])?)?, 2);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn distance(poset: &impl MirrorPoset, a: &Subset<'_>, b: &Subset<'_>) -> Result<usize, Error> {
    check_all(poset, &[a, b])?;
    Ok(a.indices().filter(|&element| !b.has(element)).count())
}

/// The elements that most of an odd number of subsets hold. This is complete and closed too, and no
/// other subset has as small a sum of distances to them. Takes linear time for each subset.
///
/// # Errors
/// [`Error::WrongLength`] if their number is even; if one is not complete and closed; or if memory
/// runs out.
///
/// ```
/// use mirror_poset::{Element, Subset, Workspace, semilattice};
#[doc = crate::poset::example!(subset)]
/// let (a, b, c) = (subset([0, 3, 5])?, subset([1, 2, 5])?, subset([1, 3, 4])?);
/// assert_eq!(semilattice::median(&poset, &[&a, &b, &c], &workspace)?, subset([1, 3, 5])?);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn median<'w>(
    poset: &impl MirrorPoset,
    subsets: &[&Subset<'_>],
    workspace: &Workspace<'w>,
) -> Result<Subset<'w>, Error> {
    Error::check_length(
        "subsets (a median takes an odd number)",
        subsets.len(),
        subsets.len() | 1,
    )?;
    check_all(poset, subsets)?;
    let mut median = Subset::empty(subsets[0].universe(), workspace)?;
    for element in 0..median.universe() as u32 {
        if subsets.iter().filter(|subset| subset.has(element)).count() > subsets.len() / 2 {
            median.insert(element);
        }
    }
    Ok(median)
}

/// The greatest lower bound of `a` and `b` in the semilattice rooted at `base`: it leaves the base
/// where both do. Takes linear time.
///
/// # Errors
/// If a subset is not complete and closed, or memory runs out.
///
/// ```
/// use mirror_poset::{Element, Subset, Workspace, semilattice};
#[doc = crate::poset::example!(subset)]
/// let (base, a, b) = (subset([0, 3, 5])?, subset([1, 2, 5])?, subset([1, 3, 4])?);
/// assert_eq!(semilattice::meet(&poset, &base, &a, &b, &workspace)?, subset([1, 3, 5])?);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn meet<'w>(
    poset: &impl MirrorPoset,
    base: &Subset<'_>,
    a: &Subset<'_>,
    b: &Subset<'_>,
    workspace: &Workspace<'w>,
) -> Result<Subset<'w>, Error> {
    median(poset, &[base, a, b], workspace)
}

/// The least upper bound of `a` and `b` in the semilattice rooted at `base`: it leaves the base
/// where either does. `None` if they have no upper bound, which takes a crossing pair. Takes linear
/// time.
///
/// # Errors
/// If a subset is not complete and closed, or memory runs out.
///
/// ```
/// use mirror_poset::{Element, Subset, Workspace, semilattice};
#[doc = crate::poset::example!(subset)]
/// let (base, a, b) = (subset([1, 3, 5])?, subset([0, 3, 5])?, subset([1, 2, 5])?);
/// assert_eq!(semilattice::join(&poset, &base, &a, &b, &workspace)?, None);
/// assert_eq!(semilattice::join(&poset, &a, &base, &b, &workspace)?, Some(b));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn join<'w>(
    poset: &impl MirrorPoset,
    base: &Subset<'_>,
    a: &Subset<'_>,
    b: &Subset<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Subset<'w>>, Error> {
    check_all(poset, &[base, a, b])?;
    let mut join = base.copy_in(workspace)?;
    for (word, (a, b)) in join.words_mut().iter_mut().zip(a.words().iter().zip(b.words())) {
        *word ^= (*word ^ a) | (*word ^ b);
    }
    Ok(join.check_closed(poset).is_ok().then_some(join))
}

/// The subsets on shortest paths from `a` to `b`, which are those that hold what both hold. They are
/// given as a mirror poset of their own, to be listed, counted or optimised over. Takes linear time
/// and memory.
///
/// # Errors
/// If a subset is not complete and closed, the poset is seen to break a law, or memory runs out.
///
/// ```
/// use mirror_poset::{Element, Subset, Workspace, semilattice};
#[doc = crate::poset::example!(subset)]
/// let between = semilattice::interval(&poset, &subset([0, 3, 5])?, &subset([1, 2, 5])?, &workspace)?;
/// assert!(between.settled().iter().eq([Element::new(5)]));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn interval<'w>(
    poset: &impl MirrorPoset,
    a: &Subset<'_>,
    b: &Subset<'_>,
    workspace: &Workspace<'w>,
) -> Result<Restriction<'w>, Error> {
    check_all(poset, &[a, b])?;
    let shared = a.iter().filter(|&element| b.contains(element)).map(Assumption::In);
    Restriction::new(poset, shared, workspace)?.solved().ok_or(Violation::NoSubset.into())
}

fn check_all(poset: &impl MirrorPoset, subsets: &[&Subset<'_>]) -> Result<(), Error> {
    subsets.iter().try_for_each(|subset| subset.check_complete_closed(poset))
}
