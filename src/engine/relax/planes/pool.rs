//! Inequalities, multipliers and values that carry over from node to node.

use super::programme::{NEW, Programme};
use super::row::{RowBuilder, most_literals, most_rows};
use crate::Buffer;
use crate::cost::Weight;
use crate::engine::params::MOST_IDLE_NODES;
use crate::engine::scaled::{Column, column, edge_column};
use crate::engine::state::{Edge, FALSE, Global, Mark, Scope, State, TRUE};
use crate::engine::view::View;
use crate::graph::{Key, Lit, Table, Var};
use crate::memory::allocate;
use crate::model::Size;

/// The pool's numbering of columns: the state's variables, and then its priced edges. An edge's
/// even literal holds where the two variables that it was given on differ, which no step changes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stored {}

/// What a stored literal is at the node in hand.
enum Image {
    Constant(bool),
    Column(Lit<Column>),
    /// It belongs to another component, or to an edge that is gone.
    Absent,
}

#[derive(Clone, Copy)]
struct Cut {
    end: u32,
    limit: i32,
    /// In the state's own gain.
    multiplier: f32,
    /// At how many nodes in a row that has been zero.
    idle: u32,
    /// It holds until the state is taken back past this.
    mark: Mark,
}

/// A stack of inequalities.
pub(super) struct Pool<'w> {
    cuts: Buffer<'w, Cut>,
    literals: Buffer<'w, Lit<Stored>>,
    /// The last value of each column, and the last multiplier of each conflict.
    values: Table<'w, Var<Stored>, f32>,
    conflict_multipliers: Buffer<'w, f32>,
    /// Each of the view's edges' place in it, and stale for others.
    places: Table<'w, Edge, u32>,
    /// What each of the view's even column literals is stored as.
    stored: Table<'w, Var<Column>, Lit<Stored>>,
}

