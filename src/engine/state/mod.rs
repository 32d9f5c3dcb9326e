//! The problem as the search has changed it, and the trail that changes it back.
//!
//! The search maximises the *gain*: that of the even literals that hold, less the price of each
//! priced edge whose two ends hold. It has one kind of [`Step`], which makes a literal equal to
//! another. Priced edges that this leaves with nothing to say are then *retired* into the gains.
//!
//! Only this module changes a [`State`]. All others read it, or ask for steps.

mod scope;

pub(crate) use self::scope::Scope;
use self::scope::Span;
use crate::cost::Weight;
use crate::graph::{Key, Lit, Table, Var};
use crate::memory::allocate;
use crate::model::Size;
use crate::{Buffer, Error, Workspace};

/// The state's numbering, in which variable 0 is the constant and the others count from 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Global {}

/// The literal that always holds. Its gain is what has been *banked*.
pub(crate) const TRUE: Lit<Global> = Lit::new(0);
pub(crate) const FALSE: Lit<Global> = Lit::new(1);

/// The decision that two literals are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step(pub(crate) Lit<Global>, pub(crate) Lit<Global>);

impl Step {
    /// The decision that `literal` holds.
    pub(crate) fn fix(literal: Lit<Global>) -> Self {
        Self(literal, TRUE)
    }

    pub(crate) fn opposite(self) -> Self {
        Self(!self.0, self.1)
    }
}

/// Two literals that cannot both hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conflict {
    /// As first given; see [`State::resolve`].
    pub(crate) ends: [Lit<Global>; 2],
    /// Its number among all the state's conflicts, which stays when they are reordered.
    pub(crate) id: u32,
}

/// A priced edge of the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge(pub(crate) u32);

impl Key for Edge {
    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A price that is paid if both ends hold. It is positive while the edge is live.
struct Priced<W> {
    price: W,
    ends: [Lit<Global>; 2],
    /// The edge that carries this one's price: itself while it is live, or else the parallel edge
    /// that it was added to, if any.
    heir: Edge,
}

const NO_HEIR: Edge = Edge(u32::MAX);

/// An entry of the trail.
#[derive(Clone, Copy)]
enum Change {
    Closed(Var<Global>),
    /// With the ends that were turned first, and whether the heir's second end was turned after.
    Retired {
        edge: Edge,
        turned: [bool; 2],
        heir_turned: bool,
    },
}

/// A point on the trail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mark(u32);

pub(crate) struct State<'w, W> {
    /// Three lists, of which a [`Scope`] is a span each.
    variables: Buffer<'w, Var<Global>>,
    conflicts: Buffer<'w, Conflict>,
    edges: Buffer<'w, Edge>,
    priced: Table<'w, Edge, Priced<W>>,
    /// The literal that each even literal equals; itself while its variable is *open*.
    images: Table<'w, Var<Global>, Lit<Global>>,
    /// Of each even literal over its dual, with all that has been merged into it.
    gains: Table<'w, Var<Global>, W>,
    /// The variables and edge ends merged into each. The lesser is merged into the greater, which
    /// keeps chains of images logarithmic.
    bulk: Table<'w, Var<Global>, u32>,
    trail: Buffer<'w, Change>,
}

// Variables with no gain and no edge yet. Their count includes the constant.
allocate! {
    impl['w, W: Weight] State<'w, W> => (size: Size) {
        variables: each(size.variables - 1, |index| Var::new(index as u32 + 1)),
        conflicts: room(size.conflicts),
        edges: room(size.priced),
        priced: room(size.priced),
        images: each(size.variables, |index| Var::new(index as u32).even()),
        gains: each(size.variables, |_| W::zero()),
        bulk: filled(size.variables, 1),
        trail: room(size.variables + size.priced),
    }
}

/// Stating the problem, before any step.
impl<W: Weight> State<'_, W> {
    /// Makes an open or constant literal gain `amount` more when it holds.
    #[inline]
    pub(crate) fn add_gain(&mut self, literal: Lit<Global>, amount: &W) -> Result<(), Error> {
        if literal.is_odd() {
            self.gains[TRUE.var()].try_add(amount)?;
            return self.gains[literal.var()].try_sub(amount);
        }
        self.gains[literal.var()].try_add(amount)
    }

    #[inline]
    pub(crate) fn add_conflict(&mut self, ends: [Lit<Global>; 2]) {
        ends.iter().for_each(|end| self.bulk[end.var()] += 1);
        self.conflicts.push(Conflict { ends, id: self.conflicts.len() as u32 });
    }

    /// Adds an edge between two variables, which costs `price` if both ends hold.
    #[inline]
    pub(crate) fn add_priced(&mut self, ends: [Lit<Global>; 2], price: W) {
        debug_assert!(ends[0].var() != ends[1].var() && price.sign().is_ge());
        if price.sign().is_gt() {
            ends.iter().for_each(|end| self.bulk[end.var()] += 1);
            let edge = Edge(self.edges.len() as u32);
            self.edges.push(edge);
            self.priced.push(Priced { price, ends, heir: edge });
        }
    }
}

