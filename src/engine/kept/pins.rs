//! The assumptions in force, and what they fix.

use super::structure::Structure;
use crate::Buffer;
use crate::graph::{Lit, Partial, Table};
use crate::memory::allocate;

#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(super) struct Pins<'w> {
    /// For each assumed literal, when it was assumed, from 1; zero for the others.
    stamps: Table<'w, Lit, u64>,
    clock: u64,
    /// For each component, how many of its literals are assumed.
    counts: Buffer<'w, u32>,
    /// What the assumptions imply, in the components of the latest propagation.
    fixed: Partial<'w>,
}

allocate! {
    impl['w] Pins<'w> => (variables: usize, components: usize) {
        stamps: filled(2 * variables, 0),
        clock: value(0),
        counts: filled(components, 0),
        fixed: part(Partial, variables),
    }
}

impl<'w> Pins<'w> {
    pub(super) fn fixed(&self) -> &Partial<'w> {
        &self.fixed
    }

    pub(super) fn has(&self, literal: Lit) -> bool {
        self.stamps[literal] != 0
    }

    /// Makes `literal` assumed or not, and says whether that is a change.
    pub(super) fn set(&mut self, literal: Lit, assumed: bool, structure: &Structure<'_>) -> bool {
        if self.has(literal) == assumed {
            return false;
        }
        self.clock += 1;
        self.stamps[literal] = if assumed { self.clock } else { 0 };
        let count = &mut self.counts[structure.component_of(literal) as usize];
        *count = if assumed { *count + 1 } else { *count - 1 };
        true
    }

    /// Fixes what the assumptions imply in `components`, and nothing else.
    ///
    /// The hard edges have a solution, so assumptions that cannot be met include one that fails
    /// alone or two that clash. It fails with those, the earlier first; a lone one stands twice.
    pub(super) fn propagate(
        &mut self,
        components: &[u32],
        structure: &Structure<'_>,
    ) -> Result<(), [Lit; 2]> {
        let Self { stamps, counts, fixed, .. } = self;
        fixed.undo_to(0);
        for &component in components.iter().filter(|&&component| counts[component as usize] > 0) {
            let literals = structure.members(component).flat_map(|member| member.literals());
            let mut assumed = literals.filter(|&literal| stamps[literal] != 0);
            let mut fails = |literal: &Lit| fixed.assume(&structure.hard, literal.code()).is_err();
            let Some(last) = assumed.clone().find(&mut fails) else { continue };
            fixed.undo_to(0);
            let alone = fixed.assume(&structure.hard, last.code()).is_err();
            let other = assumed.find(|&other| !alone && fixed.held().holds(!other));
            let other = other.unwrap_or(last);
            return Err(if stamps[other] < stamps[last] { [other, last] } else { [last, other] });
        }
        Ok(())
    }
}
