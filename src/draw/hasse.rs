//! The oriented Hasse diagram. Only the base is laid out; the other half is its reflection.

use core::fmt;

use super::layout::{Layout, Slot};
use super::svg::box_width;
use super::{Diagram, EDGE_LIMIT, Edge, Label, Mark, NODE_LIMIT, Node};
use crate::poset::HasseDiagram;
use crate::{Buffer, Element, Error, MirrorPoset, OrientablePoset, Subset, Workspace};

const LEGEND: &[(Mark, &str)] = &[
    (Mark::Base, "base"),
    (Mark::Plain, "its mirror image"),
    (Mark::Cover, "upper needs lower"),
    (Mark::Crossing, "crossing edge"),
];

impl<'w> Diagram<'w> {
    /// The Hasse diagram of `poset`, oriented at the complete closed subset `base`.
    ///
    /// The base is the lower half, each dual stands at its mirror image in the upper half, and the
    /// edges between the halves are marked as crossing. Time and memory are bounded by the limits.
    ///
    /// # Errors
    /// [`Error::TooLarge`] past [`NODE_LIMIT`] elements, at once, or past [`EDGE_LIMIT`] cover
    /// edges. Also if the poset breaks a law, `base` is not complete and closed, or memory runs out.
    ///
    /// ```
    /// use mirror_poset::{Element, Subset, Workspace, draw::Diagram, poset::PosetBuilder};
    ///
    /// // Elements 0 and 2 exclude each other: each needs the other's dual.
    /// let workspace = Workspace::heap();
    /// let mut builder = PosetBuilder::new(2, &workspace)?;
    /// builder.relate(Element::new(3), Element::new(0))?;
    /// let poset = builder.build()?;
    /// let base = Subset::from_elements(4, [1, 3].map(Element::new), &workspace)?;
    /// let names = ["tea", "no tea", "coffee", "no coffee"];
    ///
    /// let diagram = Diagram::hasse(&poset, &base, |element| names[element.index()], &workspace)?;
    /// assert!(diagram.svg().to_string().contains(">no coffee<"));
    /// assert_eq!(diagram.dot().to_string().matches(r#"class="crossing""#).count(), 2);
    /// # Ok::<(), mirror_poset::Error>(())
    /// ```
    pub fn hasse<L: fmt::Display>(
        poset: &impl MirrorPoset,
        base: &Subset<'_>,
        mut label: impl FnMut(Element) -> L,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let count = poset.element_count();
        Error::check_limit("elements to draw", count, NODE_LIMIT)?;
        let covers = HasseDiagram::new(poset, workspace)?;
        base.check_complete_closed(&covers)?;
        let half = Half::new(&covers, base, workspace)?;
        let layers = half.layers(workspace)?;
        let height = layers[..half.pairs.len()].iter().map(|layer| layer + 1).max().unwrap_or(0);

        let mut nodes = workspace.buffer(count, |index| {
            let label = Label::new(label(Element::new(index)));
            Node { width: box_width(&label), label, mark: Mark::Base, layer: 0, x: 0.0 }
        })?;
        let slots = workspace.buffer(layers.len(), |slot| match half.pairs.get(slot) {
            Some(&[low, high]) => {
                Slot { layer: layers[slot], width: nodes[low].width.max(nodes[high].width) }
            }
            None => Slot { layer: height, width: 0.0 },
        })?;
        let layout = Layout::new(&slots, &half.edges, workspace)?;
        for (pair, &[low, high]) in half.pairs.iter().enumerate() {
            let (Slot { layer, width }, x) = (slots[pair], layout.x(pair));
            (nodes[low].layer, nodes[low].x, nodes[low].width) = (layer, x, width);
            (nodes[high].layer, nodes[high].x, nodes[high].width) =
                (2 * height - 1 - layer, x, width);
            nodes[high].mark = Mark::Plain;
        }

        let mut diagram = Self {
            legend: LEGEND,
            title: Label::default(),
            nodes,
            edges: workspace.with_capacity(2 * half.edges.len())?,
            bends: workspace.with_capacity(2 * layout.bend_count())?,
        };
        half.route(&layout, &mut diagram);
        Ok(diagram)
    }
}

