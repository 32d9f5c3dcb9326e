//! The dimensions that bounds on memory depend on.

/// Upper bounds on an instance's dimensions.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) agents: usize,
    pub(super) entries: usize,
    /// Whether it may have capacities and ties.
    pub(super) market: bool,
}

impl Size {
    /// Of all agents together, the partners in one matching.
    pub(super) const fn seats(self) -> usize {
        if self.market { self.entries } else { self.agents }
    }

    /// A rotation makes two moves or more, each past an entry and its twin.
    pub(super) const fn rotations(self) -> usize {
        self.entries / 4
    }

    /// Between rotations, mirror images included.
    pub(super) const fn arcs(self) -> usize {
        if self.market { 2 * self.entries } else { self.entries }
    }

    /// `count` for a market, and otherwise none.
    pub(super) const fn in_market(self, count: usize) -> usize {
        if self.market { count } else { 0 }
    }
}
