//! What to ask of the solver.

use core::fmt;

use crate::roommates::{Constraint, PairCosts, Ranks};
use crate::search::Strategy;

/// What makes one stable matching better than another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Objective {
    /// The least total cost. Costs are ranks unless [`Options::costs`] replaces them.
    #[default]
    Egalitarian,
    /// The best rank for the agent who is worst off. This takes polynomial time. Ties go to the
    /// cheapest matching that a search of a fixed, small size finds.
    MinimumRegret,
    /// The most agents with their first choice, then the most with their second, and so on.
    RankMaximal,
    /// The fewest agents with the worst rank, then the fewest with the next worst, and so on.
    Generous,
    /// The best for every agent of the first of two [`Sides`](crate::roommates::Sides), and so the worst for
    /// every agent of the second. This takes polynomial time.
    FirstSide,
    /// The best for every agent of the second side.
    SecondSide,
    /// The least difference between two sides' total costs, which must be plain integers.
    SexEqual,
    /// The least total cost for the side that pays more. Costs must be plain integers.
    Balanced,
}

impl Objective {
    /// Whether every best matching has the least regret, so that ranks can be capped first.
    pub(crate) fn has_least_regret(self) -> bool {
        matches!(self, Self::MinimumRegret | Self::Generous)
    }

    /// Whether it applies only where the agents fall into two [`Sides`](crate::roommates::Sides).
    pub fn needs_sides(self) -> bool {
        matches!(self, Self::FirstSide | Self::SecondSide | Self::SexEqual | Self::Balanced)
    }
}

/// The settings of [`solve_in`](crate::roommates::solve_in). The default asks for the least sum of ranks.
///
/// ```
/// use mirror_poset::roommates::{Agent, Constraint, Objective, Options};
///
/// let apart = [Constraint::Forbidden(Agent::new(0), Agent::new(3))];
/// let squared = |_: Agent, _: Agent, rank: usize| rank * rank;
/// let options = Options::new().objective(Objective::MinimumRegret).constraints(&apart).costs(&squared);
/// ```
#[must_use]
pub struct Options<'a, P: ?Sized = Ranks> {
    pub(crate) objective: Objective,
    pub(crate) strategy: Strategy,
    pub(crate) constraints: &'a [Constraint],
    pub(crate) costs: &'a P,
}

impl Options<'_> {
    /// The egalitarian objective on ranks, the default strategy, and no constraint.
    #[inline(always)]
    pub fn new() -> Self {
        let (objective, strategy) = (Objective::Egalitarian, Strategy::Auto);
        Self { objective, strategy, constraints: &[], costs: &Ranks }
    }
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, P: ?Sized> Options<'a, P> {
    /// Sets what to optimise.
    #[inline(always)]
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Sets the optimiser. The sex-equal and balanced objectives have one of their own.
    #[inline(always)]
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Sets all the pairs that must, or must not, be together.
    #[inline(always)]
    pub fn constraints(self, constraints: &'a [Constraint]) -> Self {
        Self { constraints, ..self }
    }

    /// Replaces ranks in the total cost. Stability, regret and profiles still go by the lists.
    #[inline(always)]
    pub fn costs<Q: PairCosts + ?Sized>(self, costs: &'a Q) -> Options<'a, Q> {
        let Self { objective, strategy, constraints, .. } = self;
        Options { objective, strategy, constraints, costs }
    }
}

// Deriving these would demand them of the costs, which are often a closure.
impl<P: ?Sized> Clone for Options<'_, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P: ?Sized> Copy for Options<'_, P> {}

impl<P: ?Sized> fmt::Debug for Options<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("objective", &self.objective)
            .field("strategy", &self.strategy)
            .field("constraints", &self.constraints)
            .finish_non_exhaustive()
    }
}
