//! Maximum closure against brute force.

use mirror_poset::closure::Solver;
use mirror_poset::{Element, Poset, Workspace};

use super::posets::{closed_subsets, cost_of, mask_of};

/// Any directed graph, as each node's list of those it needs.
#[derive(Clone, Debug)]
pub struct Needs(pub Vec<Vec<usize>>);

impl Poset for Needs {
    fn element_count(&self) -> usize {
        self.0.len()
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.0[element.index()].iter().copied().map(Element::new)
    }
}

/// Solves for each list of gains in turn, warm, and checks the total and both extreme closures.
pub fn check_closures(graph: &Needs, rounds: &[Vec<i64>]) {
    let workspace = Workspace::heap();
    let closed = closed_subsets(graph);
    let mut solver = Solver::new(graph, &workspace).unwrap();
    for gains in rounds {
        let best = closed.iter().map(|&mask| cost_of(mask, gains)).max().unwrap();
        let ties = || closed.iter().filter(|&&mask| cost_of(mask, gains) == best);
        let total = solver.maximize(gains);
        assert_eq!(total.ok(), i64::try_from(best).ok(), "{graph:?} {gains:?}");
        if total.is_ok() {
            assert_eq!(
                mask_of(&solver.smallest(&workspace).unwrap()),
                ties().fold(!0, |all, mask| all & mask)
            );
            assert_eq!(
                mask_of(&solver.largest(&workspace).unwrap()),
                ties().fold(0, |any, mask| any | mask)
            );
        }
    }
}