/// Reading.
impl<W: Weight> State<'_, W> {
    /// The size of the whole problem, with the constant among its variables.
    pub(crate) fn size(&self) -> Size {
        let (variables, conflicts) = (self.images.len(), self.conflicts.len());
        Size { variables, conflicts, priced: self.priced.len() }
    }

    /// The open or constant literal that `literal` now equals.
    #[inline]
    pub(crate) fn resolve(&self, mut literal: Lit<Global>) -> Lit<Global> {
        loop {
            let next = literal.mapped_to(self.images[literal.var()]);
            if next == literal {
                return literal;
            }
            literal = next;
        }
    }

    #[inline]
    pub(crate) fn is_open(&self, variable: Var<Global>) -> bool {
        self.images[variable] == variable.even() && variable != TRUE.var()
    }

    /// What this open literal gains over its dual, priced edges aside.
    #[inline]
    pub(crate) fn gain(&self, literal: Lit<Global>) -> Result<W, Error> {
        let gain = &self.gains[literal.var()];
        if literal.is_odd() { gain.negated() } else { gain.try_clone() }
    }

    #[inline]
    pub(crate) fn even_gain(&self, variable: Var<Global>) -> &W {
        &self.gains[variable]
    }

    /// Whether this open literal gains at least as much as its dual, priced edges aside.
    #[inline]
    pub(crate) fn is_preferred(&self, literal: Lit<Global>) -> bool {
        let sign = self.gains[literal.var()].sign();
        if literal.is_odd() { sign.is_le() } else { sign.is_ge() }
    }

    /// The gain that does not depend on any open variable.
    pub(crate) fn banked(&self) -> &W {
        &self.gains[TRUE.var()]
    }

    #[inline]
    pub(crate) fn is_live(&self, edge: Edge) -> bool {
        self.priced[edge].heir == edge
    }

    /// The literals that the edge's ends now equal.
    #[inline]
    pub(crate) fn ends(&self, edge: Edge) -> [Lit<Global>; 2] {
        let [a, b] = self.priced[edge].ends;
        [self.resolve(a), self.resolve(b)]
    }

    /// The variables that the edge was given on.
    pub(crate) fn given_variables(&self, edge: Edge) -> [Var<Global>; 2] {
        self.priced[edge].ends.map(Lit::var)
    }

    #[inline]
    pub(crate) fn price(&self, edge: Edge) -> &W {
        &self.priced[edge].price
    }

    /// The live edge that carries this one's price, if there is one.
    pub(crate) fn heir(&self, mut edge: Edge) -> Option<Edge> {
        while edge != NO_HEIR && !self.is_live(edge) {
            edge = self.priced[edge].heir;
        }
        (edge != NO_HEIR).then_some(edge)
    }

    /// Of two open literals, first the one that should be merged into the other.
    pub(crate) fn by_bulk(&self, a: Lit<Global>, b: Lit<Global>) -> [Lit<Global>; 2] {
        if self.bulk[a.var()] <= self.bulk[b.var()] { [a, b] } else { [b, a] }
    }

    /// A point to [`undo`](Self::undo) to.
    pub(crate) fn mark(&self) -> Mark {
        Mark(self.trail.len() as u32)
    }

    /// A copy as it was at `mark`, for a second search to change.
    pub(crate) fn copy_at<'v>(
        &self,
        mark: Mark,
        workspace: &Workspace<'v>,
    ) -> Result<State<'v, W>, Error> {
        let mut copy = State::new(self.size(), workspace)?;
        copy.variables.copy_from_slice(&self.variables);
        copy.conflicts.extend(self.conflicts.iter().copied());
        copy.edges.extend(self.edges.iter().copied());
        copy.images.copy_from_slice(&self.images);
        copy.bulk.copy_from_slice(&self.bulk);
        copy.trail.extend(self.trail.iter().copied());
        for (copied, gain) in copy.gains.iter_mut().zip(self.gains.iter()) {
            *copied = gain.try_clone()?;
        }
        for edge in self.priced.iter() {
            copy.priced.push(Priced { price: edge.price.try_clone()?, ..*edge });
        }
        copy.undo(mark)?;
        Ok(copy)
    }
}

