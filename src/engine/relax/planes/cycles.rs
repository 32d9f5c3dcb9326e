//! Cycle inequalities (Barahona and Mahjoub).
//!
//! A *tie* says that two variables are equal, or that they differ, and its *slack* is how far the
//! values are from that. A conflict gives the tie that exactly one of its literals holds, a priced
//! edge gives either tie between its ends, and a variable either tie to the constant. Round some
//! cycles the ties contradict each other, so their slacks add up to at least one. A cycle that has
//! less is found by shortest paths. With conflicts alone, these are the odd-cycle inequalities of
//! independent set.

use super::programme::{NEW, Programme};
use super::row::RowBuilder;
use crate::engine::params::{Ascent, CYCLE_VIOLATION, DECIDED, SLACK_RESOLUTION};
use crate::engine::scaled::{Column, Scaled, column};
use crate::engine::view::{Local, View};
use crate::graph::{Key, Lit, NONE, Table, Var};
use crate::memory::allocate;
use crate::model::Size;
use crate::{Buffer, Random};

/// No path is longer than half a unit of slack.
const RADIUS: usize = SLACK_RESOLUTION as usize / 2;

/// A tie's slack is one less the shares of these literals. It has one or two.
#[derive(Clone, Copy)]
struct Terms(Lit<Column>, Option<Lit<Column>>);

/// A tie, seen from one of its ends.
#[derive(Clone, Copy)]
struct Tie {
    to: Var<Local>,
    /// Whether it says that the two variables differ.
    differ: bool,
    terms: Terms,
    slack: f32,
}

/// A path from the source. The constant is the node after the view's variables.
#[derive(Clone, Copy)]
struct Reach {
    /// The search that these fields are from.
    search: u32,
    distance: u16,
    settled: bool,
    /// Whether the path says that the variable differs from the source.
    differ: bool,
    depth: u32,
    parent: Var<Local>,
    terms: Terms,
}

/// The end of an empty path, in no search.
const START: Reach = Reach {
    search: 0,
    distance: 0,
    settled: false,
    differ: false,
    depth: 0,
    parent: Var::new(0),
    terms: Terms(Lit::new(0), None),
};

pub(super) struct Cycles<'w> {
    reach: Table<'w, Var<Local>, Reach>,
    search: u32,
    /// Dial's buckets: for each distance, a list of `(variable, next)` entries.
    buckets: Buffer<'w, u32>,
    entries: Buffer<'w, (Var<Local>, u32)>,
    /// Columns on a cycle of this round. A new cycle needs one that is not.
    covered: Table<'w, Var<Column>, bool>,
    /// How many more cycles the search in hand may close, and its steps so far.
    wanted: u32,
    work: usize,
    random: Random,
}

