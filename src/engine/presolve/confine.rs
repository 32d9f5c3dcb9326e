//! Unconfined literals (Xiao and Nagamochi).
//!
//! Suppose that every best solution holds some set of literals. Take a neighbour of the set that
//! outweighs the members it conflicts with. Something else must keep it out, or it could replace
//! them. If nothing can, the supposition is false; if only one literal can, that joins the set.

use super::rule::{Finding, Survey};
use crate::cost::Weight;
use crate::engine::params::MOST_CONFINED;
use crate::engine::state::Global;
use crate::graph::Lit;
use crate::{Buffer, Error};

type Members = heapless::Vec<Lit<Global>, MOST_CONFINED>;

/// What keeps a neighbour of the set out of every best solution.
enum Guard {
    Nothing,
    Only(Lit<Global>),
    Unknown,
}

/// Finds that some best solution lacks `literal`. `frontier` is scratch for the set's neighbours.
pub(crate) fn find<W: Weight>(
    survey: &mut Survey<'_, '_, '_, W>,
    literal: Lit<Global>,
    frontier: &mut Buffer<'_, Lit<Global>>,
) -> Result<Option<Finding>, Error> {
    let mut members = Members::new();
    frontier.clear();
    survey.marks.clear();
    let mut joining = Some(literal);
    while let Some(member) = joining.take() {
        let Survey { state, lists, marks } = survey;
        let widen = |neighbour, _| {
            let has_room = frontier.len() < frontier.capacity() && neighbour != member;
            if has_room && marks.insert(neighbour) {
                frontier.push(neighbour);
            }
            has_room
        };
        if !lists.can_yield(state, member)
            || members.push(member).is_err()
            || !lists.walk(state, member, widen)
        {
            break;
        }
        for &neighbour in frontier.iter() {
            match guard(survey, &members, neighbour)? {
                Guard::Nothing => return Ok(Some(Finding::fix(!literal))),
                Guard::Only(guard) => joining = joining.or(Some(guard)),
                Guard::Unknown => {}
            }
        }
    }
    Ok(None)
}

/// The set's neighbours are marked.
fn guard<W: Weight>(
    Survey { state, lists, marks }: &mut Survey<'_, '_, '_, W>,
    members: &Members,
    neighbour: Lit<Global>,
) -> Result<Guard, Error> {
    let (mut displaced, mut guard) = (Members::new(), None);
    let at_most_one = lists.walk(state, neighbour, |other, _| match other {
        _ if other == neighbour => false,
        _ if marks.has(other) => true,
        _ if members.contains(&other) => displaced.push(other).is_ok(),
        _ => guard.replace(other).is_none(),
    });
    if !at_most_one || !lists.is_plain(state, neighbour.var()) {
        return Ok(Guard::Unknown);
    }
    let mut spare = state.gain(neighbour)?;
    for member in displaced {
        spare.try_sub(&state.gain(member)?)?;
    }
    Ok(if spare.sign().is_lt() {
        Guard::Unknown
    } else {
        guard.map_or(Guard::Nothing, Guard::Only)
    })
}