/// Changing, and changing back.
impl<W: Weight> State<'_, W> {
    /// Closes the variable of an open literal by making it equal to `other`, which is open or
    /// constant. Its edges are the caller's to settle.
    pub(crate) fn equate(&mut self, literal: Lit<Global>, other: Lit<Global>) -> Result<(), Error> {
        let (variable, image) = (literal.var(), literal.mapped_to(other));
        debug_assert!(self.is_open(variable) && self.resolve(other) == other);
        debug_assert!(variable != other.var());
        self.images[variable] = image;
        self.bulk[image.var()] += self.bulk[variable];
        self.trail.push(Change::Closed(variable));
        self.add_gain(image, &self.gain(variable.even())?)
    }

    /// Retires a live edge if it has a constant end or is a loop, and says whether it did.
    #[inline]
    pub(crate) fn retire_if_settled(&mut self, edge: Edge) -> Result<bool, Error> {
        let turned = match self.ends(edge) {
            [a, b] if a == FALSE || b == FALSE || a == !b => [false, false],
            [TRUE, _] => [true, false],
            [a, b] if b == TRUE || a == b => [false, true],
            _ => return Ok(false),
        };
        self.retire(edge, turned, NO_HEIR).map(|()| true)
    }

    /// Retires a live edge on the same two variables as a conflict with these `ends`.
    pub(crate) fn retire_beside(
        &mut self,
        edge: Edge,
        ends: [Lit<Global>; 2],
    ) -> Result<(), Error> {
        self.retire(edge, self.ends(edge).map(|end| !ends.contains(&end)), NO_HEIR)
    }

    /// Adds a live edge to another on the same two variables, which is retired too if they cancel.
    pub(crate) fn combine(&mut self, edge: Edge, heir: Edge) -> Result<(), Error> {
        let ends = self.ends(heir);
        self.retire(edge, self.ends(edge).map(|end| !ends.contains(&end)), heir)?;
        if self.price(heir).sign().is_eq() {
            self.retire(heir, [false, false], NO_HEIR)?;
        }
        Ok(())
    }

    /// Turns the edge until its ends are its heir's, or can never both hold, and takes it out.
    fn retire(&mut self, edge: Edge, turned: [bool; 2], heir: Edge) -> Result<(), Error> {
        debug_assert!(self.is_live(edge) && edge != heir);
        self.turn_ends(edge, turned)?;
        self.priced[edge].heir = heir;
        let mut heir_turned = false;
        if heir != NO_HEIR {
            self.priced[heir].price = self.price(heir).plus(self.price(edge))?;
            heir_turned = self.price(heir).sign().is_lt();
            self.turn_ends(heir, [false, heir_turned])?;
        }
        self.trail.push(Change::Retired { edge, turned, heir_turned });
        Ok(())
    }

    /// Replaces ends by their duals and leaves every total as it was, by `p·a·b = p·a − p·a·¬b`.
    /// Doing it again restores the edge and the gains.
    #[inline]
    fn turn_ends(&mut self, edge: Edge, turned: [bool; 2]) -> Result<(), Error> {
        for end in (0..2).filter(|&end| turned[end]) {
            let (price, other) = (self.price(edge).negated()?, self.priced[edge].ends[1 - end]);
            self.add_gain(self.resolve(other), &price)?;
            let priced = &mut self.priced[edge];
            (priced.ends[end], priced.price) = (!priced.ends[end], price);
        }
        Ok(())
    }

    /// Takes back every change since `mark`.
    pub(crate) fn undo(&mut self, mark: Mark) -> Result<(), Error> {
        while self.mark() > mark {
            match self.trail.pop() {
                Some(Change::Closed(variable)) => {
                    let image = core::mem::replace(&mut self.images[variable], variable.even());
                    self.bulk[image.var()] -= self.bulk[variable];
                    self.add_gain(image, &self.gain(!variable.even())?)?;
                }
                Some(Change::Retired { edge, turned, heir_turned }) => {
                    let heir = core::mem::replace(&mut self.priced[edge].heir, edge);
                    if heir != NO_HEIR {
                        self.turn_ends(heir, [false, heir_turned])?;
                        self.priced[heir].price = self.price(heir).minus(self.price(edge))?;
                    }
                    self.turn_ends(edge, turned)?;
                }
                None => break,
            }
        }
        Ok(())
    }

    /// Makes a solution of `scope` hold, which banks its gain.
    pub(crate) fn settle(&mut self, scope: Scope, solution: &[Lit<Global>]) -> Result<(), Error> {
        solution.iter().try_for_each(|&literal| self.equate(literal, TRUE))?;
        scope.edges.range().try_for_each(|at| self.retire_if_settled(self.edges[at]).map(drop))
    }
}

