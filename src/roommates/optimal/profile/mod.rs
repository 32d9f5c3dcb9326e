//! The best profile: costs with a level for each rank, in memory linear in the lists.
//!
//! Levels that fit one integer together are a *block*, and most instances have only one in each
//! component of their rotations. One search then does it all. Where there are more:
//!
//! - With no crossing, a block is one maximum closure. Its flow tells which rotations all best sets
//!   hold and which they hold together, and what is left is a smaller poset for the next block.
//! - With crossings, the best sets of a block form no poset. A few searches find the rotations
//!   on which they all agree, which mostly leaves one block. If not, the search branches on the
//!   crossing pairs of a minimum orientation, and drops each branch that is worse at its first block.

mod stage;
mod terms;

use core::cmp::Ordering;

use self::stage::{Context, Scope, Stage};
pub(crate) use self::terms::Term;
use self::terms::{first_difference, split_block};
use crate::cost::Arithmetic;
use crate::crossing;
use crate::graph::{Partial, Var};
use crate::model::Optimizer;
use crate::poset::{HasseDiagram, StoredPoset};
use crate::roommates::optimal::optimizer::cheapest;
use crate::sort::sort_by_key;
use crate::{Buffer, Control, Error, Subset, Violation, Workspace};

/// A block has this many bits, which leaves room in an `i128` for the sums of a search.
pub(super) const BLOCK_BITS: u32 = 96;

/// Ties between a block's best sets are broken in this many further bits.
const TIE_BITS: u32 = 14;

/// The cheapest complete closed subset under `terms`, and whether that is proven. Gives
/// [`Error::Stopped`] if `control` stops it before it has one.
pub(super) fn best<'w>(
    poset: &StoredPoset<'_>,
    terms: Buffer<'_, Term>,
    bits: u32,
    optimizer: Optimizer<i128>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<(Subset<'w>, bool), Error> {
    control.muted(|control| {
        let (context, pairs) =
            (&mut Context { bits, optimizer, control, workspace }, poset.pair_count());
        let mut chosen = Subset::empty(2 * pairs, workspace)?;
        let whole = {
            let (terms, places) = (terms, &mut workspace.filled(pairs, 0)?[..]);
            let mut scope =
                Scope { graph: poset.graph(), pairs: 0..pairs as u32, terms: &terms, places };
            Stage::new(&mut scope, &Partial::new(pairs, workspace)?, core::iter::empty(), context)?
        };
        let stage = whole.settled(&mut chosen, context)?;
        let (mut best, mut proven) = stage.best_at_first_blocks(context)?;
        if proven && first_open_level(&stage, bits).is_some() {
            proven = match improve_later_blocks(&stage, &mut best, context) {
                Err(Error::Stopped) => false,
                result => result.map(|()| true)?,
            };
        }
        stage.write(&best, &mut chosen);
        Ok((chosen, proven))
    })
}

/// The first level that is past the first block of some component.
fn first_open_level(stage: &Stage<'_>, bits: u32) -> Option<u32> {
    stage.components().filter_map(|terms| Some(split_block(terms, bits).1.first()?.level)).min()
}

/// Makes `best` the best at every level, one component after another.
fn improve_later_blocks<'w>(
    stage: &Stage<'_>,
    best: &mut Subset<'_>,
    context: &mut Context<'_, '_, 'w>,
) -> Result<(), Error> {
    let (count, workspace, bits) = (stage.poset.pair_count(), context.workspace, context.bits);
    let component = |pair: &u32| stage.sides.component(Var::new(*pair)).code();
    let mut order = workspace.buffer(count, |pair| pair as u32)?;
    sort_by_key(&mut order, |pair| (component(pair), *pair));
    let mut places = workspace.filled(count, 0)?;
    let mut tree =
        Tree { partial: Partial::new(count, workspace)?, trial: best.copy_in(workspace)?, best };
    for terms in stage.components().filter(|terms| !split_block(terms, bits).1.is_empty()) {
        let from = &order[order.partition_point(|pair| component(pair) < terms[0].component)..];
        let pairs = from.iter().copied().take_while(|pair| component(pair) == terms[0].component);
        tree.search(
            &mut Scope { graph: stage.poset.graph(), pairs, terms, places: &mut places },
            context,
        )?;
    }
    Ok(())
}

