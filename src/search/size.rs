//! How many lent bytes are enough.

use super::Strategy;
use crate::Subset;
use crate::cost::{Cost, Weight};
use crate::crossing::paper;
use crate::engine::{self, Kept, Ranking};
use crate::graph::Partial;
use crate::memory::Footprint;
use crate::model::{self, Listed, Narrowing, Shape, Terms, fixing_footprint};
use crate::poset::{Assumption, Paired};

/// Works out, at compile time, lent bytes that are enough for a [`Search`](super::Search) of any
/// mirror poset of some size, with any assumptions and start. Each answer is `usize::MAX` for sizes
/// past any memory. A cut or a QUBO counts as a poset with a pair for each vertex, no relation and a
/// priced edge for each of its own, if the iterator of those knows its length.
///
/// By default they cover what an exact answer needs. Cutting planes, local search, elimination and
/// the bounded order take what room is left, and are skipped where there is none. That can cost much
/// time, and change which of several optima is found.
///
/// ```
/// use mirror_poset::search::Size;
///
/// const SIZE: Size = Size::new(20, 40).priced(10);
/// const BYTES: usize = SIZE.to_keep::<i32>();
/// assert!(BYTES < 24 * 1024 && BYTES < SIZE.guaranteed().to_keep::<i32>());
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Size {
    size: model::Size,
    strategy: Strategy,
    is_guaranteed: bool,
}

impl Size {
    /// For posets of this many dual pairs. `relations` counts an edge and its mirror image as one,
    /// and repeats each time.
    pub const fn new(pairs: usize, relations: usize) -> Self {
        let size = model::Size::of_poset(pairs, relations);
        Self { size, strategy: Strategy::Auto, is_guaranteed: false }
    }

    /// With this many priced edges.
    pub const fn priced(mut self, edges: usize) -> Self {
        self.size.priced = edges;
        self
    }

    /// For this strategy, in place of the default.
    pub const fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// With room for the bounded order too, which keeps [the guarantee](super#the-guarantee) on time.
    /// The default strategy's cutting planes and local search take their room first, so it needs far
    /// more than [`Strategy::Lean`].
    pub const fn guaranteed(self) -> Self {
        Self { is_guaranteed: true, ..self }
    }

    /// The bytes for [`run_in`](super::Search::run_in),
    /// [`persistent_part_in`](super::Search::persistent_part_in) or [`check`](super::Search::check),
    /// with costs of type `C`.
    pub const fn to_run<C: Cost>(self) -> usize {
        if self.overflows() {
            return usize::MAX;
        }
        let pairs = self.size.variables;
        // The first of these is for a cut or a QUBO, whose terms may be made in two widths.
        let options = Narrowing::<C::Weight>::narrow_footprint(pairs, self.size.priced)
            .then(self.options_footprint())
            .then(fixing_footprint::<C::Weight>(self.size));
        self.run_footprint::<C::Weight>(options).and::<Assumption>(pairs).bytes()
    }

    /// The bytes for [`keep_in`](super::Search::keep_in) and any changes and solves, if each solution
    /// is dropped before the next.
    pub const fn to_keep<C: Cost>(self) -> usize {
        if self.overflows() {
            return usize::MAX;
        }
        let model::Size { variables: pairs, conflicts, priced } = self.size;
        // The sets are the start, how each assumption was put, and a solution in both its forms.
        Paired::footprint(pairs, conflicts)
            .then(Listed::<C::Weight>::footprint(pairs, priced))
            .then(Subset::footprint(2 * pairs).times(4))
            .then(Kept::<C::Weight>::footprint(self.size, self.optimizer::<C::Weight>()))
            .bytes()
    }

    /// The bytes for [`ranked_in`](super::Search::ranked_in), [`reserve`](super::Ranked::reserve) and
    /// the first `results` solutions.
    pub const fn to_rank<C: Cost>(self, results: usize) -> usize {
        let model::Size { variables: pairs, conflicts, priced } = self.size;
        if self.overflows() || Footprint::overflows(&[results.saturating_mul(pairs)]) {
            return usize::MAX;
        }
        Paired::footprint(pairs, conflicts)
            .then(Terms::<C::Weight>::footprint(pairs, priced))
            .then(self.options_footprint())
            .then(Ranking::<C::Weight>::footprint(
                self.size,
                results,
                self.optimizer::<C::Weight>(),
            ))
            .bytes()
    }

    /// The bytes for a run with no assumption and no start.
    pub(crate) const fn to_run_plain<C: Cost>(self) -> usize {
        if self.overflows() {
            return usize::MAX;
        }
        self.run_footprint::<C::Weight>(Footprint::NONE).bytes()
    }

    const fn overflows(self) -> bool {
        Footprint::overflows(&[self.size.variables, self.size.conflicts, self.size.priced])
    }

    const fn run_footprint<W: Weight>(self, options: Footprint) -> Footprint {
        let model::Size { variables: pairs, conflicts, priced } = self.size;
        Paired::footprint(pairs, conflicts)
            .then(Terms::<W>::footprint(pairs, priced))
            .then(options)
            .then(self.optimizer::<W>())
            .then(Subset::footprint(2 * pairs))
    }

    /// Of a start, and of what assumptions fix.
    const fn options_footprint(self) -> Footprint {
        let pairs = self.size.variables;
        Subset::footprint(2 * pairs)
            .then(Partial::footprint(pairs))
            .scratch(Footprint::of::<Assumption>(pairs))
    }

    const fn optimizer<W: Weight>(self) -> Footprint {
        match (self.strategy, self.is_guaranteed) {
            (Strategy::Crossing, guaranteed) => {
                paper::footprint::<W>(self.size, Shape::Poset, guaranteed)
            }
            (_, false) => engine::footprint::<W>(self.size),
            (Strategy::Auto, true) => engine::guaranteed_footprint::<W>(self.size, true),
            (Strategy::Lean, true) => engine::guaranteed_footprint::<W>(self.size, false),
        }
    }
}
