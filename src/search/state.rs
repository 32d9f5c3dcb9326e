//! The problem as the search has changed it, and the trail that changes it back.
//!
//! Each dual pair is a variable, and each mirror pair of edges is a *conflict*: two literals that
//! cannot both hold. The search maximises the gain of the even literals that hold. It has one kind
//! of step, making a literal equal to another; fixing one makes it equal to [`TRUE`].

use core::ops::Range;

use super::numbering::Numbering;
use crate::cost::Weight;
use crate::memory::Footprint;
use crate::poset::{Digraph, Objective};
use crate::{Buffer, Error, Workspace};

/// The even literal of variable 0, which always holds. Its gain is what has been banked.
pub(super) const TRUE: u32 = 0;
pub(super) const FALSE: u32 = 1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Conflict {
    /// As first given; see [`State::resolve`].
    pub(super) literals: [u32; 2],
    /// Its last multiplier in the linear programme, kept as a warm start.
    pub(super) price: f32,
}

/// The open variables and live conflicts of a subproblem, as ranges of the state's two lists.
///
/// A subproblem only reorders its own ranges, so keeping a scope is enough to return to it.
#[derive(Clone, Debug)]
pub(super) struct Scope {
    pub(super) variables: Range<usize>,
    pub(super) conflicts: Range<usize>,
}

pub(super) struct State<'w, W> {
    pub(super) variables: Buffer<'w, u32>,
    pub(super) conflicts: Buffer<'w, Conflict>,
    /// The literal that each variable's even literal equals; itself while it is open.
    image: Buffer<'w, u32>,
    /// Of each variable's even literal, with all that has been merged into it.
    gains: Buffer<'w, W>,
    /// Variables and conflict ends merged into each. The lesser goes into the greater, which keeps
    /// chains of images short.
    bulk: Buffer<'w, u32>,
    trail: Buffer<'w, u32>,
}

impl<'w, W: Weight> State<'w, W> {
    pub(super) fn new(
        graph: &Digraph<'_>,
        numbering: &Numbering<'_>,
        objective: &Objective<'_, W>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let pairs = numbering.pairs();
        let count = pairs.len() + 1;
        let mut state = Self {
            variables: workspace.buffer(pairs.len(), |i| i as u32 + 1)?,
            conflicts: sorted_conflicts(graph, numbering, workspace)?,
            image: workspace.buffer(count, |variable| 2 * variable as u32)?,
            gains: workspace.try_buffer(count, |variable| match variable {
                0 => Ok(W::zero()),
                _ => objective.gain(2 * pairs[variable - 1]),
            })?,
            bulk: workspace.filled(count, 1)?,
            trail: workspace.with_capacity(count)?,
        };
        for literal in state.conflicts.iter().flat_map(|conflict| conflict.literals) {
            state.bulk[literal as usize / 2] += 1;
        }
        Ok(state)
    }

    pub(super) const fn footprint(variables: usize, conflicts: usize) -> Footprint {
        Footprint::of::<u32>(variables)
            .and::<u32>(2 * variables)
            .and::<Conflict>(conflicts)
            .and::<u32>(variables)
            .and::<W>(variables)
            .and::<u32>(variables)
            .and::<u32>(variables)
    }

    pub(super) fn whole(&self) -> Scope {
        Scope { variables: 0..self.variables.len(), conflicts: 0..self.conflicts.len() }
    }

    /// How many variables there are, variable 0 included.
    pub(super) fn variable_count(&self) -> usize {
        self.image.len()
    }

    /// The open literal, or `TRUE` or `FALSE`, that `literal` now equals.
    #[inline]
    pub(super) fn resolve(&self, mut literal: u32) -> u32 {
        loop {
            let next = self.image[literal as usize / 2] ^ (literal & 1);
            if next == literal {
                return literal;
            }
            literal = next;
        }
    }

    #[inline]
    pub(super) fn is_open(&self, variable: u32) -> bool {
        self.image[variable as usize] == 2 * variable && variable != 0
    }

    /// What holding this open literal gains over holding its dual.
    #[inline]
    pub(super) fn gain(&self, literal: u32) -> Result<W, Error> {
        let gain = &self.gains[literal as usize / 2];
        if literal & 1 == 0 { gain.try_clone() } else { gain.negated() }
    }

    /// The gain of this variable's even literal.
    #[inline]
    pub(super) fn even_gain(&self, variable: u32) -> &W {
        &self.gains[variable as usize]
    }