struct Tree<'a, 'b, 'w> {
    partial: Partial<'w>,
    /// The set that the last node gave.
    trial: Subset<'w>,
    best: &'a mut Subset<'b>,
}

impl<'w> Tree<'_, '_, 'w> {
    /// Branches within one component. A node with no free crossing pair has no open level.
    fn search(
        &mut self,
        scope: &mut Scope<'_, impl Iterator<Item = u32> + Clone>,
        context: &mut Context<'_, '_, 'w>,
    ) -> Result<(), Error> {
        self.fix_what_all_best_share(scope, context)?;
        if !self.visit(scope, context)? {
            self.partial.undo_to(0);
            return Ok(());
        }
        let crossings = self.crossing_pairs(scope, context)?;
        let (mut pending, mut is_open) = (context.workspace.with_capacity(crossings.len())?, true);
        loop {
            let free =
                crossings.iter().find(|pairs| pairs.iter().all(|&pair| self.partial.is_free(pair)));
            let literal = match free.filter(|_| is_open) {
                Some(&[pair, _]) => {
                    let literal = self.best.literal_of(pair);
                    pending.push((literal ^ 1, self.partial.trail().len()));
                    literal
                }
                None => {
                    let Some((literal, trail)) = pending.pop() else { break };
                    self.partial.undo_to(trail);
                    literal
                }
            };
            self.partial.assume(scope.graph, literal).map_err(|_| Violation::NoSubset)?;
            is_open = self.visit(scope, context)?;
        }
        self.partial.undo_to(0);
        Ok(())
    }

    /// Fixes each pair on which all sets that are best at the first block agree. Each search is for
    /// the one of those that differs from `best` in the most pairs not yet seen to vary.
    fn fix_what_all_best_share(
        &mut self,
        scope: &mut Scope<'_, impl Iterator<Item = u32> + Clone>,
        context: &mut Context<'_, '_, 'w>,
    ) -> Result<(), Error> {
        let (part, workspace) =
            (Stage::new(scope, &self.partial, core::iter::empty(), context)?, context.workspace);
        let count = part.outer.len();
        if count >> TIE_BITS > 0 {
            return Ok(());
        }
        let mut shared = Subset::empty(2 * count, workspace)?;
        part.outer
            .iter()
            .for_each(|&(pair, literal)| shared.insert(literal ^ (self.best.literal_of(pair) & 1)));
        loop {
            let mut objective = part.first_blocks(context)?;
            objective.gains.iter_mut().for_each(|gain| *gain <<= TIE_BITS);
            shared.indices().try_for_each(|literal| objective.charge(literal, &1))?;
            let other =
                cheapest(&part.poset, &objective, context.optimizer, context.control, workspace)?;
            if other.cost != other.lower_bound {
                return Err(Error::Stopped);
            }
            let before = shared.len();
            shared
                .words_mut()
                .iter_mut()
                .zip(other.chosen.words())
                .for_each(|(word, other)| *word &= other);
            if shared.len() == before {
                break;
            }
        }
        for &(pair, _) in
            part.outer.iter().filter(|(_, literal)| shared.has(*literal) || shared.has(literal ^ 1))
        {
            self.partial
                .assume(scope.graph, self.best.literal_of(pair))
                .map_err(|_| Violation::NoSubset)?;
        }
        Ok(())
    }

