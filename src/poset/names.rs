//! Between a caller's elements and the literals that the algorithms work on.

use super::{Assumption, Paired, Subset};
use crate::graph::{Digraph, Key, Lit, Var};
use crate::traits::in_range;
use crate::{Buffer, Element, Error, Violation, Workspace};

/// Which element stands for which literal.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) enum Names<'w> {
    /// Each literal of this many variables is the element with its number.
    Literals(usize),
    /// Each of this many variables is an element, which stands for its even literal.
    Variables(usize),
    Listed {
        element_of: Buffer<'w, Element>,
        literal_of: Buffer<'w, u32>,
    },
}

impl<'w> Names<'w> {
    /// The names of a copy of a poset, and its graph.
    pub(crate) fn of(paired: Paired<'w>) -> (Self, Digraph<'w>) {
        let (graph, element_of, literal_of) = paired.into_parts();
        let names = match literal_of.iter().copied().eq(0..literal_of.len() as u32) {
            true => Self::Literals(literal_of.len() / 2),
            false => Self::Listed { element_of, literal_of },
        };
        (names, graph)
    }

    pub(crate) fn variable_count(&self) -> usize {
        match self {
            Self::Literals(variables) | Self::Variables(variables) => *variables,
            Self::Listed { element_of, .. } => element_of.len() / 2,
        }
    }

    pub(crate) fn element_count(&self) -> usize {
        match self {
            Self::Variables(variables) => *variables,
            _ => 2 * self.variable_count(),
        }
    }

    /// The literal that holds where `element` is in.
    #[inline]
    pub(crate) fn literal(&self, element: Element) -> Result<Lit, Violation> {
        let index = in_range(element, self.element_count())?;
        Ok(match self {
            Self::Literals(_) => Lit::new(element.0),
            Self::Variables(_) => Var::new(element.0).even(),
            Self::Listed { literal_of, .. } => Lit::new(literal_of[index]),
        })
    }

    /// The element of `literal` or, if it has none, of its dual.
    #[inline]
    pub(crate) fn element(&self, literal: Lit) -> Element {
        match self {
            Self::Literals(_) => Element(literal.code()),
            Self::Variables(_) => Element(literal.var().code()),
            Self::Listed { element_of, .. } => element_of[literal.index()],
        }
    }

    /// The assumption that `literal` holds. It says that an element is in, if it can.
    pub(crate) fn assumption(&self, literal: Lit) -> Assumption {
        match self {
            Self::Variables(_) if literal.is_odd() => Assumption::Out(self.element(literal)),
            _ => Assumption::In(self.element(literal)),
        }
    }

    /// The elements of a set of literals.
    pub(crate) fn elements<'v>(
        &self,
        literals: &Subset<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Subset<'v>, Error> {
        if let Self::Literals(_) = self {
            return Ok(literals.copy_in(workspace)?);
        }
        let mut elements = Subset::empty(self.element_count(), workspace)?;
        for literal in literals.literals() {
            if let Assumption::In(element) = self.assumption(literal) {
                elements.insert(element.0);
            }
        }
        Ok(elements)
    }

    /// As [`elements`](Self::elements), with no copy where the numbers are the same.
    pub(crate) fn rename_set<'v>(
        &self,
        literals: Subset<'v>,
        workspace: &Workspace<'v>,
    ) -> Result<Subset<'v>, Error> {
        match self {
            Self::Literals(_) => Ok(literals),
            _ => self.elements(&literals, workspace),
        }
    }

    /// The literals of a set of elements, which must be complete.
    pub(crate) fn literals<'v>(
        &self,
        elements: &Subset<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Subset<'v>, Error> {
        elements.check_universe(self.element_count())?;
        let mut literals = Subset::empty(2 * self.variable_count(), workspace)?;
        for even in Var::all(self.variable_count()).map(Var::even) {
            let [holds, dual_holds] =
                [even, !even].map(|end| self.assumption(end).holds_for(elements));
            if holds == dual_holds {
                return Err(Violation::NotComplete { element: self.element(even) }.into());
            }
            literals.take(even.flipped_if(dual_holds));
        }
        Ok(literals)
    }

    /// An error about the order of the literals, in the caller's terms.
    pub(crate) fn rename(&self, error: Error) -> Error {
        error.with_order_renamed(|Element(code)| self.element(Lit::new(code)))
    }
}