/// Scopes. They reorder the lists, and change nothing else.
impl<W: Weight> State<'_, W> {
    pub(crate) fn whole(&self) -> Scope {
        Scope {
            variables: Span::up_to(self.variables.len()),
            conflicts: Span::up_to(self.conflicts.len()),
            edges: Span::up_to(self.edges.len()),
        }
    }

    pub(crate) fn variables(&self, scope: Scope) -> &[Var<Global>] {
        &self.variables[scope.variables.range()]
    }

    pub(crate) fn conflicts(&self, scope: Scope) -> &[Conflict] {
        &self.conflicts[scope.conflicts.range()]
    }

    pub(crate) fn edges(&self, scope: Scope) -> &[Edge] {
        &self.edges[scope.edges.range()]
    }

    /// The open variables and live edges of `scope`, with the conflicts whose flags are set.
    pub(crate) fn shrink(&mut self, scope: Scope, kept: &[bool]) -> Scope {
        let Self { variables, conflicts, edges, images, priced, .. } = self;
        Scope {
            variables: scope.variables.keep(variables, |_, &it| images[it] == it.even()),
            conflicts: scope.conflicts.keep(conflicts, |at, _| kept[at]),
            edges: scope.edges.keep(edges, |_, &it| priced[it].heir == it),
        }
    }

    /// Groups `scope` by the `component` of each open variable, and sets each group's scope.
    pub(crate) fn split<T>(
        &mut self,
        scope: Scope,
        component: impl Fn(Var<Global>) -> usize,
        groups: &mut [T],
        scope_of: fn(&mut T) -> &mut Scope,
    ) {
        let mut variables = core::mem::replace(&mut self.variables, Buffer::new());
        let mut conflicts = core::mem::replace(&mut self.conflicts, Buffer::new());
        let mut edges = core::mem::replace(&mut self.edges, Buffer::new());
        let of_end = |end| component(self.resolve(end).var());
        let (of_variable, of_edge) =
            (|it: &_| component(*it), |it: &Edge| self.priced[*it].ends[0]);
        scope
            .variables
            .group(&mut variables, of_variable, groups, |it| &mut scope_of(it).variables);
        let of_conflict = |conflict: &Conflict| of_end(conflict.ends[0]);
        scope
            .conflicts
            .group(&mut conflicts, of_conflict, groups, |it| &mut scope_of(it).conflicts);
        scope.edges.group(
            &mut edges,
            |it| of_end(of_edge(it)),
            groups,
            |it| &mut scope_of(it).edges,
        );
        (self.variables, self.conflicts, self.edges) = (variables, conflicts, edges);
    }
}