    /// The two pairs of each crossing in a minimum orientation of the component.
    fn crossing_pairs(
        &self,
        scope: &mut Scope<'_, impl Iterator<Item = u32> + Clone>,
        context: &mut Context<'_, '_, 'w>,
    ) -> Result<Buffer<'w, [u32; 2]>, Error> {
        let part = Stage::new(scope, &self.partial, core::iter::empty(), context)?;
        let covers = HasseDiagram::new_in(&part.poset, context.control, context.workspace)?;
        let orientation = crossing::minimum_counting_in::<<i128 as Arithmetic>::Count>(
            &covers,
            context.control,
            context.workspace,
        )?
        .into_orientation();
        let mut crossings =
            context.workspace.with_capacity(orientation.crossing_pairs().count())?;
        crossings.extend(
            orientation
                .crossing_pairs()
                .map(|(a, b)| [a, b].map(|it| part.outer[it.index() / 2].0)),
        );
        Ok(crossings)
    }

    /// Solves the node as far as first blocks go, and tells whether it may still hold a better set.
    fn visit(
        &mut self,
        scope: &mut Scope<'_, impl Iterator<Item = u32> + Clone>,
        context: &mut Context<'_, '_, 'w>,
    ) -> Result<bool, Error> {
        if context.control.should_stop_at_node() {
            return Err(Error::Stopped);
        }
        self.partial.trail().iter().for_each(|&literal| self.trial.choose(literal));
        let stage = Stage::new(scope, &self.partial, core::iter::empty(), context)?;
        let stage = stage.settled(&mut self.trial, context)?;
        let (inner, true) = stage.best_at_first_blocks(context)? else {
            return Err(Error::Stopped);
        };
        stage.write(&inner, &mut self.trial);
        let open = first_open_level(&stage, context.bits);
        match first_difference(scope.terms, &self.trial, self.best) {
            Some((level, Ordering::Greater)) => return Ok(open.is_some_and(|open| open <= level)),
            Some(_) => {
                scope.pairs.clone().for_each(|pair| self.best.choose(self.trial.literal_of(pair)))
            }
            None => {}
        }
        Ok(open.is_some())
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::poset::PosetBuilder;
    use crate::{Element, Random};

    /// Each relation is mirrored, and goes down a random order, so the poset is lawful unless some
    /// element comes below its dual.
    fn random_poset(
        pairs: usize,
        crossed: bool,
        random: &mut Random,
    ) -> Option<StoredPoset<'static>> {
        let workspace = Workspace::heap();
        let mut builder = PosetBuilder::new(pairs, &workspace).unwrap();
        for _ in 0..random.below(2 * pairs) {
            let (a, b) = (random.below(pairs), random.below(pairs));
            let flip = usize::from(crossed && random.below(3) > 0);
            if a < b {
                builder.relate(Element::new(2 * a + flip), Element::new(2 * b)).unwrap();
            }
        }
        builder.build().ok()
    }

    #[test]
    fn blocks_of_any_size_give_the_best_profile() {
        let (workspace, mut tried) = (Workspace::heap(), 0);
        for seed in 0..3000 {
            let random = &mut Random::new(seed);
            let pairs = 1 + random.below(8);
            let Some(poset) = random_poset(pairs, seed % 4 > 0, random) else { continue };
            let given: Vec<_> = (0..random.below(3 * pairs))
                .map(|_| {
                    (random.below(6), random.below(2 * pairs) as u32, 1 + random.below(2) as i32)
                })
                .collect();
            let profile = |set: &Subset<'_>| {
                let mut profile = [0; 6];
                given
                    .iter()
                    .filter(|term| set.has(term.1))
                    .for_each(|term| profile[term.0] += term.2);
                profile
            };
            let set = |mask: usize| {
                let elements = (0..pairs).map(|pair| Element::new(2 * pair + (mask >> pair & 1)));
                Subset::from_elements(2 * pairs, elements, &workspace).unwrap()
            };
            let closed = (0..1 << pairs).map(set).filter(|set| set.check_closed(&poset).is_ok());
            let least = closed.map(|set| profile(&set)).min();
            for bits in [0, 3, 6, BLOCK_BITS] {
                let term = |at: usize| Term::new(given[at].0 as u32, given[at].1, given[at].2);
                let terms = workspace.buffer(given.len(), term).unwrap();
                let (found, proven) = best(
                    &poset,
                    terms,
                    bits,
                    crate::search::Strategy::Auto.optimizer(),
                    &mut Control::new(),
                    &workspace,
                )
                .unwrap();
                assert!(proven && found.check_complete_closed(&poset).is_ok(), "seed {seed}");
                assert_eq!(Some(profile(&found)), least, "seed {seed}, {bits} bits");
            }
            tried += 1;
        }
        assert!(tried > 1500);
    }
}
