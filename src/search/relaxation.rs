//! The half-integral relaxation: a maximum closure of all literals, ignoring completeness.
//!
//! A variable with both literals in the closure, or neither, counts as half. The relaxation is
//! persistent: some best solution agrees with it wherever it is whole (Nemhauser and Trotter). The
//! strong components of the residual graph give the best closure with the fewest halves, and those
//! that hold their own duals are the connected components of what stays open.

use super::one_side::OneSide;
use super::seams::Seams;
use super::state::State;
use super::view::View;
use crate::closure::{Forest, Link, Residual};
use crate::cost::Weight;
use crate::memory::Footprint;
use crate::poset::{NONE, StrongComponents};
use crate::{Buffer, Control, Element, Error, Workspace};

pub(super) struct Relaxation<'w, W> {
    forest: Forest<'w, W>,
    /// The last forest that each of the state's literals was in. Any forest is a valid start, so
    /// these need no undoing.
    hints: Buffer<'w, Link>,
    pub(super) components: StrongComponents<'w>,
}

impl<'w, W: Weight> Relaxation<'w, W> {
    pub(super) fn new(variables: usize, workspace: &Workspace<'w>) -> Result<Self, Error> {
        Ok(Self {
            forest: Forest::with_capacity(2 * variables, workspace)?,
            hints: workspace.filled(2 * variables, Link::ROOT)?,
            components: StrongComponents::with_capacity(2 * variables + 1, workspace)?,
        })
    }

    pub(super) const fn footprint(variables: usize) -> Footprint {
        Forest::<W>::footprint(2 * variables)
            .and::<Link>(2 * variables)
            .then(StrongComponents::capacity_footprint(2 * variables + 1))
    }

    /// Solves the first side alone, and keeps its forest and the mirror image as the start of the
    /// next solve. Where seams are few, that leaves little to do.
    pub(super) fn seed(
        &mut self,
        state: &State<'_, W>,
        view: &View<'_>,
        seams: &Seams<'_>,
        control: &mut Control<'_>,
    ) -> Result<(), Error> {
        let first = |variable| seams.first_side(view, variable);
        let side = OneSide { graph: &view.graph, side: |variable| Some(first(variable)) };
        self.forest.reshape(0, |_| Link::ROOT);
        self.forest.solve(&side, |Element(it)| state.gain(view.global(first(it))), control)?;
        for variable in 0..view.len() as u32 {
            let Link { parent, upward } = self.forest.link(variable);
            if parent != NONE {
                let [child, parent] = [variable, parent].map(|it| view.global(first(it)));
                self.hints[child as usize] = Link { parent, upward };
                self.hints[child as usize ^ 1] = Link { parent: parent ^ 1, upward: !upward };
            }
        }
        Ok(())
    }

    /// A bound on twice the view's gain. It is the relaxation's optimum unless `control` stopped.
    pub(super) fn solve(
        &mut self,
        state: &State<'_, W>,
        view: &View<'_>,
        control: &mut Control<'_>,
    ) -> Result<W, Error> {
        let literals = 2 * view.len();
        self.forest.reshape(literals, |literal| {
            recall(self.hints[view.global(literal) as usize], literal, state, view)
                .unwrap_or(Link::ROOT)
        });
        self.forest.solve_mirrored(
            &view.graph,
            |Element(literal)| state.gain(view.global(literal)),
            control,
        )?;
        for literal in 0..literals as u32 {
            let mut link = self.forest.link(literal);
            if link.parent != NONE {
                link.parent = view.global(link.parent);
            }
            self.hints[view.global(literal) as usize] = link;
        }
        let mut twice = self.forest.surplus()?;
        for &variable in view.variables.iter() {
            twice.try_add(&state.gain(2 * variable)?)?;
        }
        Ok(view.round_down(twice))
    }

    /// After a whole solve, lists the state's literals that can be fixed.
    pub(super) fn persist(&mut self, view: &View<'_>, fixed: &mut Buffer<'_, u32>) {
        self.components.find(&Residual::new(&view.graph, &mut self.forest));
        for even in (0..2 * view.len() as u32).step_by(2) {
            let (mine, duals) = (self.components.of(even), self.components.of(even + 1));
            if mine != duals {
                fixed.push(view.global(even + u32::from(duals < mine)));
            }
        }
    }
}

/// The hint for `child`, if it is an arc of the view.
fn recall<W: Weight>(
    hint: Link,
    child: u32,
    state: &State<'_, W>,
    view: &View<'_>,
) -> Option<Link> {
    if hint.parent == NONE {
        return None;
    }
    let parent = view.local(state.resolve(hint.parent))?;
    // An arc down from the parent is looked for as its mirror image, so each list is read twice at most.
    let flip = u32::from(!hint.upward);
    view.graph.heads(child ^ flip).contains(&(parent ^ flip)).then_some(Link { parent, ..hint })
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;
    use crate::search::testing::cases;

    #[test]
    fn the_bound_is_true_and_what_persists_keeps_a_best_solution() {
        let (workspace, mut fixed_in_all) = (Workspace::heap(), 0);
        // One relaxation serves every case, so each starts from hints that do not fit it.
        let mut relaxation = Relaxation::new(10, &workspace).unwrap();
        for case in cases(3000) {
            relaxation
                .hints
                .iter_mut()
                .filter(|hint| hint.parent as usize >= 2 * case.state.variable_count())
                .for_each(|hint| *hint = Link::ROOT);
            let twice = relaxation.solve(&case.state, &case.view, &mut Control::new()).unwrap();
            assert!(case.best().is_none_or(|best| 2 * best <= twice));
            let mut fixed = workspace.with_capacity(10).unwrap();
            relaxation.persist(&case.view, &mut fixed);
            assert_eq!(
                case.best_where(|holds| fixed.iter().all(|&literal| holds(literal))),
                case.best()
            );
            if fixed.len() == case.view.len() {
                assert_eq!(case.best(), Some(twice / 2));
            }
            fixed_in_all += fixed.len();
        }
        assert!(fixed_in_all > 3000);
    }

    #[test]
    fn a_seed_from_one_side_leaves_the_bound_as_it_is() {
        let (workspace, control) = (Workspace::heap(), &mut Control::new());
        let mut seams = Seams::new(11, &workspace).unwrap();
        for case in cases(3000) {
            let [mut cold, mut seeded] = [(); 2].map(|()| Relaxation::new(11, &workspace).unwrap());
            let count = seams.orient_lightly(&case.view);
            seeded.seed(&case.state, &case.view, &seams, control).unwrap();
            let twice = seeded.solve(&case.state, &case.view, control).unwrap();
            assert_eq!(cold.solve(&case.state, &case.view, control), Ok(twice));
            assert!(count > 0 || case.best() == Some(twice / 2));
        }
    }
}
