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

/// A closed set and a flow of the same value prove each other best. This finds the flow by plain
/// augmenting paths on a matrix.
fn best_by_augmenting(graph: &Needs, gains: &[i64]) -> i64 {
    fn augment(room: &mut [Vec<i64>], seen: &mut [bool], node: usize, most: i64) -> i64 {
        seen[node] = true;
        if node == room.len() - 1 {
            return most;
        }
        for next in (0..room.len()).rev() {
            if !seen[next] && room[node][next] > 0 {
                let sent = augment(room, seen, next, most.min(room[node][next]));
                room[node][next] -= sent;
                room[next][node] += sent;
                if sent > 0 {
                    return sent;
                }
            }
        }
        0
    }
    let (source, size) = (gains.len(), gains.len() + 2);
    let mut room = vec![vec![0; size]; size];
    for (node, &gain) in gains.iter().enumerate() {
        (room[source][node], room[node][size - 1]) = (gain.max(0), (-gain).max(0));
        graph.0[node].iter().for_each(|&lower| room[node][lower] = 1 << 40);
    }
    while augment(&mut room, &mut vec![false; size], source, i64::MAX) > 0 {}
    room[source].iter().sum()
}

/// As [`check_closures`], for graphs too large for brute force and gains within 32 bits.
pub fn check_against_flow(graph: &Needs, rounds: &[Vec<i64>]) {
    let workspace = Workspace::heap();
    let mut solver = Solver::new(graph, &workspace).unwrap();
    for gains in rounds {
        let best = best_by_augmenting(graph, gains);
        assert_eq!(solver.maximize(gains), Ok(best));
        for subset in [solver.smallest(&workspace).unwrap(), solver.largest(&workspace).unwrap()] {
            assert_eq!((subset.check_closed(graph), subset.cost(gains)), (Ok(()), Ok(best)));
        }
    }
}
