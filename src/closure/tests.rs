//! The private flow against every subset of small graphs with hard and priced edges.

use alloc::vec::Vec;

use super::{Forest, KeptFlow, Link, Residual};
use crate::graph::{Digraph, StrongComponents};
use crate::{Control, Element, Random, Subset, Workspace};

struct Case {
    gains: Vec<i64>,
    hard: Vec<(u32, u32)>,
    priced: Vec<(u32, u32, i64, i64)>,
}

impl Case {
    /// Its hard arcs are their own mirror image.
    fn draw(random: &mut Random) -> Self {
        let nodes = 2 + 2 * random.below(4);
        let (hard, priced) = (random.below(nodes), random.below(3 * nodes));
        let mut below = |bound| random.below(bound) as u32;
        let arcs: Vec<_> = (0..hard / 2).map(|_| (below(nodes), below(nodes))).collect();
        Self {
            gains: (0..nodes).map(|_| i64::from(below(15)) - 7).collect(),
            hard: arcs.iter().flat_map(|&(a, b)| [(a, b), (b ^ 1, a ^ 1)]).collect(),
            priced: (0..priced)
                .map(|_| (below(nodes), below(nodes), below(5).into(), below(3).into()))
                .collect(),
        }
    }

    fn value(&self, set: u32) -> Option<i64> {
        let has = |node: u32| set >> node & 1 == 1;
        let gain: i64 = self.gains.iter().zip(0..).filter(|it| has(it.1)).map(|it| it.0).sum();
        let paid = self.priced.iter().map(|&(a, b, forward, backward)| match (has(a), has(b)) {
            (true, false) => forward,
            (false, true) => backward,
            _ => 0,
        });
        self.hard.iter().all(|&(a, b)| !has(a) || has(b)).then(|| gain - paid.sum::<i64>())
    }

    /// The forest's value, smallest closure and residual components are those of brute force.
    fn check(&self, graph: &Digraph<'_>, forest: &mut Forest<'_, i64>) {
        let (workspace, nodes) = (Workspace::heap(), self.gains.len() as u32);
        let best = (0..1 << nodes).filter_map(|set| self.value(set)).max();
        assert_eq!(forest.surplus().ok(), best);
        let sets: Vec<u32> = (0..1 << nodes).filter(|&set| self.value(set) == best).collect();
        let mut smallest = Subset::empty(nodes as usize, &workspace).unwrap();
        forest.mark_smallest(graph, &mut smallest).unwrap();
        let always = sets.iter().fold(u32::MAX, |all, set| all & set);
        assert!((0..nodes).all(|node| smallest.has(node) == (always >> node & 1 == 1)));

        let mut strong = StrongComponents::with_capacity(nodes as usize + 1, &workspace).unwrap();
        strong.find(&Residual::new(graph, forest));
        for a in (0..nodes).filter(|&node| !smallest.has(node)) {
            // The extra node is in no set.
            for b in (0..=nodes).filter(|&node| always >> node & 1 == 0) {
                let needs = |a: u32, b: u32| sets.iter().all(|set| set >> a & 1 <= set >> b & 1);
                assert_eq!(strong.of(a) == strong.of(b), needs(a, b) && needs(b, a));
                assert!(!needs(a, b) || strong.of(b) <= strong.of(a));
            }
        }
    }
}

#[test]
fn cold_and_warm_flows_describe_all_best_closures() {
    let (workspace, control) = (Workspace::heap(), &mut Control::new());
    let random = &mut Random::new(1);
    let mut forest = Forest::new(8, 24, &workspace).unwrap();
    for _ in 0..5000 {
        let case = Case::draw(random);
        let nodes = case.gains.len();
        let graph = Digraph::from_arcs(nodes, case.hard.iter().copied(), &workspace).unwrap();
        let gain = |element: Element| Ok(case.gains[element.index()]);
        forest.refill(nodes, case.priced.iter().copied()).unwrap();
        assert_eq!(forest.solve(&graph, gain, control), Ok(true));
        case.check(&graph, &mut forest);

        let links: Vec<Link> = (0..nodes as u32).map(|node| forest.link(node)).collect();
        forest.refill(nodes, case.priced.iter().copied()).unwrap();
        forest.reshape(nodes, |node| links[node as usize]);
        assert_eq!(forest.solve_mirrored(&graph, gain, control), Ok(true));
        case.check(&graph, &mut forest);
    }
}

#[test]
fn a_kept_flow_follows_single_changes() {
    let (workspace, control) = (Workspace::heap(), &mut Control::new());
    let random = &mut Random::new(2);
    for _ in 0..1500 {
        let mut case = Case::draw(random);
        let nodes = case.gains.len();
        let graph = Digraph::from_arcs(nodes, case.hard.iter().copied(), &workspace).unwrap();
        let turned = case.hard.iter().map(|&(upper, lower)| (lower, upper));
        let reversed = Digraph::from_arcs(nodes, turned, &workspace).unwrap();
        let forest = Forest::new(nodes, case.priced.len(), &workspace).unwrap();
        let mut flow = KeptFlow::new(forest, &workspace).unwrap();
        flow.forest.refill(nodes, case.priced.iter().copied()).unwrap();
        assert_eq!(flow.solve(&graph, |it| Ok(case.gains[it.index()]), control), Ok(true));
        for _ in 0..8 {
            let set = flow.closure(&graph).unwrap().indices().map(|node| 1 << node).sum();
            assert_eq!(case.value(set), flow.forest.surplus().ok());
            for _ in 0..=random.below(3) {
                let (node, change) = (random.below(nodes), random.below(21) as i64 - 10);
                case.gains[node] += change;
                flow.add_gain(node as u32, change).unwrap();
            }
            let reversed = (random.below(8) > 0).then_some(&reversed);
            assert_eq!(flow.resume(&graph, reversed, control), Ok(true));
            case.check(&graph, &mut flow.forest);
        }
    }
}
