//! Weighted edges from outside the crate.

use super::terms::{PRICED_LIMIT, Terms};
use crate::cost::{Arithmetic, Cost};
use crate::graph::{Lit, Var};
use crate::{Element, Error, Workspace};

/// The terms that `charge` makes of each `(u, v, weight)`. It is given the even literals of the two
/// ends, which stand for their being chosen, and makes at most one priced edge. `noun` names an
/// end in errors.
pub(crate) fn terms_of_edges<'w, C: Cost>(
    (noun, vertex_count): (&'static str, usize),
    edges: impl IntoIterator<Item = (usize, usize, C)>,
    mut charge: impl FnMut(&mut Terms<'w, C::Weight>, [Lit; 2], C::Weight) -> Result<(), Error>,
    workspace: &Workspace<'w>,
) -> Result<Terms<'w, C::Weight>, Error> {
    Error::check_limit("vertices", vertex_count, Element::LIMIT / 2)?;
    let literal =
        |at| Error::check_index(noun, at, vertex_count).map(|()| Var::new(at as u32).even());
    let edges = edges.into_iter();
    Error::check_limit("edges", edges.size_hint().0, PRICED_LIMIT)?;
    let mut terms = Terms::new(vertex_count, edges.size_hint().0, workspace)?;
    for ((u, v, weight), count) in edges.zip(1..) {
        Error::check_limit("edges", count, PRICED_LIMIT)?;
        charge(
            &mut terms,
            [literal(u)?, literal(v)?],
            weight.into_weight()?.charged_to(workspace)?,
        )?;
    }
    Ok(terms)
}
