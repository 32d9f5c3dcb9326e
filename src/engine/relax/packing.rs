//! A bound that is there early: a greedy packing of frustrated cycles.
//!
//! Take fields as edges to the constant. No solution satisfies every edge of a *frustrated* cycle,
//! so each such cycle costs the least weight on it, and taking that off its edges lets the costs of
//! many cycles add up. A good solution guides the packing: a cycle through just one edge that it
//! breaks is frustrated, and if such cycles use up all that it breaks, it is optimal.

use crate::Buffer;
use crate::engine::meter::{Meter, scans};
use crate::engine::params::{FIRST_PACKING_REACH, PACKING_REACH_GROWTH, PACKING_SCANS};
use crate::engine::primal::Candidate;
use crate::engine::scaled::{Column, Scaled, column, equality};
use crate::engine::view::{Local, View};
use crate::graph::{Lit, Table, Var};
use crate::memory::allocate;
use crate::model::Size;

/// How a search reached a variable.
#[derive(Clone, Copy)]
struct Reach {
    /// The search, doubled, plus the end that it came from.
    search: u32,
    /// The variable itself at an end.
    parent: Var<Local>,
    by: Var<Column>,
}

/// What came of a search for a path.
enum Search {
    Found,
    NoPath,
    TooFar,
}

pub(crate) struct Packing<'w> {
    /// The weight left on each column, negative where the solution breaks it.
    left: Table<'w, Var<Column>, i64>,
    /// The broken columns that may still lie on a cycle.
    broken: Buffer<'w, Var<Column>>,
    reach: Table<'w, Var<Local>, Reach>,
    searches: u32,
    first_queue: Buffer<'w, Var<Local>>,
    second_queue: Buffer<'w, Var<Local>>,
    path: Buffer<'w, Var<Column>>,
}

allocate! {
    impl['w] Packing<'w> => (size: Size) {
        left: room(size.variables + size.priced),
        broken: room(size.variables + size.priced),
        reach: filled(size.variables, Reach { search: 0, parent: Var::new(0), by: Var::new(0) }),
        searches: value(0),
        first_queue: room(size.variables),
        second_queue: room(size.variables),
        path: room(size.variables + 2),
    }
}

impl Packing<'_> {
    /// A bound on the sum over the view's columns. Conflicts are left out, which only weakens it.
    pub(crate) fn bound(
        &mut self,
        view: &View<'_>,
        scaled: &Scaled<'_>,
        guide: &Candidate<'_>,
        meter: &mut Meter<'_, '_>,
    ) -> i64 {
        let columns = Var::<Column>::all(scaled.gains.len());
        let held = |even: Lit<Column>| even.flipped_if(!guide.holds_column(view, even));
        self.left.clear();
        self.left.extend(columns.clone().map(|it| scaled.gain(held(it.even()))));
        self.broken.clear();
        self.broken.extend(columns.filter(|&it| self.left[it] < 0));
        let mut bound: i64 = scaled.gains.iter().map(|&gain| gain.max(0)).sum();
        let until = meter.after(scans(PACKING_SCANS, view.size().total()));
        let mut reach = FIRST_PACKING_REACH;
        while !self.broken.is_empty() {
            let mut kept = 0;
            for at in 0..self.broken.len() {
                let broken = self.broken[at];
                while self.left[broken] < 0 && meter.is_before(until) {
                    match self.search(view, scaled, broken, reach, meter) {
                        Search::Found => bound -= self.pack(broken),
                        Search::NoPath => break,
                        Search::TooFar => {
                            self.broken[kept] = broken;
                            kept += 1;
                            break;
                        }
                    }
                }
            }
            self.broken.truncate(kept);
            reach = reach.saturating_mul(PACKING_REACH_GROWTH);
        }
        bound
    }

    /// Takes the least weight of the cycle that `broken` closes off all its edges, and returns it.
    fn pack(&mut self, broken: Var<Column>) -> i64 {
        let weight = self.path.iter().map(|&it| self.left[it]).fold(-self.left[broken], i64::min);
        self.path.iter().for_each(|&it| self.left[it] -= weight);
        self.left[broken] += weight;
        weight
    }

    /// Looks for a path between the ends of `broken`, along satisfied edges that have weight left.
    /// It goes breadth first from both ends, for about `reach` steps. The constant has too many
    /// edges to go through, so a side that reaches it waits there for the other.
    fn search(
        &mut self,
        view: &View<'_>,
        scaled: &Scaled<'_>,
        broken: Var<Column>,
        reach: usize,
        meter: &mut Meter<'_, '_>,
    ) -> Search {
        let Self { left, reach: reached, searches, first_queue, second_queue, path, .. } = self;
        if *searches == u32::MAX / 2 {
            reached.iter_mut().for_each(|it| it.search = 0);
            *searches = 0;
        }
        *searches += 1;
        let (first, second) = equality(view, broken.even());
        let queues = [first_queue, second_queue];
        for (side, end) in [Some(first), second].into_iter().enumerate() {
            queues[side].clear();
            if let Some(end) = end.map(Lit::var) {
                reached[end] =
                    Reach { search: 2 * *searches + side as u32, parent: end, by: broken };
                queues[side].push(end);
            }
        }
        let trace =
            |path: &mut Buffer<'_, _>, reached: &Table<'_, _, Reach>, mut at: Var<Local>| {
                while reached[at].parent != at {
                    path.push(reached[at].by);
                    at = reached[at].parent;
                }
            };
        path.clear();
        let (mut is_waiting, mut done, mut work) = ([false, second.is_none()], [0, 0], 0);
        let outcome = 'search: loop {
            let waiting = [0, 1].map(|side| queues[side].len() - done[side]);
            let side = match is_waiting {
                [true, true] => break Search::Found,
                _ if work > reach => break Search::TooFar,
                [false, false] => usize::from(waiting[1] < waiting[0]),
                [first, _] => usize::from(first),
            };
            let Some(&variable) = queues[side].get(done[side]) else { break Search::NoPath };
            done[side] += 1;
            let (field, search) = (column(variable.even()).var(), 2 * *searches + side as u32);
            if left[field] > 0 {
                is_waiting[side] = true;
                path.push(field);
                trace(path, reached, variable);
                continue;
            }
            work += 1 + scaled.incident(view, variable).len();
            for edge in scaled.incident(view, variable).filter(|it| left[it.differ.var()] > 0) {
                let (other, by) = (edge.other.var(), edge.differ.var());
                if reached[other].search == search ^ 1 {
                    path.clear();
                    path.push(by);
                    [variable, other].into_iter().for_each(|end| trace(path, reached, end));
                    break 'search Search::Found;
                } else if reached[other].search != search {
                    reached[other] = Reach { search, parent: variable, by };
                    queues[side].push(other);
                }
            }
        };
        meter.spend(work + 1);
        outcome
    }
}
