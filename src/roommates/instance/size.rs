//! The dimensions that bounds on memory depend on.

/// Upper bounds on an instance's dimensions.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub(crate) agents: usize,
    pub(crate) entries: usize,
    /// Whether it may have capacities and ties.
    pub(crate) market: bool,
}

impl Size {
    /// Of all agents together, the partners in one matching.
    pub(crate) const fn seats(self) -> usize {
        if self.market { self.entries } else { self.agents }
    }

    /// A rotation makes two moves or more, each past an entry and its twin.
    pub(crate) const fn rotations(self) -> usize {
        self.entries / 4
    }

    /// Between rotations, mirror images included.
    pub(crate) const fn arcs(self) -> usize {
        if self.market { 2 * self.entries } else { self.entries }
    }

    /// `count` for a market, and otherwise none.
    pub(crate) const fn in_market(self, count: usize) -> usize {
        if self.market { count } else { 0 }
    }
}
