//! Work, counted in steps so that it is shared out alike on every machine.

use super::params::{POLL_INTERVAL, Thresholds};
use crate::{Control, Error};

/// Counts steps, each about one visit to a variable or an edge, and polls the caller's control.
pub(crate) struct Meter<'m, 'c> {
    pub(crate) control: &'m mut Control<'c>,
    pub(crate) thresholds: Thresholds,
    steps: u64,
    next_poll: u64,
}

impl<'m, 'c> Meter<'m, 'c> {
    pub(crate) fn new(control: &'m mut Control<'c>) -> Self {
        let thresholds = Thresholds::of(control);
        Self { control, thresholds, steps: 0, next_poll: 0 }
    }

    /// What the meter will read after `allowance` more steps.
    pub(crate) fn after(&self, allowance: u64) -> u64 {
        self.steps.saturating_add(allowance)
    }

    /// Counts `steps`, and polls if that is due.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) {
        self.steps += steps as u64;
        if self.steps >= self.next_poll {
            self.next_poll = self.steps + POLL_INTERVAL;
            self.control.should_stop();
        }
    }

    /// Runs a side search whose steps count and whose nodes do not. It may visit as many nodes as
    /// the control has left.
    pub(crate) fn uncounted<T>(&mut self, work: impl FnOnce(&mut Meter<'_, '_>) -> T) -> T {
        let ((result, steps), ..) = self.control.beside(u64::MAX, |control| {
            let mut meter = Meter::new(control);
            (work(&mut meter), meter.steps)
        });
        self.steps += steps;
        result
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.control.is_stopped()
    }

    /// Whether work may go on, up to the reading `until`.
    #[inline]
    pub(crate) fn is_before(&self, until: u64) -> bool {
        self.steps < until && !self.is_stopped()
    }
}

/// The steps of `count` scans of a problem with `size` variables and edges.
pub(crate) fn scans(count: u64, size: usize) -> u64 {
    count.saturating_mul(size as u64)
}

/// The result of a part that the search can do without, or `None` if there was no memory for it.
pub(crate) fn optional<T>(result: Result<T, impl Into<Error>>) -> Result<Option<T>, Error> {
    match result.map_err(Into::into) {
        Err(Error::OutOfMemory(_)) => Ok(None),
        result => result.map(Some),
    }
}
