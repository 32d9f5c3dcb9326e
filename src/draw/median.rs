//! The median graph, in layers by distance from a base.

use core::fmt;

use super::layout::{Layout, Slot};
use super::svg::box_width;
use super::{Diagram, EDGE_LIMIT, Edge, Label, Mark, NODE_LIMIT, Node};
use crate::semilattice::{distance, subsets};
use crate::{Buffer, Error, MirrorPoset, Subset, Workspace};

const LEGEND: &[(Mark, &str)] =
    &[(Mark::Optimum, "optimum"), (Mark::Cover, "one element swapped for its dual")];

impl<'w> Diagram<'w> {
    /// The median graph of `poset`: its complete closed subsets, joined where two differ in one
    /// pair.
    ///
    /// `base` stands at the bottom and the others by their distance from it, which makes this the
    /// Hasse diagram of the semilattice rooted there. `optimum` is marked. Time and memory are
    /// bounded by the limits.
    ///
    /// # Errors
    /// [`Error::TooLarge`] past [`NODE_LIMIT`] subsets, without counting them all, or past
    /// [`EDGE_LIMIT`] edges. Also if the poset is seen to break a law, `base` or `optimum` is not
    /// complete and closed, or memory runs out.
    ///
    /// ```
    /// use mirror_poset::{Subset, Workspace, draw::Diagram, poset::PosetBuilder, search};
    ///
    /// let workspace = Workspace::heap();
    /// let poset = PosetBuilder::new(2, &workspace)?.build()?;
    /// let costs = [3, 1, 2, 5];
    /// let best = search::minimize(&poset, &costs)?.into_subset();
    ///
    /// let label = |subset: &Subset<'_>| format!("{subset:?}");
    /// let square = Diagram::median_graph(&poset, &best, &best, label, &workspace)?;
    /// assert!(square.dot().to_string().contains(r#"label="{1, 2}", class="optimum""#));
    /// # Ok::<(), mirror_poset::Error>(())
    /// ```
    pub fn median_graph<L: fmt::Display>(
        poset: &impl MirrorPoset,
        base: &Subset<'_>,
        optimum: &Subset<'_>,
        mut label: impl FnMut(&Subset<'_>) -> L,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let all = few_subsets(poset, workspace)?;
        optimum.check_complete_closed(poset)?;
        let mut nodes = workspace.try_buffer(all.len(), |index| {
            let subset = &all[index];
            let layer = distance(poset, base, subset)?;
            let mark = if subset == optimum { Mark::Optimum } else { Mark::Plain };
            let label = Label::new(label(subset));
            Ok::<_, Error>(Node { width: box_width(&label), label, mark, layer, x: 0.0 })
        })?;

        let pairs = (0..all.len()).flat_map(|a| (0..all.len()).map(move |b| (a, b)));
        let rising = pairs.filter(|&(lower, upper)| {
            nodes[lower].layer + 1 == nodes[upper].layer
                && all[upper].iter().filter(|&element| !all[lower].contains(element)).count() == 1
        });
        let edge_count = rising.clone().count();
        Error::check_limit("edges to draw", edge_count, EDGE_LIMIT)?;
        let mut ends = workspace.with_capacity(edge_count)?;
        ends.extend(rising);

        let slot = |index: usize| Slot { layer: nodes[index].layer, width: nodes[index].width };
        let layout = Layout::new(&workspace.buffer(nodes.len(), slot)?, &ends, workspace)?;
        nodes.iter_mut().enumerate().for_each(|(index, node)| node.x = layout.x(index));
        let edges = workspace.buffer(edge_count, |index| {
            let (lower, upper) = ends[index];
            Edge { lower, upper, mark: Mark::Cover, bends: 0..0 }
        })?;
        Ok(Self { legend: LEGEND, title: Label::default(), nodes, edges, bends: Buffer::new() })
    }
}

fn few_subsets<'w>(
    poset: &impl MirrorPoset,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, Subset<'w>>, Error> {
    let check = |count| Error::check_limit("or more subsets to draw", count, NODE_LIMIT);
    // The graph is connected, and each pair is swapped along some edge.
    check(poset.element_count() / 2 + 1)?;
    let mut all = workspace.with_capacity(NODE_LIMIT)?;
    let mut lister = subsets(poset, workspace)?;
    while let Some(subset) = lister.advance() {
        check(all.len() + 1)?;
        all.push(subset.copy_in(workspace)?);
    }
    Ok(all)
}
