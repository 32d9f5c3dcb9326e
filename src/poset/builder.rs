//! A stored poset, one relation at a time.

use core::borrow::Borrow;
use core::marker::PhantomData;

use super::StoredPoset;
use super::laws::check_order;
use crate::graph::Digraph;
use crate::traits::in_range;
use crate::{Buffer, Element, Error, Workspace};

/// Gathers relations, adds their mirror images, and checks the laws.
///
/// Pair `i` is the elements `2i` and `2i + 1`. All memory comes from the workspace.
///
/// ```
/// use mirror_poset::{Element, Error, MirrorPoset, Violation, Workspace, poset::PosetBuilder};
///
/// let workspace = Workspace::heap();
/// let [a, not_a, b, not_b] = [0, 1, 2, 3].map(Element::new);
///
/// let mut builder = PosetBuilder::new(2, &workspace)?;
/// builder.reserve(2)?.relate(a, b)?;
/// assert!(builder.build()?.successors(not_b).eq([not_a]));
///
/// builder.relate(b, not_a)?;
/// let violation = Violation::ComparableDuals { upper: not_a, lower: a };
/// assert_eq!(builder.build(), Err(violation.into()));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug)]
pub struct PosetBuilder<'a, 'w, S = &'a Workspace<'w>> {
    element_count: usize,
    arcs: Buffer<'w, (u32, u32)>,
    workspace: S,
    borrowed: PhantomData<&'a ()>,
}

/// A [`PosetBuilder`] that owns its workspace, and so can be stored and sent to another thread.
///
/// ```
/// use mirror_poset::{Element, Workspace, poset::OwnedPosetBuilder};
///
/// let mut builder = OwnedPosetBuilder::owning(2, Workspace::heap())?;
/// let worker = std::thread::spawn(move || builder.relate(Element::new(0), Element::new(2))?.build());
/// assert_eq!(worker.join().unwrap()?.edge_count(), 2);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub type OwnedPosetBuilder<'w> = PosetBuilder<'w, 'w, Workspace<'w>>;

impl<'a, 'w> PosetBuilder<'a, 'w> {
    /// Starts a poset of `pairs` dual pairs with no relation.
    ///
    /// # Errors
    /// If that makes more elements than [`Element::LIMIT`].
    pub fn new(pairs: usize, workspace: &'a Workspace<'w>) -> Result<Self, Error> {
        Self::start(pairs, workspace)
    }
}

impl<'w> OwnedPosetBuilder<'w> {
    /// As [`new`](PosetBuilder::new), keeping the workspace.
    ///
    /// # Errors
    /// As [`new`](PosetBuilder::new).
    pub fn owning(pairs: usize, workspace: Workspace<'w>) -> Result<Self, Error> {
        Self::start(pairs, workspace)
    }
}

impl<'w, S: Borrow<Workspace<'w>>> PosetBuilder<'_, 'w, S> {
    fn start(pairs: usize, workspace: S) -> Result<Self, Error> {
        Error::check_limit("dual pairs", pairs, Element::LIMIT / 2)?;
        Ok(Self { element_count: 2 * pairs, arcs: Buffer::new(), workspace, borrowed: PhantomData })
    }

    /// Makes room for this many more relations. Without it the room doubles as needed, which leaves
    /// gaps in lent bytes.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn reserve(&mut self, relations: usize) -> Result<&mut Self, Error> {
        self.arcs.reserve(relations, self.workspace.borrow())?;
        Ok(self)
    }

    /// Adds `lower ≤ upper` and its mirror image: a closed subset that holds `upper` must hold
    /// `lower`. A relation that is already there changes nothing.
    ///
    /// # Errors
    /// If an element is out of range, or memory runs out. The builder is then as it was.
    pub fn relate(&mut self, lower: Element, upper: Element) -> Result<&mut Self, Error> {
        in_range(lower, self.element_count)?;
        in_range(upper, self.element_count)?;
        self.arcs.try_push((upper.0, lower.0), self.workspace.borrow())?;
        Ok(self)
    }

    /// The poset that the relations so far generate. Time and memory are those of
    /// [`validate`](super::validate).
    ///
    /// # Errors
    /// [`Violation::Cycle`](crate::Violation::Cycle) or
    /// [`Violation::ComparableDuals`](crate::Violation::ComparableDuals) with the elements at
    /// fault, or if memory runs out. To merge cycles and drop forced elements instead, state the
    /// relations as a [`Formula`](crate::two_sat::Formula).
    pub fn build(&self) -> Result<StoredPoset<'w>, Error> {
        let arcs = self.arcs.iter().copied();
        let mut graph = Digraph::mirrored(self.element_count, arcs, self.workspace.borrow())?;
        graph.simplify(self.workspace.borrow())?;
        check_order(&graph, self.workspace.borrow())?;
        Ok(StoredPoset::from_lawful(graph))
    }
}
