//! Checks that an implementation of the traits obeys their laws.

use super::{HasseDiagram, MirrorPoset, OrientablePoset, Paired};
use crate::graph::{
    Digraph, Levels, NONE, StrongComponents, check_acyclic, forced_literals, reduce,
};
use crate::{Control, Element, Error, Violation, Workspace};

/// Checks that `poset` is a mirror poset.
///
/// The laws are those of the order that the edges generate, so the edges themselves need not come
/// in mirror pairs, and an edge from an element to itself is ignored. Memory is linear. So is time
/// on most posets; at worst it is one pass over the poset for every 64 elements.
///
/// # Errors
/// An [`Error::Violation`] that names the elements at fault, or if memory runs out.
///
/// ```
/// use mirror_poset::{Element, MirrorPoset, Poset, Violation, Workspace, poset::validate};
///
/// /// Has 0 below 2, but forgets the mirror image, 3 below 1.
/// struct Lopsided;
///
/// impl Poset for Lopsided {
///     fn element_count(&self) -> usize { 4 }
///     fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
///         (element.index() == 2).then_some(Element::new(0)).into_iter()
///     }
/// }
///
/// impl MirrorPoset for Lopsided {
///     fn dual(&self, element: Element) -> Element { Element::new(element.index() ^ 1) }
/// }
///
/// let violation = Violation::NotMirrored { upper: Element::new(2), lower: Element::new(0) };
/// assert_eq!(validate(&Lopsided, &Workspace::heap()), Err(violation.into()));
/// ```
pub fn validate(poset: &impl MirrorPoset, workspace: &Workspace<'_>) -> Result<(), Error> {
    let mut paired = Paired::new(poset, workspace)?;
    let given = paired.on_literals(|element| poset.predecessors(element), workspace)?;
    check_mirror_law(given, &mut paired.graph, workspace)
        .and_then(|()| check_order(&paired.graph, workspace))
        .map_err(|error| paired.rename(error))
}

/// Checks what [`validate`] does, and that `lower_covers` gives exactly the covers, each once.
///
/// Time and memory are those of [`HasseDiagram::new`].
///
/// # Errors
/// As [`validate`], or [`Violation::NotCover`] or [`Violation::MissingCover`].
///
/// ```
/// use mirror_poset::poset::{HasseDiagram, PosetBuilder, validate_covers};
///
/// let workspace = mirror_poset::Workspace::heap();
/// let poset = PosetBuilder::new(3, &workspace)?.build()?;
/// validate_covers(&HasseDiagram::new(&poset, &workspace)?, &workspace)?;
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn validate_covers(
    poset: &impl OrientablePoset,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    validate(poset, workspace)?;
    let diagram = HasseDiagram::new(poset, workspace)?;
    let mut owed = workspace.filled(2 * diagram.pair_count(), false)?;
    for upper in (0..owed.len()).map(Element::new) {
        diagram.lower_covers(upper).for_each(|lower| owed[lower.index()] = true);
        for lower in poset.lower_covers(upper) {
            if !owed.get_mut(lower.index()).is_some_and(core::mem::take) {
                return Err(Violation::NotCover { upper, lower }.into());
            }
        }
        if let Some(lower) = diagram.lower_covers(upper).find(|lower| owed[lower.index()]) {
            return Err(Violation::MissingCover { upper, lower }.into());
        }
    }
    Ok(())
}

/// Checks that a graph which is its own mirror image has no cycle and no path between duals.
pub(super) fn check_order(graph: &Digraph<'_>, workspace: &Workspace<'_>) -> Result<(), Error> {
    let levels = Levels::of_acyclic(graph, workspace)?;
    let forced = forced_literals(graph, &levels, &mut Control::new(), workspace)?;
    // The highest forced literal is the cause; the others may only be below it.
    match levels.order.iter().find(|&&literal| forced.has(literal)) {
        Some(&lower) => {
            Err(Violation::ComparableDuals { upper: Element(lower ^ 1), lower: Element(lower) })?
        }
        None => Ok(()),
    }
}

/// Checks that `given` generates the same order as `mirrored`, which adds the mirror image of each
/// of its arcs: that is, that it has every cover of that order. May reduce `mirrored`.
fn check_mirror_law(
    given: Digraph<'_>,
    mirrored: &mut Digraph<'_>,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    let lacks = |(tail, head): (u32, u32)| {
        Err(Violation::NotMirrored { upper: Element(head ^ 1), lower: Element(tail ^ 1) }.into())
    };
    let components = StrongComponents::new(&given, workspace)?;
    check_acyclic(&given, &components)?;
    if given.arc_count() == mirrored.arc_count() {
        return Ok(());
    }
    // An arc against the given order is no path of it. With no such arc there is no cycle either.
    if let Some(arc) = mirrored.arcs().find(|arc| components.of(arc.0) < components.of(arc.1)) {
        return lacks(arc);
    }
    reduce(mirrored, &mut Control::new(), workspace)?;
    let mut last_tail = workspace.filled(given.node_count(), NONE)?;
    for tail in 0..given.node_count() as u32 {
        given.heads(tail).iter().for_each(|&head| last_tail[head as usize] = tail);
        let mut covers = mirrored.heads(tail).iter();
        if let Some(&head) = covers.find(|&&head| last_tail[head as usize] != tail) {
            return lacks((tail, head));
        }
    }
    Ok(())
}
