//! What it costs an agent to be with a partner.

use crate::cost::Cost;
use crate::roommates::Agent;

/// The cost to an agent of being with a partner. A matching costs the sum over its matched agents.
///
/// Closures of `(agent, partner, rank)` are such costs. Costs need not rise along a list, and may
/// be negative. The solver asks only about pairs who list each other.
///
/// Give a closure's parameters their types. Costs are exact, so scale floats to integers first, as
/// in `(metres * 1000.0).round() as i64`.
///
/// ```
/// use mirror_poset::roommates::{Agent, PairCosts};
///
/// let squared = |_: Agent, _: Agent, rank: usize| rank * rank;
/// assert_eq!(squared.cost(Agent::new(0), Agent::new(1), 3), 9);
/// ```
#[diagnostic::on_unimplemented(
    note = "pass `&Ranks`, or a closure `&|agent: Agent, partner: Agent, rank: usize| …` that returns an integer"
)]
pub trait PairCosts {
    /// The type of the costs, and of their sum.
    type Cost: Cost;

    /// What `agent` pays for being with `partner`, to whom it gives `rank`, from 1.
    fn cost(&self, agent: Agent, partner: Agent, rank: usize) -> Self::Cost;
}

impl<C: Cost, F: Fn(Agent, Agent, usize) -> C> PairCosts for F {
    type Cost = C;

    #[inline]
    fn cost(&self, agent: Agent, partner: Agent, rank: usize) -> C {
        self(agent, partner, rank)
    }
}

/// The egalitarian costs: each agent pays its partner's rank.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ranks;

impl PairCosts for Ranks {
    type Cost = i64;

    #[inline]
    fn cost(&self, _: Agent, _: Agent, rank: usize) -> i64 {
        rank as i64
    }
}
