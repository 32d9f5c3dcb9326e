//! The solutions of a search in order of cost.

use super::Compiled;
use crate::cost::{Arithmetic, Cost};
use crate::engine::Ranking;
use crate::graph::Partial;
use crate::model::{Found, Optimizer, Shape, Terms};
use crate::poset::{Contraction, Names};
use crate::{Control, Error, Solution, Subset, Violation, Workspace};

/// Lists solutions in order of cost. Made by [`Search::ranked_in`](super::Search::ranked_in).
///
/// ```
/// use mirror_poset::{Control, Element, Workspace, search::Search};
#[doc = crate::poset::example!()]
/// let mut ranked = Search::new(&poset, &[-2, 0, 1, 0, -9, 0]).ranked_in(&workspace)?;
/// let mut costs = Vec::new();
/// while let Some(next) = ranked.advance(&mut Control::new(), &workspace)? {
///     costs.push(*next.cost());
/// }
/// assert_eq!(costs, [-9, -2, 0, 1]);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Ranked<'w, C: Cost> {
    /// `None` if the assumptions clash.
    ranking: Option<Ranking<'w, C::Weight>>,
    names: Names<'w>,
    /// From the problem's literals to the ranking's, if the problem is not a mirror poset.
    contraction: Option<Contraction<'w>>,
    /// Until the first solution is found.
    start: Option<Subset<'w>>,
    /// The cost of the first solution.
    least: Option<C::Weight>,
    latest: Option<Solution<'w, C>>,
    #[cfg(feature = "alloc")]
    iterator_failed: bool,
}

impl<'w, C: Cost> Ranked<'w, C> {
    /// `fixed` is `None` if the assumptions clash.
    pub(super) fn new(
        compiled: Compiled<'w, Terms<'w, C::Weight>>,
        fixed: Option<Partial<'w>>,
        start: Option<Subset<'w>>,
        optimizer: Optimizer<C::Weight>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let Compiled { names, hard, shape, ledger: terms } = compiled;
        let mut ranked = Self {
            ranking: None,
            names,
            contraction: None,
            start,
            least: None,
            latest: None,
            #[cfg(feature = "alloc")]
            iterator_failed: false,
        };
        let Some(fixed) = fixed else { return Ok(ranked) };
        if shape != Shape::Any {
            ranked.ranking = Some(Ranking::new(hard, terms, fixed, optimizer, shape, workspace)?);
            return Ok(ranked);
        }

        let contraction = Contraction::new(hard, &mut Control::new(), workspace)?;
        let mut contraction = contraction.ok_or(Violation::NoSubset)?;
        let terms = contraction.terms(&terms, workspace)?;
        let hard = contraction.poset.take_graph(workspace)?;
        let mut images = Partial::new(hard.node_count() / 2, workspace)?;
        for image in contraction.images(fixed.held()) {
            images.assume(&hard, image).map_err(|_| Violation::NoSubset)?;
        }
        if let Some(start) = &mut ranked.start {
            let mut merged = Subset::empty(hard.node_count(), workspace)?;
            contraction.images(start).for_each(|image| merged.choose(image));
            *start = merged;
        }
        ranked.ranking =
            Some(Ranking::new(hard, terms, images, optimizer, Shape::Poset, workspace)?);
        ranked.contraction = Some(contraction);
        Ok(ranked)
    }

    /// The cheapest solution not yet listed, or `None` after the last. Its lower bound is the cost of
    /// the first, so it counts as proven if it ties with that.
    ///
    /// Takes one search, and prices each neighbour of the solution before: with no priced edge most
    /// at once, and at worst each by a search of its component. It keeps a cost and 16 bytes for each.
    ///
    /// # Errors
    /// [`Error::Stopped`], or as [`Search::run_in`](super::Search::run_in). Nothing is lost: the call
    /// may be made again.
    pub fn advance(
        &mut self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Option<&Solution<'w, C>>, Error> {
        let Some(solution) = self.find_next(control, workspace, workspace)? else {
            return Ok(None);
        };
        Ok(Some(self.latest.insert(solution)))
    }

    /// Makes room for all that listing `results` solutions can queue. Without it the queue doubles as
    /// needed, which leaves gaps in lent bytes.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn reserve(&mut self, results: usize, workspace: &Workspace<'w>) -> Result<(), Error> {
        self.ranking.as_mut().map_or(Ok(()), |ranking| ranking.reserve(results, workspace))
    }

    /// The next solution, made in `home`.
    fn find_next<'v>(
        &mut self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
        home: &Workspace<'v>,
    ) -> Result<Option<Solution<'v, C>>, Error> {
        let Self { ranking: Some(ranking), names, contraction, start, least, .. } = self else {
            return Ok(None);
        };
        let read = |found: &Found<'_, C::Weight>| {
            let subset = match contraction {
                Some(merged) => names.rename_set(merged.expand(&found.chosen, home)?, home)?,
                None => names.elements(&found.chosen, home)?,
            };
            let least = match least {
                Some(least) => least,
                None => least.insert(found.cost.try_clone()?),
            };
            Solution::new(subset, found.cost.try_clone()?, least.try_clone()?)
        };
        let next = ranking.next(start.as_ref(), read, control, workspace)?;
        *start = None;
        Ok(next)
    }
}

/// Gives each solution on the heap, where the searches then run too, to their end. An error is
/// the last item. For a limit on time or memory, use [`advance`](Ranked::advance).
#[cfg(feature = "alloc")]
impl<C: Cost> Iterator for Ranked<'_, C> {
    type Item = Result<Solution<'static, C>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.iterator_failed {
            return None;
        }
        let heap = &Workspace::heap();
        let next = self.find_next(&mut Control::new(), heap, heap).transpose()?;
        self.iterator_failed = next.is_err();
        Some(next)
    }
}