allocate! {
    impl['w] Cycles<'w> => (size: Size) {
        reach: filled(size.variables + 1, START),
        search: value(0),
        buckets: room(RADIUS),
        entries: room(size.variables + size.conflicts + size.priced + 1),
        covered: room(size.variables + size.priced),
        wanted: value(0),
        work: value(0),
        random: value(Random::new(0)),
    }
}

/// The tie that the values are nearer to, of the two that a column gives. Its even literal says
/// that the variables `differ`, or else that they do not.
#[inline]
fn nearer_tie(programme: &Programme<'_>, even: Lit<Column>, to: Var<Local>, differ: bool) -> Tie {
    let value = programme.values[even.var()];
    let terms = Terms(even.flipped_if(value < 0.0), None);
    Tie { to, differ: differ ^ (value < 0.0), terms, slack: 0.5 - value.abs() }
}

impl Cycles<'_> {
    /// Adds violated cycles, for work in proportion to the view's size. Returns the steps taken.
    pub(super) fn separate(
        &mut self,
        view: &View<'_>,
        scaled: &Scaled<'_>,
        row: &mut RowBuilder<'_>,
        programme: &mut Programme<'_>,
    ) -> usize {
        self.covered.reset(scaled.gains.len(), false);
        self.reach.iter_mut().take(view.len() + 1).for_each(|reach| reach.search = 0);
        (self.search, self.work) = (0, 0);
        // Among conflicts alone, the conflicts imply every cycle through the constant.
        if !view.priced.is_empty() {
            self.wanted = view.size().total() as u32;
            self.search_from(Var::new(view.len() as u32), view, scaled, row, programme);
        }
        let Ascent { cycle_scans, cycles_per_search, .. } = Ascent::of(view.size());
        let limit = self.work + cycle_scans * (view.conflicts.len() + view.priced.len());
        for _ in 0..view.len() {
            let source = Var::<Local>::new(self.random.below(view.len()) as u32);
            let own = column(source.even()).var();
            if scaled.incident(view, source).len() > 0
                || !self.covered[own] && programme.values[own].abs() < DECIDED
            {
                self.wanted = cycles_per_search;
                self.search_from(source, view, scaled, row, programme);
            }
            if self.work > limit {
                break;
            }
        }
        // A tie is followed at about half the speed of other steps.
        2 * self.work
    }

    /// Grows a tree of shortest paths until ties have closed enough contradictory cycles.
    fn search_from(
        &mut self,
        source: Var<Local>,
        view: &View<'_>,
        scaled: &Scaled<'_>,
        row: &mut RowBuilder<'_>,
        programme: &mut Programme<'_>,
    ) {
        self.search += 1;
        self.buckets.reset(RADIUS, NONE);
        self.entries.clear();
        self.offer(source, Reach { search: self.search, ..START });
        let mut distance = 0;
        while distance < RADIUS && self.wanted > 0 {
            let Some(&(from, next)) = self.entries.get(self.buckets[distance] as usize) else {
                distance += 1;
                continue;
            };
            self.buckets[distance] = next;
            if core::mem::replace(&mut self.reach[from].settled, true) {
                continue;
            }
            if from.index() == view.len() {
                for to in view.variables().filter(|&it| scaled.is_anchored(view, it)) {
                    let tie = nearer_tie(programme, column(to.even()), to, false);
                    self.follow(from, tie, row, programme);
                }
                continue;
            }
            for own in from.literals() {
                let room = 1.0 - programme.share(column(own));
                for other in view.neighbours(own) {
                    let tie = Tie {
                        to: other.var(),
                        differ: own.is_odd() == other.is_odd(),
                        terms: Terms(column(own), Some(column(other))),
                        slack: room - programme.share(column(other)),
                    };
                    self.follow(from, tie, row, programme);
                }
            }
            for edge in scaled.incident(view, from) {
                let differ = edge.own.is_odd() == edge.other.is_odd();
                let tie = nearer_tie(programme, edge.differ, edge.other.var(), differ);
                self.follow(from, tie, row, programme);
            }
        }
    }

    /// Extends the path to `from` by a tie, or closes a cycle with it.
    #[inline(always)]
    fn follow(
        &mut self,
        from: Var<Local>,
        mut tie: Tie,
        row: &mut RowBuilder<'_>,
        programme: &mut Programme<'_>,
    ) {
        self.work += 1;
        let here = self.reach[from];
        let far = |slack: f32| here.distance + (slack * f32::from(SLACK_RESOLUTION)) as u16 + 1;
        if far(tie.slack) >= SLACK_RESOLUTION {
            return;
        }
        let (there, differ) = (&self.reach[tie.to], here.differ ^ tie.differ);
        if there.search != self.search || (!there.settled && far(tie.slack) < there.distance) {
            let (distance, depth, terms) = (far(tie.slack), here.depth + 1, tie.terms);
            let reach =
                Reach { distance, settled: false, differ, depth, parent: from, terms, ..here };
            return self.offer(tie.to, reach);
        }
        if !there.settled || self.wanted == 0 {
            return;
        }
        if there.differ == differ {
            // A priced edge can close the cycle by its other tie, unless it is the way back.
            let Terms(term, None) = tie.terms else { return };
            if here.parent == tie.to {
                return;
            }
            (tie.terms, tie.slack) = (Terms(!term, None), 1.0 - tie.slack);
        }
        if far(tie.slack) + there.distance < SLACK_RESOLUTION {
            self.close(from, tie, row, programme);
        }
    }

    #[inline]
    fn offer(&mut self, variable: Var<Local>, reach: Reach) {
        if let Some(bucket) = self.buckets.get_mut(usize::from(reach.distance)) {
            self.reach[variable] = reach;
            let next = core::mem::replace(bucket, self.entries.len() as u32);
            self.entries.push((variable, next));
        }
    }

    /// Adds the cycle that a tie closes in the tree, if it is violated and not much like another.
    fn close(
        &mut self,
        from: Var<Local>,
        tie: Tie,
        row: &mut RowBuilder<'_>,
        programme: &mut Programme<'_>,
    ) {
        let (mut ends, mut terms, mut length) = ([from, tie.to], tie.terms, 1);
        loop {
            row.add(terms.0);
            terms.1.into_iter().for_each(|second| row.add(second));
            if ends[0] == ends[1] {
                break;
            }
            let deeper = usize::from(self.reach[ends[0]].depth < self.reach[ends[1]].depth);
            Reach { parent: ends[deeper], terms, .. } = self.reach[ends[deeper]];
            length += 1;
        }
        self.work += length as usize;
        self.wanted -= 1;
        let Some(cycle) = row.finish(length - 1) else { return };
        if programme.violation(&cycle) > CYCLE_VIOLATION
            && cycle.literals.iter().any(|it| !self.covered[it.var()])
        {
            cycle.literals.iter().for_each(|it| self.covered[it.var()] = true);
            programme.add(&cycle, 0.0, NEW);
        }
    }
}
