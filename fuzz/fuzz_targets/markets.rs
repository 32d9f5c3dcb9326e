//! Capacities up to 3, ties, every objective and the fewest blocking pairs, against all matchings.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::roommates::{Agent, Constraint};
use mirror_poset::{Poset, Random, fuzzing};
use mirror_poset_fuzz::support::fairness::check_fairness;
use mirror_poset_fuzz::support::markets::{self as oracle, Market};
use mirror_poset_fuzz::support::roommates::Lists;
use mirror_poset_fuzz::{costs, node_limit, pairs, table};

mirror_poset_fuzz::target!(check);

/// Brute force is too slow for more pairs who list each other.
const MOST_EDGES: usize = 22;

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    let (kind, random) =
        (bytes.int_in_range(0..=6_u8)?, &mut Random::new(bytes.arbitrary::<u16>()?.into()));
    if kind == 6 {
        let poset = table(bytes)?;
        let count = poset.element_count();
        check_fairness(
            &poset,
            &costs(bytes, count, 56)?,
            &costs(bytes, count, 56)?,
            node_limit(bytes)?,
        );
        return Ok(());
    }
    let market = market(bytes, random)?;
    if market.edges().len() > MOST_EDGES {
        return Ok(());
    }
    match kind {
        0 => _ = oracle::check_correspondence(&market),
        1 => {
            let (agents, edges) = (market.ties.len(), market.edges());
            let constraint = |(edge, kind): (usize, usize)| {
                let (a, b) = edges[edge];
                [Constraint::Required, Constraint::Forbidden][kind % 2](
                    Agent::new(a),
                    Agent::new(b),
                )
            };
            let constraints =
                Vec::from_iter(pairs(bytes, edges.len(), 3)?.into_iter().map(constraint));
            let rows = (0..agents).map(|_| costs(bytes, agents, 54)).collect::<Result<Vec<_>>>()?;
            oracle::check_objectives(&market, &rows, &constraints);
        }
        2 => _ = oracle::check_fewest_blocking(&market, node_limit(bytes)?),
        3 => _ = oracle::check_lottery(&market.tied(random), random.next_u64()),
        4 => _ = oracle::check_kept(&market, 12, random),
        _ if bytes.arbitrary()? => _ = oracle::check_checkers(&market.tied(random), random),
        _ => _ = oracle::check_checkers(&market, random),
    }
    Ok(())
}

/// Any lists with any capacities, or a market of a kind that has many stable matchings.
fn market(bytes: &mut Unstructured<'_>, random: &mut Random) -> Result<Market> {
    if bytes.ratio(1, 4)? {
        return Ok(Market::random(random));
    }
    let lists = Lists::of(&fuzzing::instance(bytes, 10)?);
    let capacity = |_| Ok((bytes.int_in_range(0..=3_usize)? + 1) % 4);
    Ok(Market::strict(&lists, (0..lists.0.len()).map(capacity).collect::<Result<_>>()?))
}
