use mirror_poset::{
    Optimum, Poset, Random, Workspace, closure, cut, poset::Petgraph, vertex_cover,
};
use petgraph::stable_graph::{NodeIndex, StableGraph};
use petgraph::visit::{EdgeRef, IntoEdgeReferences, Reversed};
use petgraph::{Directed, EdgeType, Undirected, graphmap::DiGraphMap};

use crate::support::posets::members;

/// With loops, repeated edges, and holes where nodes were.
fn random_graph<D: EdgeType>(random: &mut Random) -> StableGraph<i32, (), D> {
    let mut graph = StableGraph::default();
    let count = random.below(10);
    let nodes: Vec<_> = (0..count).map(|_| graph.add_node(random.below(15) as i32 - 5)).collect();
    for _ in 0..random.below(2 * count + 1) {
        graph.add_edge(nodes[random.below(count)], nodes[random.below(count)], ());
    }
    graph.retain_nodes(|_, _| random.below(4) > 0);
    graph
}

/// The weights of the sets of nodes in which each edge's ends, held or not, pass `rule`.
fn weights<D: EdgeType>(
    graph: &StableGraph<i32, (), D>,
    rule: fn(bool, bool) -> bool,
) -> Vec<(i32, u64)> {
    let all = mask(graph.node_indices());
    let allowed = |&set: &u64| {
        let held = |node: NodeIndex| set >> node.index() & 1 == 1;
        set & !all == 0 && graph.edge_references().all(|e| rule(held(e.source()), held(e.target())))
    };
    let weight = |set| members(set).map(|node| graph[NodeIndex::new(node)]).sum();
    (0..=all).filter(allowed).map(|set| (weight(set), set)).collect()
}

fn mask(nodes: impl Iterator<Item = NodeIndex>) -> u64 {
    nodes.map(|node| 1 << node.index()).sum()
}

#[test]
fn a_graph_with_holes_gives_its_maximum_closure_either_way_round() {
    let (random, workspace) = (&mut Random::new(1), &Workspace::heap());
    for _ in 0..500 {
        let graph = random_graph::<Directed>(random);
        let forward = (Petgraph::new(&graph, workspace), weights(&graph, |a, b| !a || b));
        let backward =
            (Petgraph::new(Reversed(&graph), workspace), weights(&graph, |a, b| a || !b));
        for (view, closed) in [forward, backward] {
            let view = view.unwrap();
            let best = closure::maximum(&view, &view.costs(|node| graph[node])).unwrap();
            // The smallest best closure is inside every other, so its mask is the least.
            let expected = closed.into_iter().max_by_key(|&(weight, set)| (weight, !set));
            assert_eq!(Some((*best.value(), mask(view.nodes(best.subset())))), expected);
        }
    }
}

fn check_covers<D: EdgeType>(graph: &StableGraph<i32, (), D>) {
    let view = Petgraph::new(graph, &Workspace::heap()).unwrap();
    let (count, costs) = (view.element_count(), view.costs(|node| graph[node]));

    let cover = vertex_cover::minimum(count, view.edges(), &costs).unwrap();
    let covers = weights(graph, |a, b| a || b);
    assert!(covers.contains(&(*cover.cost(), mask(view.nodes(cover.subset())))));
    assert_eq!(*cover.cost(), covers.iter().min().unwrap().0);

    let set = vertex_cover::maximum_independent_set(count, view.edges(), &costs).unwrap();
    let sets = weights(graph, |a, b| !(a && b));
    assert!(sets.contains(&(*set.value(), mask(view.nodes(set.subset())))));
    assert_eq!(*set.value(), sets.iter().max().unwrap().0);
}

#[test]
fn a_graph_with_holes_gives_its_cover_and_independent_set() {
    let random = &mut Random::new(2);
    for _ in 0..300 {
        check_covers(&random_graph::<Directed>(random));
        check_covers(&random_graph::<Undirected>(random));
    }
}

#[test]
fn a_graph_keyed_by_names_gives_names_back() {
    let graph = DiGraphMap::<_, (), std::hash::RandomState>::from_edges([
        ("tea", "kettle"),
        ("soup", "stove"),
    ]);
    let view = Petgraph::new(&graph, &Workspace::heap()).unwrap();
    let gains = view.costs(|name| if name == "tea" { 3 } else { -1 });
    assert!(view.nodes(closure::maximum(&view, &gains).unwrap().subset()).eq(["tea", "kettle"]));
}

#[test]
fn cuts_of_graphs_with_holes_match_brute_force() {
    let random = &mut Random::new(7);
    for _ in 0..300 {
        let graph = random_graph::<Directed>(random);
        let view = Petgraph::new(&graph, &Workspace::heap()).unwrap();
        let weight = |tail: NodeIndex| graph[tail].abs();
        let edges = || view.weighted_edges(&graph, |edge| weight(edge.source()));
        let total = |set: u64, rule: fn(bool, bool) -> bool| -> i32 {
            let held = |node: NodeIndex| set >> node.index() & 1 == 1;
            let cut =
                graph.edge_references().filter(|it| rule(held(it.source()), held(it.target())));
            cut.map(|edge| weight(edge.source())).sum()
        };
        let sets = weights(&graph, |_, _| true).into_iter().map(|(_, set)| set);
        let best = cut::maximum(view.element_count(), edges()).unwrap();
        let found = total(mask(view.nodes(best.side())), |u, v| u != v);
        assert_eq!(Some(found), sets.clone().map(|set| total(set, |u, v| u != v)).max());

        if let [source, .., sink] = Vec::from_iter(graph.node_indices())[..] {
            let [from, to] = [source, sink].map(|node| view.element(node).unwrap().index());
            let sides =
                sets.filter(|set| set & mask([source, sink].into_iter()) == 1 << source.index());
            let best = cut::minimum(view.element_count(), edges(), from, to).unwrap();
            assert_eq!(Some(*best.value()), sides.map(|set| total(set, |u, v| u && !v)).min());
        }
    }
}

#[test]
fn a_compressed_graph_gives_each_weighted_edge_once() {
    fn listed<Kind: petgraph::EdgeType>(edges: &[(u32, u32, i32)]) -> Vec<(usize, usize, i32)> {
        let mut graph = petgraph::csr::Csr::<(), i32, Kind>::with_nodes(3);
        edges.iter().for_each(|&(u, v, weight)| assert!(graph.add_edge(u, v, weight)));
        let view = Petgraph::new(&graph, &Workspace::heap()).unwrap();
        view.weighted_edges(&graph, |edge| *edge.weight()).collect()
    }
    let undirected = listed::<petgraph::Undirected>(&[(1, 0, 4), (1, 1, 9), (1, 2, 3)]);
    assert_eq!(undirected, [(0, 1, 4), (1, 1, 9), (1, 2, 3)]);
    assert_eq!(listed::<petgraph::Directed>(&[(0, 1, 4), (1, 0, 4)]), [(0, 1, 4), (1, 0, 4)]);
}
