//! Splitting at cut vertices.
//!
//! A *block* that hangs on the rest by one variable is solved once for each value of that variable.
//! Each of its own variables is then constant, or equal to that one, or its dual: a step like any
//! other. Blocks are taken from the leaves inwards, so a chain of them costs the sum of its links.

use crate::cost::Weight;
use crate::engine::meter::Meter;
use crate::engine::params::{BLOCK_SCANS, NODES_PER_BLOCK};
use crate::engine::state::{State, Step};
use crate::engine::view::{Local, View};
use crate::graph::{Digraph, Key, Lit, NONE, Table, Var};
use crate::model::{Found, Objective, Optimizer, PricedEdge, Problem, Request};
use crate::{Buffer, Error, Workspace};

/// A variable, as the depth-first search and the blocks that are done have left it.
struct Vertex<W> {
    /// Its place on the stack of members, and the least place that its subtree has an edge to.
    /// `NONE` before it is reached, and [`DONE`] once its block is solved.
    place: u32,
    low: u32,
    /// Of its even literal, with what the blocks that hang on it add.
    gain: W,
    /// Which of its literals leave one of those blocks no solution.
    is_barred: [bool; 2],
}

const DONE: u32 = NONE - 1;

struct Blocks<'a, 'w, W> {
    state: &'a State<'a, W>,
    view: &'a View<'a>,
    /// From each variable to its edges, each as twice its number, plus one at its second end. The
    /// conflicts come first.
    incidence: Digraph<'w>,
    vertices: Table<'w, Var<Local>, Vertex<W>>,
    /// The variables that are reached and not done, so that a block is the top of this stack.
    members: Buffer<'w, Var<Local>>,
    solve: Optimizer<W>,
    workspace: &'a Workspace<'w>,
}

/// Lists steps that settle the blocks of a connected view. It leaves a block that has more than
/// half of the variables or takes too many nodes, and all that such a block hangs on.
pub(crate) fn settle_blocks<'w, W: Weight>(
    state: &State<'_, W>,
    view: &View<'_>,
    solve: Optimizer<W>,
    steps: &mut Buffer<'_, Step>,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'w>,
) -> Result<(), Error> {
    meter.spend(BLOCK_SCANS * view.size().total());
    let ends = view.conflicts.iter().chain(view.priced.iter()).flatten();
    let incidence =
        Digraph::from_arcs(view.len(), ends.map(|end| end.var().code()).zip(0..), workspace)?;
    let vertex = |index| {
        let gain = state.gain(view.global(Var::new(index as u32).even()))?;
        Ok::<_, Error>(Vertex { place: NONE, low: NONE, gain, is_barred: [false; 2] })
    };
    let (vertices, members) =
        (workspace.try_buffer(view.len(), vertex)?.into(), workspace.with_capacity(view.len())?);
    // The variable with the most edges is likeliest to lie in the block that is best left.
    let root = view.variables().max_by_key(|it| incidence.heads(it.code()).len());
    let mut blocks = Blocks { state, view, incidence, vertices, members, solve, workspace };
    root.map_or(Ok(()), |root| blocks.search(root, steps, meter))
}

