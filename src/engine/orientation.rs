//! A quick orientation of a graph on the view's literals, to find where it crosses.
//!
//! Give each variable a side, so that most conflicts join one side to the other. The rest are the
//! crossing pairs of that orientation. It need not be a least one: `tree/bounded.rs` has the exact
//! search.

use super::params::{HOPELESS_CROSSINGS, ORIENTATION_STARTS, VARIABLES_PER_CROSSING};
use super::state::Global;
use super::view::{Local, View};
use crate::Buffer;
use crate::graph::{Digraph, Lit, Table, Var};
use crate::memory::allocate;

pub(crate) struct Orientation<'w> {
    /// Whether each variable's odd literal is on the first side.
    odd_first: Table<'w, Var<Local>, bool>,
    /// How a variable's placed neighbours vote; [`PLACED`] once it is.
    votes: Table<'w, Var<Local>, i32>,
    /// Variables in the order in which they got a first vote, and those whose votes agree.
    reached: Buffer<'w, Var<Local>>,
    sure: Buffer<'w, Var<Local>>,
    /// Among the variables that are placed.
    crossing_count: usize,
}

const PLACED: i32 = i32::MIN;
const UNREACHED: i32 = i32::MAX;

allocate! {
    impl['w] Orientation<'w> => (variables: usize) {
        odd_first: filled(variables, false),
        votes: filled(variables, UNREACHED),
        reached: room(variables),
        sure: room(variables),
        crossing_count: value(0),
    }
}

/// Whether branching on this many crossing pairs is likely to beat cutting planes.
pub(crate) fn are_few(crossings: usize, variables: usize) -> bool {
    crossings <= variables / VARIABLES_PER_CROSSING
}

impl Orientation<'_> {
    /// Orients the graph from several starts, keeps the best, and counts its crossing pairs.
    pub(crate) fn orient_well(&mut self, graph: &Digraph<'_>) -> usize {
        let mut best = (usize::MAX, 0);
        let stride = self.votes.len() / (2 * ORIENTATION_STARTS);
        for start in (0..ORIENTATION_STARTS).map(|i| stride * (2 * i + 1)) {
            let count = self.orient(graph, start, &|_| 0.0);
            // Two starts that agree are unlikely to have been misled alike.
            if count == best.0 || count.min(best.0) * HOPELESS_CROSSINGS > graph.arc_count() / 2 {
                return count;
            }
            best = best.min((count, start));
        }
        self.orient(graph, best.1, &|_| 0.0)
    }

    /// Orients the graph from the variable numbered `start`, and counts the crossing pairs. In each
    /// component, the first side is the one with the lesser total `gain`.
    pub(crate) fn orient(
        &mut self,
        graph: &Digraph<'_>,
        start: usize,
        gain: &dyn Fn(Lit<Local>) -> f64,
    ) -> usize {
        self.votes.fill(UNREACHED);
        self.crossing_count = 0;
        let variables = Var::all(self.votes.len());
        for start in variables.clone().skip(start).chain(variables) {
            if self.votes[start] == UNREACHED {
                self.spread(graph, start);
                if self.reached.iter().map(|&it| gain(self.first_side(it))).sum::<f64>() > 0.0 {
                    self.reached.iter().for_each(|&it| self.odd_first[it] ^= true);
                }
            }
        }
        debug_assert_eq!(self.crossing_count, self.crossings(graph).count());
        self.crossing_count
    }

    /// The variable's literal that is on the first side.
    #[inline]
    pub(crate) fn first_side(&self, variable: Var<Local>) -> Lit<Local> {
        variable.even().flipped_if(self.odd_first[variable])
    }

    /// The two variables of each crossing pair, as the state numbers them.
    pub(crate) fn crossings_in<'a>(
        &'a self,
        view: &'a View<'_>,
        graph: &'a Digraph<'_>,
    ) -> impl Iterator<Item = [Var<Global>; 2]> + 'a {
        self.crossings(graph).map(|ends| ends.map(|end| view.variable(end)))
    }

    /// The two variables of each crossing pair.
    fn crossings<'a>(
        &'a self,
        graph: &'a Digraph<'_>,
    ) -> impl Iterator<Item = [Var<Local>; 2]> + 'a {
        let is_first = |literal: Lit<Local>| self.first_side(literal.var()) == literal;
        Var::all(self.votes.len()).flat_map(Var::literals).flat_map(move |a| {
            let crossing =
                graph.neighbours(a).filter(move |&b| a <= b && is_first(a) == is_first(b));
            crossing.map(move |b| [a.var(), b.var()])
        })
    }

    /// Orients the component of `start`, and leaves it in `reached`. Variables with two votes to
    /// spare go first, so that one crossing rarely misleads a region.
    fn spread(&mut self, graph: &Digraph<'_>, start: Var<Local>) {
        self.reached.clear();
        self.reached.push(start);
        self.votes[start] = 0;
        let mut done = 0;
        while let Some(&next) = self.reached.get(done) {
            done += 1;
            self.sure.push(next);
            while let Some(variable) = self.sure.pop() {
                self.place(graph, variable);
            }
        }
    }

    fn place(&mut self, graph: &Digraph<'_>, variable: Var<Local>) {
        let votes = core::mem::replace(&mut self.votes[variable], PLACED);
        if votes == PLACED {
            return;
        }
        self.odd_first[variable] = votes > 0;
        let first = self.first_side(variable);
        for flip in [false, true] {
            for neighbour in graph.neighbours(first.flipped_if(flip)) {
                let (wants_first, votes) =
                    (neighbour.flipped_if(!flip), &mut self.votes[neighbour.var()]);
                match *votes {
                    PLACED => {
                        self.crossing_count +=
                            usize::from(self.odd_first[neighbour.var()] != wants_first.is_odd());
                        continue;
                    }
                    UNREACHED => {
                        *votes = 0;
                        self.reached.push(neighbour.var());
                    }
                    _ => {}
                }
                *votes += if wants_first.is_odd() { 1 } else { -1 };
                if votes.abs() == 2 {
                    self.sure.extend([neighbour.var()]);
                }
            }
        }
    }
}