/// The base as a graph of its own. Node `i` is pair `i`. After those comes a node on the mirror
/// line for each crossing pair, joined to both lower ends, which draws them together.
struct Half<'w> {
    /// Each element of the base, and its dual.
    pairs: Buffer<'w, [usize; 2]>,
    /// `(lower, upper)`: the edges within the base, then two for each crossing pair.
    edges: Buffer<'w, (usize, usize)>,
    inner_edges: usize,
}

impl<'w> Half<'w> {
    fn new(
        covers: &impl OrientablePoset,
        base: &Subset<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let mut pairs = workspace.with_capacity(base.len())?;
        pairs.extend(base.iter().map(|low| [low.index(), covers.dual(low).index()]));
        let mut pair_of = workspace.filled(base.universe(), 0)?;
        for (pair, &[low, high]) in pairs.iter().enumerate() {
            (pair_of[low], pair_of[high]) = (pair, pair);
        }
        let rising = |within: bool| {
            let all = base.iter().flat_map(|low| covers.upper_covers(low).map(move |up| (low, up)));
            let wanted = all.filter(move |&(_, upper)| base.contains(upper) == within);
            wanted.map(|(lower, upper)| (pair_of[lower.index()], pair_of[upper.index()]))
        };
        let (inner_edges, crossing) = (rising(true).count(), rising(false).count());
        Error::check_limit("edges to draw", 2 * inner_edges + crossing, EDGE_LIMIT)?;

        let mut edges = workspace.with_capacity(inner_edges + 2 * crossing)?;
        edges.extend(rising(true));
        for ((a, b), meeting) in rising(false).filter(|(a, b)| a < b).zip(pairs.len()..) {
            edges.extend([(a, meeting), (b, meeting)]);
        }
        Ok(Self { pairs, edges, inner_edges })
    }

    /// Each node's layer: as near to the mirror line as it can be, unless sinking it to the nodes
    /// below shortens its edges in all.
    fn layers(&self, workspace: &Workspace<'w>) -> Result<Buffer<'w, usize>, Error> {
        let pairs = self.pairs.len();
        let meetings = (self.edges.len() - self.inner_edges) / 2;
        let mut depths = workspace.buffer(pairs + meetings, |node| usize::from(node < pairs))?;
        for _ in 0..pairs {
            for &(lower, upper) in self.edges.iter() {
                depths[lower] = depths[lower].max(depths[upper] + 1);
            }
        }
        let mut sunk = true;
        while core::mem::take(&mut sunk) {
            for node in 0..pairs {
                let below = self.edges.iter().filter(|edge| edge.1 == node);
                let above = self.edges.iter().filter(|edge| edge.0 == node);
                let floor = below.clone().map(|edge| depths[edge.0] - 1).min().unwrap_or(0);
                if below.count() > above.count() && floor > depths[node] {
                    (depths[node], sunk) = (floor, true);
                }
            }
        }
        let deepest = depths.iter().copied().max().unwrap_or(0);
        depths.iter_mut().for_each(|depth| *depth = deepest - *depth);
        Ok(depths)
    }

    /// Gives the diagram each edge and its mirror image.
    fn route(&self, layout: &Layout<'_>, diagram: &mut Diagram<'_>) {
        let mut add = |lower, upper, mark, rising: &[f64], reflected: &[f64]| {
            let first = diagram.bends.len();
            diagram.bends.extend(rising.iter().chain(reflected.iter().rev()).copied());
            diagram.edges.push(Edge { lower, upper, mark, bends: first..diagram.bends.len() });
        };
        for (edge, &(lower, upper)) in self.edges[..self.inner_edges].iter().enumerate() {
            let (lower, upper) = (self.pairs[lower], self.pairs[upper]);
            add(lower[0], upper[0], Mark::Cover, layout.bends(edge), &[]);
            add(upper[1], lower[1], Mark::Cover, &[], layout.bends(edge));
        }
        for first in (self.inner_edges..self.edges.len()).step_by(2) {
            for (from, to) in [(first, first + 1), (first + 1, first)] {
                let (lower, upper) = (self.pairs[self.edges[from].0], self.pairs[self.edges[to].0]);
                add(lower[0], upper[1], Mark::Crossing, layout.bends(from), layout.bends(to));
            }
        }
    }
}
