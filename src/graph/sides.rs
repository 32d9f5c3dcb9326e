//! Connected components of a graph on literals, and which of them are balanced.

use super::colouring::Colouring;
use super::digraph::Digraph;
use super::literal::{Given, Lit, Var};
use super::table::Table;
use crate::memory::Footprint;
use crate::{OutOfMemory, Workspace};

/// The variables of a graph on literals, grouped into connected components.
///
/// A component is *balanced* if no literal is connected to its dual. It then falls into two
/// *sides*, mirror images with no edge between them. Either side is a base with no crossing edge,
/// and the component's complete closed sets are the closed sets of the other.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Sides<'w> {
    /// For each even literal, the literal on its side of the component's least variable, flipped
    /// once the sides are swapped.
    roots: Table<'w, Var, Lit>,
    /// By a component's least variable.
    unbalanced: Table<'w, Var, bool>,
}

impl<'w> Sides<'w> {
    /// The sides of `graph`, which is its own mirror image, with more `edges` that each join two
    /// literals of one side. Takes about linear time.
    pub(crate) fn new(
        graph: &Digraph<'_>,
        edges: impl Iterator<Item = [Lit; 2]>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let variables = graph.node_count() / 2;
        let mut colouring = Colouring::new(variables, workspace)?;
        let mut unbalanced = Table::from(workspace.filled(variables, false)?);
        let mut tie = |a: Lit, b: Lit| {
            if !colouring.tie(a, b) {
                unbalanced[a.var()] = true;
            }
        };
        for tail in 0..graph.node_count() as u32 {
            // Of an arc and its mirror image, one leads to a variable that is no greater.
            for &head in graph.heads(tail).iter().filter(|&&head| head <= tail | 1) {
                tie(Lit::new(tail), Lit::new(head));
            }
        }
        edges.for_each(|[a, b]| tie(a, b));
        let roots = colouring.into_roots();
        for variable in Var::all(variables) {
            unbalanced[roots[variable].var()] |= unbalanced[variable];
        }
        Ok(Self { roots, unbalanced })
    }

    pub(crate) const fn footprint(variables: usize) -> Footprint {
        Colouring::<Given>::footprint(variables).and::<bool>(variables)
    }

    /// Whether the variable's component has crossing distance 0.
    #[inline]
    pub(crate) fn is_balanced(&self, variable: Var) -> bool {
        !self.unbalanced[self.roots[variable].var()]
    }

    /// The least variable of the variable's component.
    #[inline]
    pub(crate) fn component(&self, variable: Var) -> Var {
        self.roots[variable].var()
    }

    /// The variables of the components that are not balanced.
    pub(crate) fn unbalanced(&self) -> impl Iterator<Item = Var> + Clone {
        Var::all(self.roots.len()).filter(|&variable| !self.is_balanced(variable))
    }

    /// Swaps the sides of each component whose first side gains more than its second. `gain` is
    /// that of a variable's even literal over its odd one.
    pub(crate) fn put_lighter_first(
        &mut self,
        gain: impl Fn(Var) -> i64,
        workspace: &Workspace<'_>,
    ) -> Result<(), OutOfMemory> {
        let mut totals = Table::from(workspace.filled(self.roots.len(), 0_i64)?);
        for (variable, root) in Var::all(self.roots.len()).zip(self.roots.iter()) {
            let (total, gain) = (&mut totals[root.var()], gain(variable));
            *total = total.saturating_add(if root.is_odd() { gain.saturating_neg() } else { gain });
        }
        for root in self.roots.iter_mut() {
            *root = root.flipped_if(totals[root.var()] > 0);
        }
        Ok(())
    }

    /// The variable's literal on the first side of its component, which starts as the side of the
    /// component's least literal. It means nothing unless the component is balanced.
    #[inline]
    pub(crate) fn first_side(&self, variable: Var) -> Lit {
        self.roots[variable].mapped_to(variable.even())
    }
}
