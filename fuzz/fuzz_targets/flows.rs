//! One kept flow on hard and priced edges, through changes and stops, against brute force.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::{Element, poset::Assumption};
use mirror_poset_fuzz::support::closures::Needs;
use mirror_poset_fuzz::support::cuts::Priced;
use mirror_poset_fuzz::support::flows::{Step, check_kept};
use mirror_poset_fuzz::{costs, pairs};

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    let (count, patience) = (bytes.int_in_range(1..=8)?, bytes.int_in_range(1..=16)?);
    let mut graph = Priced(Needs(vec![Vec::new(); count]), Vec::new());
    for (upper, lower) in pairs(bytes, count, 2 * count)? {
        graph.0.0[upper].push(lower);
    }
    for (element, other) in pairs(bytes, count, 3 * count)? {
        let prices = costs(bytes, 2, 64)?;
        graph.1.push((element, other, prices[0].saturating_abs(), prices[1].saturating_abs()));
    }
    let steps = (0..bytes.int_in_range(1..=8)?).map(|_| step(bytes, count));
    check_kept(&graph, &steps.collect::<Result<Vec<_>>>()?, patience);
    Ok(())
}

fn step(bytes: &mut Unstructured<'_>, count: usize) -> Result<Step> {
    Ok(match bytes.int_in_range(0..=11)? {
        0 => Step::Maximize(costs(bytes, count, 64)?),
        1 => Step::Minimize(costs(bytes, count, 64)?),
        2 => Step::KeepSuccessors,
        3 => {
            let rises = (0..count).map(|_| bytes.int_in_range(0..=7)).collect::<Result<_>>()?;
            Step::Nested(costs(bytes, count, 12)?, rises)
        }
        8 | 9 => {
            let assume = bytes.choose(&[Assumption::In, Assumption::Out])?;
            Step::Toggle(assume(Element::new(bytes.choose_index(count)?)))
        }
        10 | 11 => {
            let prices = costs(bytes, 2, 64)?;
            let place = bytes.choose_index(3 * count)?;
            Step::Price(place, prices[0].saturating_abs(), prices[1].saturating_abs())
        }
        _ => {
            let elements = pairs(bytes, count, 3)?.into_iter().map(|(element, _)| element);
            Step::Set(elements.zip(costs(bytes, 3, 64)?).collect())
        }
    })
}
