//! Folding: a literal that outweighs all its neighbours, or all but any one of them.

use super::rule::{Finding, Survey};
use crate::Error;
use crate::cost::Weight;
use crate::engine::state::Global;
use crate::graph::Lit;

/// `literal` is preferred and has no priced edge, so it can hold whenever no neighbour does, and can
/// push out neighbours that are able to yield.
///
/// If it outweighs all its neighbours together, it holds. If it outweighs all but any one, then
/// either all of them hold or none does. If it outweighs all but one in particular, it is that
/// one's dual.
pub(crate) fn find<W: Weight>(
    Survey { state, lists, .. }: &mut Survey<'_, '_, '_, W>,
    literal: Lit<Global>,
    neighbours: &[Lit<Global>],
) -> Result<Option<Finding>, Error> {
    match *neighbours {
        _ if neighbours.contains(&literal) => return Ok(Some(Finding::fix(!literal))),
        [] => return Ok(Some(Finding::fix(literal))),
        [only] => return Ok(Some(Finding::merge(literal, !only))),
        _ => {}
    }
    // The heaviest neighbour so far, with its weight if it can yield; the lightest weight; and what
    // is left of the literal's gain after paying for all but the heaviest.
    let (mut heaviest, mut lightest) = (None::<(Lit<Global>, Weighs<W>)>, Weighs::TooMuch);
    let mut spare = state.gain(literal)?;
    for &neighbour in neighbours {
        let weight = match lists.can_yield(state, neighbour) {
            true => Weighs::Just(state.gain(neighbour)?.max(W::zero())),
            false => Weighs::TooMuch,
        };
        if let (Weighs::Just(amount), true) = (&weight, weight < lightest) {
            lightest = Weighs::Just(amount.try_clone()?);
        }
        let lighter = match heaviest.take_if(|(_, known)| *known < weight) {
            None if heaviest.is_some() => Some(weight),
            beaten => {
                heaviest = Some((neighbour, weight));
                beaten.map(|(_, known)| known)
            }
        };
        match lighter {
            Some(Weighs::Just(amount)) if amount <= spare => spare.try_sub(&amount)?,
            Some(_) => return Ok(None),
            None => {}
        }
    }
    Ok(Some(match (heaviest, lightest) {
        (Some((_, Weighs::Just(most))), _) if most <= spare => Finding::fix(literal),
        (Some((_, Weighs::Just(most))), Weighs::Just(least)) if most <= spare.plus(&least)? => {
            Finding::Fold(literal)
        }
        (Some((neighbour, _)), _) => Finding::merge(literal, !neighbour),
        _ => return Ok(None),
    }))
}

/// What it costs to push a neighbour out.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Weighs<W> {
    Just(W),
    /// It cannot yield.
    TooMuch,
}
