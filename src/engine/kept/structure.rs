//! What no cost or assumption changes: the edges, and the components that they make.

use crate::graph::{Digraph, Lit, Sides, Table, Var};
use crate::memory::Footprint;
use crate::model::{Incidence, PricedEdge};
use crate::{Error, Workspace};

#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(super) struct Structure<'w> {
    pub(super) hard: Digraph<'w>,
    pub(super) sides: Sides<'w>,
    pub(super) incidence: Incidence<'w>,
    /// From each component to its variables, in rising order.
    members: Digraph<'w>,
    component_of: Table<'w, Var, u32>,
    /// Each variable's place among the members of its component.
    ranks: Table<'w, Var, u32>,
}

impl<'w> Structure<'w> {
    pub(super) fn new<W>(
        hard: Digraph<'w>,
        priced: &[PricedEdge<W>],
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let variables = hard.node_count() / 2;
        let ties = priced.iter().map(|edge| [edge.ends[0], !edge.ends[1]]);
        let sides = Sides::new(&hard, ties, workspace)?;
        let mut component_of = Table::from(workspace.filled(variables, 0)?);
        let mut components = 0;
        for variable in Var::all(variables) {
            let least = sides.component(variable);
            component_of[variable] =
                if least == variable { components } else { component_of[least] };
            components += u32::from(least == variable);
        }
        let members = component_of.iter().copied().zip(0..);
        let members = Digraph::from_arcs(components as usize, members, workspace)?;
        let mut ranks = Table::from(workspace.filled(variables, 0)?);
        for component in 0..components {
            let ranked = members.heads(component).iter().zip(0..);
            ranked.for_each(|(&member, rank)| ranks[Var::new(member)] = rank);
        }
        let incidence = Incidence::new(variables, priced, workspace)?;
        Ok(Self { hard, sides, incidence, members, component_of, ranks })
    }

    /// Without the graph that it is given.
    pub(super) const fn footprint(variables: usize, priced: usize) -> Footprint {
        Sides::footprint(variables)
            .and::<u32>(variables)
            .then(Digraph::footprint(variables, variables))
            .and::<u32>(variables)
            .then(Incidence::footprint(variables, priced))
    }

    pub(super) fn variable_count(&self) -> usize {
        self.component_of.len()
    }

    pub(super) fn component_count(&self) -> usize {
        self.members.node_count()
    }

    pub(super) fn component_of(&self, literal: Lit) -> u32 {
        self.component_of[literal.var()]
    }

    pub(super) fn rank(&self, variable: Var) -> u32 {
        self.ranks[variable]
    }

    pub(super) fn members(&self, component: u32) -> impl ExactSizeIterator<Item = Var> + Clone {
        self.members.heads(component).iter().map(|&member| Var::new(member))
    }

    /// The priced edges that end at `variable`.
    #[inline]
    pub(super) fn edges_at<'a, W>(
        &'a self,
        variable: Var,
        priced: &'a [PricedEdge<W>],
    ) -> impl Iterator<Item = &'a PricedEdge<W>> + Clone {
        self.incidence.edges_at(variable, priced)
    }

    /// Each priced edge of some whole components, which have these `variables`.
    pub(super) fn edges_from<'a, W>(
        &'a self,
        variables: impl Iterator<Item = Var> + Clone,
        priced: &'a [PricedEdge<W>],
    ) -> impl Iterator<Item = &'a PricedEdge<W>> + Clone {
        self.incidence.edges_of(variables, |_| false, priced)
    }
}
