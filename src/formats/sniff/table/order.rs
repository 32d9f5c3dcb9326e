//! The order of the columns of choices, from their headings.

use alloc::vec::Vec;

use crate::OutOfMemory;
use crate::formats::clues::{Heading, Number, Role};
use crate::formats::limits::collect;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// The headings are one series, or say nothing.
    Certain,
    /// Another order may be meant.
    Likely,
    /// The words say that the worst comes first, and the numbers or the cells do not allow for that.
    Contradictory,
}

/// Puts `columns` in the order that their headings give. With `is_worst_first` the lists are turned
/// round later, so the words are not heeded.
pub(super) fn sort(
    columns: &mut [usize],
    headings: &[Heading],
    is_worst_first: bool,
) -> Result<Order, OutOfMemory> {
    // A heading may span the columns after it.
    let headed =
        columns.iter().rposition(|&it| !headings[it].is_empty()).map_or(0, |last| last + 1);
    let columns = &mut columns[..headed];
    let own = collect(columns.iter().map(|&column| &headings[column]))?;
    let [first, .., last] = own[..] else {
        let is_reversed =
            !is_worst_first && own.first().is_some_and(|only| only.begins_with_worst());
        return Ok(if is_reversed { Order::Contradictory } else { Order::Certain });
    };

    let places =
        by_places(&own)?.filter(|_| !is_worst_first).map(|places| (places, Order::Certain));
    if let Some((keys, order)) = places.map_or_else(|| by_numbers(&own), |it| Ok(Some(it)))? {
        let mut sorted = collect(keys.into_iter().zip(columns.iter().copied()))?;
        sorted.sort_unstable();
        columns.iter_mut().zip(sorted).for_each(|(place, (_, column))| *place = column);
        let (best, worst) = (&headings[columns[0]], &headings[columns[headed - 1]]);
        return Ok(match (best.is_worst(), worst.is_worst()) {
            _ if is_worst_first => order,
            (true, true) => Order::Likely,
            (true, false) => Order::Contradictory,
            (false, _) if worst.is_best() && !best.is_best() => Order::Contradictory,
            _ => order,
        });
    }
    if is_worst_first {
        return Ok(Order::Certain);
    } else if first.is_worst() && !last.is_worst() {
        columns.reverse();
        return Ok(Order::Likely);
    }
    let is_uniform = own.iter().all(|it| it.stem() == first.stem() && it.numbers().is_empty());
    let is_spanned = first.is_best() && last.is_worst() && own.len() <= 3;
    Ok(if is_uniform || is_spanned { Order::Certain } else { Order::Likely })
}

/// The places that the headings name, as `Top choice`, `2nd`, `Choice 3` and `Last choice` do.
fn by_places(headings: &[&Heading]) -> Result<Option<Vec<usize>>, OutOfMemory> {
    let place = |it: &&Heading| {
        it.place().or(it.is_best().then_some(1)).or(it.is_worst().then_some(usize::MAX))
    };
    let places = collect(headings.iter().map_while(place))?;
    Ok((places.len() == headings.len() && are_distinct(&places)?).then_some(places))
}

/// Keys from the numbers that stand at the same place in each heading, and differ.
fn by_numbers(headings: &[&Heading]) -> Result<Option<(Vec<usize>, Order)>, OutOfMemory> {
    const MOST_NUMBERS: usize = 8;
    let numbers = collect(headings.iter().map(|heading| heading.numbers()))?;
    let shared = numbers.iter().map(Vec::len).min().unwrap_or(0).min(MOST_NUMBERS);
    let mut series = Vec::new();
    for at in 0..shared {
        let values = collect(numbers.iter().map(|own| own[at].value))?;
        if are_distinct(&values)? {
            series.push(keys(values, numbers[0][at], headings[0].stem().is_empty()));
        }
    }
    let strongest = series.iter().map(|it| it.0).max();
    series.retain(|it| Some(it.0) == strongest);
    let same_order = |a: &[usize], b: &[usize]| {
        a.windows(2).zip(b.windows(2)).all(|(a, b)| (a[0] < a[1]) == (b[0] < b[1]))
    };
    let agree = series.windows(2).all(|two| same_order(&two[0].1, &two[1].1));
    Ok(series
        .into_iter()
        .next()
        .map(|(_, keys, order)| (keys, if agree { order } else { Order::Likely })))
}

/// How strongly a series of numbers speaks for an order, keys in that order, and how sure it is.
/// They are bare if their headings have no words.
fn keys(mut values: Vec<usize>, like: Number, is_bare: bool) -> (u8, Vec<usize>, Order) {
    let (least, most) = values.iter().fold((usize::MAX, 0), |(a, b), &it| (a.min(it), b.max(it)));
    let counts = least <= 1 && most - least < 2 * values.len();
    let sure = |is_sure| if is_sure { Order::Certain } else { Order::Likely };
    let as_written =
        |values: &mut [usize]| values.iter_mut().zip(0..).for_each(|(it, at)| *it = at);
    let is_ascending = values.is_sorted();
    let (strength, order) = match like.role {
        Role::Points => {
            values.iter_mut().for_each(|value| *value = most - *value);
            (2, Order::Certain)
        }
        Role::Question => {
            as_written(&mut values);
            (0, sure(is_ascending))
        }
        // Numbers before a word are places if they rise, and amounts if they fall.
        Role::Leading => {
            as_written(&mut values);
            (1, sure(is_ascending && counts))
        }
        Role::Place | Role::Other if like.is_bracketed && !is_ascending => {
            as_written(&mut values);
            (1, Order::Likely)
        }
        Role::Other if is_bare && !is_ascending => {
            if !counts {
                as_written(&mut values);
            }
            (1, Order::Likely)
        }
        Role::Place | Role::Other => (if counts { 3 } else { 1 }, sure(counts || is_ascending)),
    };
    (strength, values, order)
}

fn are_distinct(values: &[usize]) -> Result<bool, OutOfMemory> {
    let mut sorted = collect(values.iter().copied())?;
    sorted.sort_unstable();
    Ok(sorted.windows(2).all(|two| two[0] != two[1]))
}