impl<'w, W: Weight> Blocks<'_, 'w, W> {
    /// Hopcroft and Tarjan's search for blocks, without recursion.
    fn search(
        &mut self,
        root: Var<Local>,
        steps: &mut Buffer<'_, Step>,
        meter: &mut Meter<'_, '_>,
    ) -> Result<(), Error> {
        let mut path = self.workspace.with_capacity(self.view.len())?;
        self.reach(root);
        path.push((root, 0));
        // The members below this place include a block that was left.
        let mut left = 0;
        while let Some((variable, read)) = path.pop().filter(|_| !meter.is_stopped()) {
            if let Some(&end) = self.incidence.heads(variable.code()).get(read) {
                path.push((variable, read + 1));
                let other = self.literal(end ^ 1).var();
                if self.vertices[other].place == NONE {
                    self.reach(other);
                    path.push((other, 0));
                }
                self.vertices[variable].low =
                    self.vertices[variable].low.min(self.vertices[other].place);
            } else if let Some(&(parent, _)) = path.last() {
                let Vertex { place, low, .. } = self.vertices[variable];
                self.vertices[parent].low = self.vertices[parent].low.min(low);
                if low >= self.vertices[parent].place && place as usize >= left {
                    let is_small = 2 * (self.members.len() - place as usize) <= self.view.len();
                    if !(is_small && self.settle(place as usize, parent, steps, meter)?) {
                        left = self.members.len();
                    }
                }
            }
        }
        Ok(())
    }

    fn reach(&mut self, variable: Var<Local>) {
        let vertex = &mut self.vertices[variable];
        (vertex.place, vertex.low) = (self.members.len() as u32, self.members.len() as u32);
        self.members.push(variable);
    }

    /// The literal at an end of an edge.
    fn literal(&self, end: u32) -> Lit<Local> {
        let (edge, side) = (end as usize / 2, end as usize % 2);
        match edge.checked_sub(self.view.conflicts.len()) {
            Some(at) => self.view.priced[at][side],
            None => self.view.conflicts[edge][side],
        }
    }

    /// Solves the block of the members from `first` on, which hangs on `hinge`, and says whether
    /// that was done.
    fn settle(
        &mut self,
        first: usize,
        hinge: Var<Local>,
        steps: &mut Buffer<'_, Step>,
        meter: &mut Meter<'_, '_>,
    ) -> Result<bool, Error> {
        let mut answers = [None, None];
        for (answer, held) in answers.iter_mut().zip(hinge.literals()) {
            *answer = self.solve_given(first, held, meter)?;
            if answer.as_ref().is_some_and(|it| it.cost != it.lower_bound) {
                return Ok(false);
            }
        }
        let own = self.view.global(hinge.even());
        let (if_even, if_odd) = match &answers {
            [Some(even), Some(odd)] => (even, odd),
            [Some(only), None] | [None, Some(only)] => (only, only),
            [None, None] => return Ok(false),
        };
        let vertex = &mut self.vertices[hinge];
        vertex.gain = vertex.gain.plus(&if_odd.cost.minus(&if_even.cost)?)?;
        (0..2).for_each(|side| vertex.is_barred[side] |= answers[side].is_none());
        for (&member, variable) in self.members[first..].iter().zip(0..) {
            let holds = [if_even, if_odd].map(|it| it.chosen.has(2 * variable));
            let literal = self.view.global(member.even()).flipped_if(!holds[0]);
            steps.push(if holds[0] == holds[1] { Step::fix(literal) } else { Step(literal, own) });
            self.vertices[member].place = DONE;
        }
        self.members.truncate(first);
        Ok(true)
    }

    /// The best solution of a block where its hinge is `held`. Its variables are the members from
    /// `first` on, and then the hinge.
    fn solve_given(
        &self,
        first: usize,
        held: Lit<Local>,
        meter: &mut Meter<'_, '_>,
    ) -> Result<Option<Found<'w, W>>, Error> {
        let (members, workspace) = (&self.members[first..], self.workspace);
        let inner = |it: Lit<Local>| -> Lit {
            let place = self.vertices[it.var()].place as usize;
            it.mapped_to(Var::new(place.checked_sub(first).unwrap_or(members.len()) as u32).even())
        };
        // Each edge is taken at its later end. One that leads to a block that is done has none.
        let ends = members.iter().flat_map(|member| self.incidence.heads(member.code())).copied();
        let place = |end| self.vertices[self.literal(end).var()].place;
        let edges = ends.filter(|&end| place(end ^ 1) < place(end));
        let ends_of = |end: u32| [end, end ^ 1].map(|end| inner(self.literal(end)));

        let is_hard = |&end: &u32| (end as usize / 2) < self.view.conflicts.len();
        let barred = members.iter().flat_map(|it| it.literals());
        let barred =
            barred.filter(|it| self.vertices[it.var()].is_barred[it.index() % 2]).chain([!held]);
        let conflicts =
            edges.clone().filter(is_hard).map(ends_of).chain(barred.map(|it| [inner(it); 2]));
        let arcs = conflicts.map(|[a, b]| (a.code(), (!b).code()));
        let hard = Digraph::mirrored(2 * members.len() + 2, arcs, workspace)?;

        let mut priced = Buffer::new();
        for end in edges.filter(|end| !is_hard(end)) {
            let both = self
                .state
                .price(self.view.edges[end as usize / 2 - self.view.conflicts.len()])
                .try_clone()?;
            priced
                .try_push(PricedEdge { ends: ends_of(end), both, neither: W::zero() }, workspace)?;
        }
        let gain = |at: usize| {
            members.get(at).map_or(Ok(W::zero()), |&it| self.vertices[it].gain.try_clone())
        };
        let objective = Objective {
            gains: workspace.try_buffer(members.len() + 1, gain)?,
            constant: W::zero(),
        };
        let problem = Problem { priced: &priced, ..Problem::new(&hard, &objective) };
        meter.spend(meter.thresholds.elimination_scans as usize * members.len());
        meter.control.aside(NODES_PER_BLOCK, |control| {
            (self.solve)(&problem, Request::default(), control, workspace)
        })
    }
}
