//! Splitting a subproblem into its connected components.

use super::engine::Engine;
use super::state::Scope;
use crate::Error;
use crate::cost::Weight;

/// A connected component that waits to be solved.
pub(super) struct Part<W> {
    pub(super) scope: Scope,
    /// A bound on twice its gain.
    pub(super) ceiling: W,
}

impl<W: Weight> Engine<'_, '_, '_, W> {
    /// Whether the view is in pieces, once the relaxation has fixed nothing in it.
    pub(super) fn is_split(&self) -> bool {
        // The residual graph has one node of its own.
        self.relaxation.components.count() > 2
    }

    /// Pushes the view's components on `parts`, the largest first, once the relaxation has fixed
    /// nothing in it.
    pub(super) fn split(&mut self, scope: &Scope) -> Result<(), Error> {
        let component = |variable: u32| {
            self.view.local(2 * variable).map(|even| self.relaxation.components.of(even))
        };
        self.state.sort(scope, |variable| component(variable).map_or(0, u64::from));
        let first = self.parts.len();
        let (mut variables, mut conflicts) = (scope.variables.start, scope.conflicts.start);
        while variables < scope.variables.end {
            let this = component(self.state.variables[variables]);
            let members = &self.state.variables[variables..scope.variables.end];
            let members =
                &members[..members.partition_point(|&variable| component(variable) == this)];
            let inside =
                self.state.conflicts[conflicts..scope.conflicts.end].partition_point(|conflict| {
                    component(self.state.resolve(conflict.literals[0]) / 2) == this
                });
            // Half of each variable is the relaxation's optimum.
            let mut ceiling = W::zero();
            for &variable in members {
                ceiling.try_add(&self.state.gain(2 * variable)?)?;
            }
            let scope = Scope {
                variables: variables..variables + members.len(),
                conflicts: conflicts..conflicts + inside,
            };
            (variables, conflicts) = (scope.variables.end, scope.conflicts.end);
            self.parts
                .try_push(Part { scope, ceiling: self.view.round_down(ceiling) }, self.workspace)?;
        }
        self.parts[first..].sort_unstable_by_key(|part| {
            core::cmp::Reverse((part.scope.variables.len(), part.scope.variables.start))
        });
        Ok(())
    }
}
