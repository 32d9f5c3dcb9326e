//! Methods that [`Optimum`] replaces, and those that took a control or a workspace in another way.

use crate::closure::{self, Closure, Goal};
use crate::cost::Cost;
use crate::cut::Cut;
use crate::fairness::Fairest;
use crate::poset::HasseDiagram;
use crate::roommates::{self, Clash, Instance, PairCosts, Partition, RotationPoset};
use crate::two_sat::{Contradiction, Formula, FormulaPoset, Model};
use crate::vertex_cover::IndependentSet;
use crate::{ClosureCostOracle, Control, Element, Error, MirrorPoset, Optimum, Outcome, Poset};
use crate::{Solution, Workspace, crossing};

impl<C> Solution<'_, C> {
    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::is_proven`")]
    pub fn is_optimal(&self) -> bool {
        self.is_proven()
    }
}

impl<C> Model<'_, C> {
    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::is_proven`")]
    pub fn is_optimal(&self) -> bool {
        self.is_proven()
    }
}

#[cfg(feature = "alloc")]
impl<K> crate::rules::Selection<K> {
    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::is_proven`")]
    pub fn is_optimal(&self) -> bool {
        self.is_proven()
    }
}

impl<C> Closure<'_, C> {
    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::value`")]
    pub fn gain(&self) -> &C {
        self.value()
    }
}

impl<C> IndependentSet<'_, C> {
    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::value`")]
    pub fn weight(&self) -> &C {
        self.value()
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::best_bound`")]
    pub fn upper_bound(&self) -> &C {
        &self.upper_bound
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::is_proven`")]
    pub fn is_optimal(&self) -> bool {
        self.is_proven()
    }
}

impl<C> Cut<'_, C> {
    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::value`")]
    pub fn weight(&self) -> &C {
        self.value()
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::best_bound`")]
    pub fn bound(&self) -> &C {
        &self.bound
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::is_proven`")]
    pub fn is_optimal(&self) -> bool {
        self.is_proven()
    }
}

impl<C> Fairest<'_, C> {
    // A call of `Optimum::value` comes here too, so this cannot warn.
    /// The subset's measure, as [`Optimum::value`] gives it.
    pub fn value(&self) -> &C {
        Optimum::value(self)
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::best_bound`")]
    pub fn lower_bound(&self) -> &C {
        &self.lower_bound
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::is_proven`")]
    pub fn is_optimal(&self) -> bool {
        self.is_proven()
    }
}

impl crossing::Minimum<'_> {
    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::best_bound`")]
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::is_proven`")]
    pub fn is_optimal(&self) -> bool {
        self.is_proven()
    }
}

impl<C> roommates::Solution<'_, C> {
    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::best_bound`")]
    pub fn lower_bound(&self) -> Option<&C> {
        self.proof.lower_bound.as_ref()
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::value`")]
    pub fn unfairness(&self) -> Option<&C> {
        self.proof.unfairness.as_ref().map(|_| self.value())
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::best_bound`")]
    pub fn unfairness_bound(&self) -> Option<&C> {
        self.proof.unfairness.as_ref().and(self.best_bound())
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::is_proven`")]
    pub fn is_optimal(&self) -> bool {
        self.is_proven()
    }
}

impl<P: Poset, C: Cost> closure::Solver<'_, P, C> {
    #[doc(hidden)]
    #[deprecated(note = "use `set_cost`")]
    pub fn set(&mut self, element: Element, value: C) -> Result<(), Error> {
        self.set_cost(element, value).map(drop)
    }

    #[doc(hidden)]
    #[deprecated(note = "use `solve_in`")]
    pub fn resume(&mut self, control: &mut Control<'_>) -> Result<C, Error> {
        self.best_total(control)
    }

    #[doc(hidden)]
    #[deprecated(note = "use `set_gains` and `solve_in`")]
    pub fn maximize_with<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        gains: &O,
        control: &mut Control<'_>,
    ) -> Result<C, Error> {
        self.total_for(gains, Goal::Most, control)
    }

    #[doc(hidden)]
    #[deprecated(note = "use `set_costs` and `solve_in`")]
    pub fn minimize_with<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        costs: &O,
        control: &mut Control<'_>,
    ) -> Result<C, Error> {
        self.total_for(costs, Goal::Least, control)
    }
}

impl<'w, C: Cost> roommates::Solver<'w, C> {
    #[doc(hidden)]
    #[deprecated(note = "use `with_room`, which borrows the workspace, and `solve_in`")]
    pub fn new_in<P: PairCosts<Cost = C> + ?Sized>(
        instance: &Instance<'_>,
        costs: &P,
        workspace: Workspace<'w>,
    ) -> Result<Outcome<Self, Partition<'w>>, Error> {
        Self::owning(instance, costs, workspace)
    }

    #[doc(hidden)]
    #[deprecated(note = "use `solve_in`")]
    pub fn solve_with(
        &mut self,
        control: &mut Control<'_>,
    ) -> Result<Outcome<roommates::Solution<'w, C>, Clash<'w>>, Error> {
        self.solve_in_own(control)
    }
}

impl<'w> HasseDiagram<'w> {
    #[doc(hidden)]
    #[deprecated(note = "use `new_in`")]
    pub fn with_control(
        poset: &impl MirrorPoset,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Self::new_in(poset, control, workspace)
    }
}

impl<'w> FormulaPoset<'w> {
    #[doc(hidden)]
    #[deprecated(note = "use `new_in`")]
    pub fn with_control(
        formula: &Formula<'_>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Self, Contradiction<'w>>, Error> {
        Self::new_in(formula, control, workspace)
    }
}

impl<'w> RotationPoset<'w> {
    #[doc(hidden)]
    #[deprecated(note = "use `new_in`")]
    pub fn with_control(
        instance: &Instance<'_>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Self, Partition<'w>>, Error> {
        Self::new_in(instance, control, workspace)
    }
}
