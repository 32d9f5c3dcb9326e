//! The components with crossing distance 0, which cost one closure of one side.

use crate::closure::Forest;
use crate::cost::Weight;
use crate::memory::Footprint;
use crate::poset::{Digraph, Objective, Sides};
use crate::{Control, Element, Error, Poset, Subset, Workspace};

/// The first side of each untangled component, with one element for each pair.
struct OneSide<'a> {
    graph: &'a Digraph<'a>,
    sides: &'a Sides<'a>,
}

impl Poset for OneSide<'_> {
    fn element_count(&self) -> usize {
        self.graph.node_count() / 2
    }

    #[inline]
    fn predecessors(&self, Element(pair): Element) -> impl Iterator<Item = Element> {
        let heads = if self.sides.is_tangled(pair) {
            &[]
        } else {
            self.graph.heads(self.sides.first_side(pair))
        };
        crate::poset::Heads::<1>::new(heads)
    }
}

/// Chooses a literal of each untangled pair. Returns how much more any choice could gain, which is
/// zero unless `control` stopped the flow.
pub(super) fn choose<W: Weight>(
    graph: &Digraph<'_>,
    sides: &Sides<'_>,
    objective: &Objective<'_, W>,
    chosen: &mut Subset<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'_>,
) -> Result<W, Error> {
    let side = OneSide { graph, sides };
    let pairs = (0..side.element_count() as u32).filter(|&pair| !sides.is_tangled(pair));
    if pairs.clone().next().is_none() {
        return Ok(W::zero());
    }
    let mut forest = Forest::with_capacity(side.element_count(), workspace)?;
    let mut closure = Subset::empty(side.element_count(), workspace)?;
    let gain = |Element(pair)| {
        if sides.is_tangled(pair) { Ok(W::zero()) } else { objective.gain(sides.first_side(pair)) }
    };
    let mut missed = W::zero();
    if forest.solve(&side, gain, control)? {
        forest.mark_smallest(&side, &mut closure)?;
    } else {
        missed = forest.surplus()?;
    }
    pairs.for_each(|pair| chosen.insert(sides.first_side(pair) ^ u32::from(!closure.has(pair))));
    Ok(missed)
}

pub(super) const fn footprint<W: Weight>(pairs: usize) -> Footprint {
    Forest::<W>::footprint(pairs).then(Subset::footprint(pairs))
}