    /// Whether this open literal gains at least as much as its dual.
    #[inline]
    pub(super) fn is_welcome(&self, literal: u32) -> bool {
        let sign = self.gains[literal as usize / 2].sign();
        if literal & 1 == 0 { sign.is_ge() } else { sign.is_le() }
    }

    /// The gain so far, were every open variable odd.
    pub(super) fn banked(&self) -> &W {
        &self.gains[0]
    }

    /// Makes an open literal hold. Its conflicts are the caller's to settle.
    pub(super) fn fix(&mut self, literal: u32) -> Result<(), Error> {
        self.equate(literal, TRUE)
    }

    /// Of two open literals, first the one that should be merged into the other.
    pub(super) fn by_bulk(&self, a: u32, b: u32) -> (u32, u32) {
        if self.bulk[a as usize / 2] <= self.bulk[b as usize / 2] { (a, b) } else { (b, a) }
    }

    /// Closes `literal`'s variable by making it equal to `other`.
    pub(super) fn equate(&mut self, literal: u32, other: u32) -> Result<(), Error> {
        let variable = literal / 2;
        self.image[variable as usize] = other ^ (literal & 1);
        self.trail.push(variable);
        self.bulk[other as usize / 2] += self.bulk[variable as usize];
        self.transfer(variable, self.gain(2 * variable)?)
    }

    /// Adds `gain` to the literal that the variable's even literal was made equal to.
    fn transfer(&mut self, variable: u32, gain: W) -> Result<(), Error> {
        match self.image[variable as usize] {
            FALSE => Ok(()),
            even if even & 1 == 0 => self.gains[even as usize / 2].try_add(&gain),
            odd => {
                self.gains[0].try_add(&gain)?;
                self.gains[odd as usize / 2].try_sub(&gain)
            }
        }
    }

    /// A point to [`undo`](Self::undo) to.
    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo(&mut self, mark: usize) -> Result<(), Error> {
        while self.trail.len() > mark {
            let Some(variable) = self.trail.pop() else { break };
            self.transfer(variable, self.gain(2 * variable + 1)?)?;
            let other = core::mem::replace(&mut self.image[variable as usize], 2 * variable);
            self.bulk[other as usize / 2] -= self.bulk[variable as usize];
        }
        Ok(())
    }

    /// Narrows `scope` to its open variables, and to the conflicts whose flags are set.
    pub(super) fn narrow(&mut self, scope: &mut Scope, keep: &[bool]) {
        let mut end = scope.variables.start;
        for at in scope.variables.clone() {
            if self.is_open(self.variables[at]) {
                self.variables.swap(end, at);
                end += 1;
            }
        }
        scope.variables.end = end;
        end = scope.conflicts.start;
        for (at, &kept) in scope.conflicts.clone().zip(keep) {
            if kept {
                self.conflicts.swap(end, at);
                end += 1;
            }
        }
        scope.conflicts.end = end;
    }

    /// Sorts a scope's variables, and its conflicts, by a key of their open variables.
    pub(super) fn sort(&mut self, scope: &Scope, key: impl Fn(u32) -> u64) {
        self.variables[scope.variables.clone()]
            .sort_unstable_by_key(|&variable| (key(variable), variable));
        let mut conflicts = core::mem::replace(&mut self.conflicts, Buffer::new());
        conflicts[scope.conflicts.clone()].sort_unstable_by_key(|conflict| {
            (key(self.resolve(conflict.literals[0]) / 2), conflict.literals)
        });
        self.conflicts = conflicts;
    }
}

/// The conflicts in the order of their lesser literals. Counting first lets the graph be read in its
/// own order, where following the numbering would miss the cache at every step.
fn sorted_conflicts<'w>(
    graph: &Digraph<'_>,
    numbering: &Numbering<'_>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, Conflict>, Error> {
    let mut next = workspace.filled(2 * numbering.pairs().len() + 2, 0_u32)?;
    numbering.for_each_conflict(graph, |lesser, _| next[lesser as usize] += 1);
    let total = next.iter_mut().fold(0, |start, slot| start + core::mem::replace(slot, start));
    let mut conflicts =
        workspace.filled(total as usize, Conflict { literals: [0; 2], price: 0.0 })?;
    numbering.for_each_conflict(graph, |lesser, greater| {
        conflicts[next[lesser as usize] as usize].literals = [lesser, greater];
        next[lesser as usize] += 1;
    });
    Ok(conflicts)
}
