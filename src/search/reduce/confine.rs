//! Unconfined literals (Xiao and Nagamochi).
//!
//! Suppose that every best solution holds some set of literals. Take a rival of the set that
//! outweighs the members it conflicts with. Something else must keep it out, or it could replace
//! them. If nothing can, the supposition is false; if only one literal can, that joins the set.

use super::lists::{Lists, Marks};
use super::{MOST_RIVALS, Step};
use crate::cost::Weight;
use crate::memory::Footprint;
use crate::search::state::State;
use crate::{Buffer, Error, Workspace};

/// The set is given up at this size.
const MOST_MEMBERS: usize = 8;

pub(super) struct Confinement<'w> {
    members: heapless::Vec<u32, MOST_MEMBERS>,
    /// The members' rivals, which are also marked.
    frontier: Buffer<'w, u32>,
}

/// What keeps a rival of the set out of every best solution.
enum Guard {
    Nothing,
    Only(u32),
    Unknown,
}

impl<'w> Confinement<'w> {
    pub(super) fn new(literals: usize, workspace: &Workspace<'w>) -> Result<Self, Error> {
        Ok(Self {
            members: heapless::Vec::new(),
            frontier: workspace.with_capacity(literals.min(MOST_MEMBERS * MOST_RIVALS))?,
        })
    }

    pub(super) const fn footprint(literals: usize) -> Footprint {
        const MOST: usize = MOST_MEMBERS * MOST_RIVALS;
        Footprint::of::<u32>(if literals < MOST { literals } else { MOST })
    }

    /// Fixes `literal` out if some best solution lacks it.
    pub(super) fn find<W: Weight>(
        &mut self,
        lists: &mut Lists<'_>,
        marks: &mut Marks<'_>,
        state: &State<'_, W>,
        literal: u32,
    ) -> Result<Option<Step>, Error> {
        self.members.clear();
        self.frontier.clear();
        marks.clear();
        let mut joining = Some(literal);
        while let Some(member) = joining.take() {
            if !lists.can_yield(state, member)
                || self.members.push(member).is_err()
                || !self.widen(lists, marks, state, member)
            {
                break;
            }
            for &rival in self.frontier.iter() {
                match self.guard(lists, marks, state, rival)? {
                    Guard::Nothing => return Ok(Some(Step::Fix(literal ^ 1))),
                    Guard::Only(guard) => joining = joining.or(Some(guard)),
                    Guard::Unknown => {}
                }
            }
        }
        Ok(None)
    }

    fn widen<W: Weight>(
        &mut self,
        lists: &mut Lists<'_>,
        marks: &mut Marks<'_>,
        state: &State<'_, W>,
        member: u32,
    ) -> bool {
        lists.walk(state, member, |rival, _| {
            let room = self.frontier.len() < self.frontier.capacity() && rival != member;
            if room && marks.insert(rival) {
                self.frontier.push(rival);
            }
            room
        })
    }

    fn guard<W: Weight>(
        &self,
        lists: &mut Lists<'_>,
        marks: &Marks<'_>,
        state: &State<'_, W>,
        rival: u32,
    ) -> Result<Guard, Error> {
        let mut displaced = heapless::Vec::<u32, MOST_MEMBERS>::new();
        let mut guard = None;
        let few = lists.walk(state, rival, |other, _| match other {
            _ if other == rival => false,
            _ if marks.has(other) => true,
            _ if self.members.contains(&other) => displaced.push(other).is_ok(),
            _ => guard.replace(other).is_none(),
        });
        if !few {
            return Ok(Guard::Unknown);
        }
        let mut spare = state.gain(rival)?;
        for member in displaced {
            spare.try_sub(&state.gain(member)?)?;
        }
        Ok(if spare.sign().is_lt() {
            Guard::Unknown
        } else {
            guard.map_or(Guard::Nothing, Guard::Only)
        })
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    #[test]
    fn dropping_an_unconfined_literal_keeps_a_best_solution() {
        crate::search::reduce::check_rule(|reducer, state, literal, _| {
            reducer
                .confinement
                .find(&mut reducer.lists, &mut reducer.marks, state, literal)
                .unwrap()
        });
    }
}
