//! The footprints of the shared parts, against what those parts take.

use std::vec::Vec;

use crate::graph::{Digraph, Levels, Partial, Sides, StrongComponents};
use crate::graph::{forced_footprint, forced_literals, reduce, reduce_footprint};
use crate::poset::{Contraction, Paired};
use crate::semilattice::{IntervalFlow, Tops};
use crate::{Control, Element, Error, MirrorPoset, Poset, Random, Subset, Workspace};

const PAIRS: usize = 300;
const LITERALS: usize = 2 * PAIRS;

/// Arcs from even literals to earlier literals: many long ones, odd cycles and forced literals.
fn arcs() -> Vec<(u32, u32)> {
    let random = &mut Random::new(1);
    let tails = (1..PAIRS).flat_map(|pair| [2 * pair; 3]);
    let mut arcs: Vec<_> = tails.map(|tail| (tail as u32, random.below(tail) as u32)).collect();
    arcs.sort_unstable();
    arcs.dedup();
    arcs
}

fn graph_of(arcs: &[(u32, u32)], workspace: &Workspace<'static>) -> Digraph<'static> {
    Digraph::mirrored(LITERALS, arcs.iter().copied(), workspace).unwrap()
}

#[test]
fn the_graph_routines_take_their_footprints() {
    let (arcs, heap) = (arcs(), &Workspace::heap());
    let (graph, count) = (graph_of(&arcs, heap), 2 * arcs.len());
    Subset::footprint(LITERALS).assert_exact(|w| Subset::empty(LITERALS, w));
    Partial::footprint(PAIRS).assert_exact(|w| Partial::new(PAIRS, w));
    Sides::footprint(PAIRS).assert_exact(|w| Sides::new(&graph, core::iter::empty(), w));
    Levels::footprint(LITERALS).assert_exact(|w| Levels::of_acyclic(&graph, w));
    StrongComponents::footprint(LITERALS).assert_exact(|w| StrongComponents::new(&graph, w));
    StrongComponents::capacity_footprint(LITERALS)
        .assert_exact(|w| StrongComponents::with_capacity(LITERALS, w));
    Digraph::footprint(LITERALS, count)
        .assert_exact(|w| Digraph::with_capacity(LITERALS, count, w));
    Digraph::simplified_footprint(LITERALS, count).assert_exact(|w| {
        let mut graph = graph_of(&arcs, w);
        graph.simplify(w).map(|()| graph)
    });
    let levels = Levels::of_acyclic(&graph, heap).unwrap();
    forced_footprint(PAIRS)
        .assert_exact(|w| forced_literals(&graph, &levels, &mut Control::new(), w));
    reduce_footprint(LITERALS, count)
        .assert_enough(1.0, |w| reduce(&mut graph_of(&arcs, heap), &mut Control::new(), w));
}

/// Gives each arc without its mirror image, which makes the copy take the most.
struct Lopsided(Digraph<'static>);

impl Poset for Lopsided {
    fn element_count(&self) -> usize {
        LITERALS
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.0.predecessors(element).chain(self.0.predecessors(element))
    }
}

impl MirrorPoset for Lopsided {
    fn dual(&self, element: Element) -> Element {
        Element(element.0 ^ 1)
    }
}

#[test]
fn copies_and_contractions_fit_their_footprints() {
    let (mut arcs, heap) = (arcs(), &Workspace::heap());
    let poset = Lopsided(Digraph::from_arcs(LITERALS, arcs.iter().copied(), heap).unwrap());
    Paired::footprint(PAIRS, arcs.len()).assert_enough(1.4, |w| Paired::new(&poset, w));

    arcs.extend([(2, 4), (4, 2)]);
    let graph = graph_of(&arcs, heap);
    Contraction::footprint(PAIRS, 2 * arcs.len())
        .assert_enough(1.4, |w| Contraction::new(graph, &mut Control::new(), w));
}

#[test]
fn the_parts_of_an_orientation_fit_their_footprints() -> Result<(), Error> {
    let heap = &Workspace::heap();
    let base = Subset::from_elements(LITERALS, (1..LITERALS).step_by(2).map(Element::new), heap)?;
    let path = |odd: u32| (1..PAIRS as u32).map(|i| (2 * i, 2 * i - 2 + odd)).collect::<Vec<_>>();
    let (chain, conflicts) = (graph_of(&path(0), heap), graph_of(&path(1), heap));
    Tops::footprint(PAIRS).assert_enough(1.1, |w| Tops::new(&conflicts, &base, w));
    IntervalFlow::<i64>::footprint(PAIRS, PAIRS - 1)
        .assert_exact(|w| IntervalFlow::<i64>::new(&chain, &base, w));
    Ok(())
}
