//! From any graph on literals to the mirror poset with the same complete closed sets.

use super::{StoredPoset, Subset};
use crate::cost::Weight;
use crate::graph::{
    Digraph, Levels, Lit, NONE, StrongComponents, forced_footprint, forced_literals,
};
use crate::memory::{Footprint, into_owned};
use crate::model::{Objective, PricedEdge, Terms};
use crate::{Buffer, Control, Error, OutOfMemory, Workspace};

/// What became of a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Image {
    /// It is held exactly when this literal of the poset is.
    Literal(u32),
    /// Every complete closed set holds it, or none does.
    Forced(bool),
}

/// The code of a literal that is always held. That of its dual differs in the low bit, as usual.
const HELD: u32 = NONE - 1;

/// A graph on literals with its cycles merged and its forced literals removed.
///
/// The poset's pairs keep the order of their first old pairs, and the even literal of that pair
/// stays even.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Contraction<'w> {
    pub(crate) poset: StoredPoset<'w>,
    /// For each old pair, the code of its even literal's image.
    codes: Buffer<'w, u32>,
}

impl<'w> Contraction<'w> {
    /// `None` if the graph, which is its own mirror image, has no complete closed set. Loops and
    /// repeats are dropped, and the graph is not copied unless something merges or is forced.
    ///
    /// Gives [`Error::Stopped`] if `control` stops the probes for forced literals.
    pub(crate) fn new(
        mut graph: Digraph<'w>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Option<Self>, Error> {
        graph.simplify(workspace)?;
        let mut codes = workspace.buffer(graph.node_count() / 2, |pair| 2 * pair as u32)?;
        let levels = match Levels::new(&graph, workspace)? {
            Some(levels) => levels,
            None => {
                let components = StrongComponents::new(&graph, workspace)?;
                if components.contradiction().is_some() {
                    return Ok(None);
                }
                let pairs = merge(&components, &mut codes, workspace)?;
                graph = quotient(&graph, &codes, pairs, workspace)?;
                Levels::of_acyclic(&graph, workspace)?
            }
        };
        let forced = forced_literals(&graph, &levels, control, workspace)?;
        drop(levels);
        if !forced.is_empty() {
            let (kept, pairs) = without(&forced, workspace)?;
            graph = quotient(&graph, &kept, pairs, workspace)?;
            codes.iter_mut().for_each(|code| *code = code_of(&kept, *code));
        }
        Ok(Some(Self { poset: StoredPoset::from_lawful(graph), codes }))
    }

    /// Of a graph that is known to have no cycle and no forced literal.
    pub(crate) fn of_lawful(
        mut graph: Digraph<'w>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        graph.simplify(workspace)?;
        let codes = workspace.buffer(graph.node_count() / 2, |pair| 2 * pair as u32)?;
        Ok(Self { poset: StoredPoset::from_lawful(graph), codes })
    }

    pub(crate) const fn footprint(pairs: usize, arcs: usize) -> Footprint {
        let (literals, quotient) = (2 * pairs, Digraph::simplified_footprint(2 * pairs, arcs));
        let merged = StrongComponents::footprint(literals).scratch(Footprint::of::<u32>(literals));
        Footprint::NONE
            .scratch(Footprint::of::<u32>(literals))
            .and::<u32>(pairs)
            .then(merged)
            .then(quotient)
            .then(Levels::footprint(literals))
            .then(forced_footprint(pairs))
            .and::<u32>(pairs)
            .then(quotient)
    }

    /// How many pairs the old graph had.
    pub(crate) fn old_pair_count(&self) -> usize {
        self.codes.len()
    }

    #[inline]
    pub(crate) fn image(&self, old_literal: u32) -> Image {
        match code_of(&self.codes, old_literal) {
            code @ ..HELD => Image::Literal(code),
            code => Image::Forced(code == HELD),
        }
    }

