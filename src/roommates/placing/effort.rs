//! A fixed amount of work, so that the answer is the same on every run.

use crate::Control;

/// Work is counted in list entries and arcs that are looked at.
pub(super) struct Effort<'a, 'c> {
    pub(super) control: &'a mut Control<'c>,
    left: u64,
}

impl<'a, 'c> Effort<'a, 'c> {
    pub(super) fn new(work: u64, control: &'a mut Control<'c>) -> Self {
        Self { control, left: work }
    }

    #[inline]
    pub(super) fn spend(&mut self, work: usize) {
        self.left = self.left.saturating_sub(work as u64);
    }

    #[inline]
    pub(super) fn is_spent(&self) -> bool {
        self.left == 0
    }

    /// Whether another step may begin. It is then a node for the control.
    pub(super) fn allows_step(&mut self) -> bool {
        !self.is_spent() && !self.control.should_stop_at_node()
    }
}
