//! A poset of a type that the crate does not know, hard enough to need every part of the search.

use mirror_poset::two_sat::{Formula, FormulaBuilder, Variable};
use mirror_poset::{Element, Error, MirrorPoset, OrientablePoset, Poset, Workspace};

/// Vertices on a ring, each in conflict with those 1 and 4 places away. Element `2v` takes vertex
/// `v`, and `2v + 1` leaves it.
#[derive(Clone, Copy)]
pub struct Circulant(pub usize);

impl Circulant {
    pub fn conflicts(self) -> impl Iterator<Item = (usize, usize)> + Clone {
        (0..self.0).flat_map(move |v| [1, 4].map(|step| (v, (v + step) % self.0)))
    }

    /// The conflicts as hard clauses, and a wish for each vertex as a soft one.
    pub fn formula<'w>(self, workspace: &Workspace<'w>) -> Result<Formula<'w>, Error> {
        let taken = |v| Variable::new(v).positive();
        let mut builder = FormulaBuilder::new(workspace);
        self.conflicts().try_for_each(|(a, b)| builder.hard(&[!taken(a), !taken(b)]).map(drop))?;
        (0..self.0).try_for_each(|v| builder.soft(1, &[taken(v)]).map(drop))?;
        builder.build()
    }
}

/// One for each vertex left.
pub fn left_out(element: Element) -> i64 {
    element.index() as i64 % 2
}

impl Poset for Circulant {
    fn element_count(&self) -> usize {
        2 * self.0
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        let steps =
            [1, 4, self.0 - 4, self.0 - 1].into_iter().filter(move |_| left_out(element) == 0);
        steps.map(move |step| Element::new(2 * ((element.index() / 2 + step) % self.0) + 1))
    }
}

impl MirrorPoset for Circulant {
    fn dual(&self, element: Element) -> Element {
        Element::new(element.index() ^ 1)
    }
}

impl OrientablePoset for Circulant {
    fn lower_covers(&self, element: Element) -> impl Iterator<Item = Element> {
        self.predecessors(element)
    }
}