allocate! {
    impl['w] Pool<'w> => (whole: Size, size: Size) {
        cuts: room(most_rows(size)),
        literals: room(most_literals(size)),
        values: filled(whole.variables + whole.priced, 0.0),
        conflict_multipliers: filled(whole.conflicts, 0.0),
        places: filled(whole.priced, 0),
        stored: room(size.variables + size.priced),
    }
}

/// What the even literals of the variables that `edge` was given on now equal.
fn given_ends<W: Weight>(state: &State<'_, W>, edge: Edge) -> [Lit<Global>; 2] {
    state.given_variables(edge).map(|variable| state.resolve(variable.even()))
}

/// Whether two pairs of literals on the same two variables differ in opposite cases.
fn are_opposed(given: [Lit<Global>; 2], view: &View<'_>, at: usize) -> bool {
    let [c, d] = view.priced[at];
    given[0].is_odd() ^ given[1].is_odd() ^ c.is_odd() ^ d.is_odd()
}

impl Pool<'_> {
    pub(super) fn clear(&mut self) {
        self.cuts.clear();
        self.literals.clear();
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        self.cuts.truncate(self.cuts.partition_point(|cut| cut.mark <= mark));
        self.literals.truncate(self.cuts.last().map_or(0, |cut| cut.end as usize));
    }

    /// Fills an empty programme with what the pool says about the view of `scope`.
    pub(super) fn load<W: Weight>(
        &mut self,
        state: &State<'_, W>,
        scope: Scope,
        view: &View<'_>,
        row: &mut RowBuilder<'_>,
        programme: &mut Programme<'_>,
    ) {
        self.stored.clear();
        self.stored.extend(view.variables().map(|it| Lit::new(view.global(it.even()).code())));
        for (at, &edge) in view.edges.iter().enumerate() {
            let even = Var::new(state.size().variables as u32 + edge.0).even();
            self.stored.push(even.flipped_if(are_opposed(given_ends(state, edge), view, at)));
            self.places[edge] = at as u32;
        }
        let value = |it: &Lit<Stored>| self.values[it.var()] * if it.is_odd() { -1.0 } else { 1.0 };
        programme.values.extend(self.stored.iter().map(value));
        let rate = 1.0 / programme.true_unit;
        let known =
            state.conflicts(scope).iter().map(|it| self.conflict_multipliers[it.id as usize]);
        programme.conflict_multipliers.extend(known.map(|multiplier| multiplier * rate));
        let mut start = 0;
        for (cut, origin) in self.cuts.iter().zip(0..) {
            let mut limit = cut.limit;
            for &literal in &self.literals[start..cut.end as usize] {
                // Leaving a literal out only weakens the inequality.
                match self.image(state, view, literal) {
                    Image::Constant(holds) => limit -= i32::from(holds),
                    Image::Column(literal) => row.add(literal),
                    Image::Absent => {}
                }
            }
            start = cut.end as usize;
            if let Some(inequality) = row.finish(limit) {
                programme.add(&inequality, cut.multiplier * rate, origin);
            }
        }
    }

    #[inline]
    fn image<W: Weight>(&self, state: &State<'_, W>, view: &View<'_>, it: Lit<Stored>) -> Image {
        let of_literal = |literal| match literal {
            TRUE | FALSE => Image::Constant(literal == TRUE),
            _ => view.local(literal).map_or(Image::Absent, |local| Image::Column(column(local))),
        };
        let Some(edge) = it.var().index().checked_sub(state.size().variables) else {
            return of_literal(state.resolve(Lit::new(it.code())));
        };
        let edge = Edge(edge as u32);
        let [a, b] = given_ends(state, edge);
        // The literal holds where these two differ.
        match [it.mapped_to(a), b] {
            [a, b] if a.var() == b.var() => Image::Constant(a != b),
            [a, b] | [b, a] if b.var() == TRUE.var() => of_literal(a.flipped_if(b == TRUE)),
            ends => {
                let place = state.heir(edge).map(|heir| (heir, self.places[heir] as usize));
                match place.filter(|&(heir, at)| view.edges.get(at) == Some(&heir)) {
                    Some((_, at)) => {
                        Image::Column(edge_column(view, at).flipped_if(are_opposed(ends, view, at)))
                    }
                    None => Image::Absent,
                }
            }
        }
    }

    /// Keeps the loaded programme's values and multipliers, and its new rows that have one.
    pub(super) fn store<W: Weight>(
        &mut self,
        state: &State<'_, W>,
        scope: Scope,
        programme: &Programme<'_>,
    ) {
        let (rate, mark) = (programme.true_unit, state.mark());
        let conflicts = state.conflicts(scope).iter().zip(programme.conflict_multipliers.iter());
        conflicts.for_each(|(it, found)| self.conflict_multipliers[it.id as usize] = found * rate);
        for (stored, &value) in self.stored.iter().zip(programme.values.iter()) {
            self.values[stored.var()] = if stored.is_odd() { -value } else { value };
        }
        for (row, literals) in programme.rows() {
            let has_room = self.cuts.len() < self.cuts.capacity()
                && literals.len() <= self.literals.capacity() - self.literals.len();
            let multiplier = row.multiplier * rate;
            if row.origin != NEW {
                let cut = &mut self.cuts[row.origin as usize];
                (cut.multiplier, cut.idle) =
                    (multiplier, if multiplier > 0.0 { 0 } else { cut.idle + 1 });
            } else if multiplier > 0.0 && has_room {
                self.literals.extend(literals.iter().map(|it| it.mapped_to(self.stored[it.var()])));
                let end = self.literals.len() as u32;
                self.cuts.push(Cut { end, limit: row.limit, multiplier, idle: 0, mark });
            }
        }
        self.drop_idle_cuts();
    }

    /// Keeps the pool short, since every node reads all of it, and leaves room for new cuts.
    fn drop_idle_cuts(&mut self) {
        let is_crowded = 2 * self.cuts.len() > self.cuts.capacity()
            || 2 * self.literals.len() > self.literals.capacity();
        let most_idle = if is_crowded { 0 } else { MOST_IDLE_NODES };
        let (mut kept, mut start, mut end) = (0, 0, 0);
        for at in 0..self.cuts.len() {
            let cut = self.cuts[at];
            let places = core::mem::replace(&mut start, cut.end as usize)..cut.end as usize;
            if cut.idle <= most_idle {
                self.literals.copy_within(places.clone(), end);
                end += places.len();
                self.cuts[kept] = Cut { end: end as u32, ..cut };
                kept += 1;
            }
        }
        self.cuts.truncate(kept);
        self.literals.truncate(end);
    }
}