    /// The old literals that a complete set of the poset's literals stands for.
    pub(crate) fn expand<'v>(
        &self,
        chosen: &Subset<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Subset<'v>, OutOfMemory> {
        let mut old = Subset::empty(2 * self.codes.len(), workspace)?;
        for even in (0..old.universe() as u32).step_by(2) {
            let held = match self.image(even) {
                Image::Literal(literal) => chosen.has(literal),
                Image::Forced(held) => held,
            };
            old.insert(even + u32::from(!held));
        }
        Ok(old)
    }

    /// Costs on the poset that give each set the cost of its expansion.
    pub(crate) fn objective<'v, W: Weight>(
        &self,
        old: &Objective<'_, W>,
        workspace: &Workspace<'v>,
    ) -> Result<Objective<'v, W>, Error> {
        let mut objective = Objective::<W>::zero(self.poset.pair_count(), workspace)?;
        objective.constant = old.constant.try_clone()?;
        for (gain, even) in old.gains.iter().zip((0..).step_by(2)) {
            match self.image(even) {
                Image::Literal(literal) => objective.charge(literal, &gain.negated()?)?,
                Image::Forced(true) => objective.constant.try_sub(gain)?,
                Image::Forced(false) => {}
            }
        }
        Ok(objective)
    }

    /// Terms on the poset that give each set the cost of its expansion.
    pub(crate) fn terms<'v, W: Weight>(
        &self,
        old: &Terms<'_, W>,
        workspace: &Workspace<'v>,
    ) -> Result<Terms<'v, W>, Error> {
        let objective = self.objective(&old.objective, workspace)?;
        let mut terms = Terms { objective, priced: workspace.with_capacity(old.priced.len())? };
        for PricedEdge { ends, both, neither } in old.priced.iter() {
            let price = |held: bool| if held { both } else { neither };
            match ends.map(|end| self.image(end.code())) {
                [Image::Literal(a), Image::Literal(b)] => {
                    let ends = [a, b].map(Lit::new);
                    terms.charge_pair(ends, both.try_clone()?, neither.try_clone()?, workspace)?;
                }
                [Image::Literal(free), Image::Forced(held)]
                | [Image::Forced(held), Image::Literal(free)] => {
                    terms.charge(Lit::new(free).flipped_if(!held), price(held))?;
                }
                [Image::Forced(held), Image::Forced(other)] if held == other => {
                    terms.objective.constant.try_add(price(held))?;
                }
                [Image::Forced(_), Image::Forced(_)] => {}
            }
        }
        Ok(terms)
    }

    /// The poset's literals that some old ones stand for. Those that are forced are left out.
    pub(crate) fn images(&self, old: &Subset<'_>) -> impl Iterator<Item = u32> {
        old.indices().filter_map(|literal| match self.image(literal) {
            Image::Literal(image) => Some(image),
            Image::Forced(_) => None,
        })
    }
}

into_owned!(Contraction<'static> { poset, codes });

#[inline]
fn code_of(codes: &[u32], literal: u32) -> u32 {
    codes[literal as usize / 2] ^ (literal & 1)
}

/// Gives each component and its mirror image one pair, and counts the pairs.
fn merge(
    components: &StrongComponents<'_>,
    codes: &mut [u32],
    workspace: &Workspace<'_>,
) -> Result<usize, OutOfMemory> {
    let mut literal_of = workspace.filled(components.count(), NONE)?;
    let mut next = 0;
    for (code, even) in codes.iter_mut().zip((0..).step_by(2)) {
        let component = components.of(even) as usize;
        if literal_of[component] == NONE {
            literal_of[component] = next;
            literal_of[components.of(even ^ 1) as usize] = next + 1;
            next += 2;
        }
        *code = literal_of[component];
    }
    Ok(next as usize / 2)
}

/// Codes that close the gaps which forced pairs leave, and how many pairs remain.
fn without<'w>(
    forced: &Subset<'_>,
    workspace: &Workspace<'w>,
) -> Result<(Buffer<'w, u32>, usize), OutOfMemory> {
    let mut pairs = 0;
    let codes = workspace.buffer(forced.universe() / 2, |pair| {
        let odd = forced.has(2 * pair as u32 + 1);
        if odd || forced.has(2 * pair as u32) {
            return HELD + u32::from(odd);
        }
        pairs += 1;
        2 * (pairs - 1)
    })?;
    Ok((codes, pairs as usize))
}

/// The arcs between images. No path between free literals passes through a forced one.
fn quotient<'w>(
    graph: &Digraph<'_>,
    codes: &[u32],
    pairs: usize,
    workspace: &Workspace<'w>,
) -> Result<Digraph<'w>, Error> {
    let arcs = graph.arcs().map(|(tail, head)| (code_of(codes, tail), code_of(codes, head)));
    let free = arcs.filter(|&(tail, head)| tail != head && tail.max(head) < HELD);
    let mut quotient = Digraph::from_arcs(2 * pairs, free, workspace)?;
    quotient.simplify(workspace)?;
    Ok(quotient)
}
