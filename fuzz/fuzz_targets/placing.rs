//! Placing the most, explaining, and constraints on the fallbacks, against all matchings.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::Random;
use mirror_poset_fuzz::support::markets::Market;
use mirror_poset_fuzz::support::placing as oracle;
use mirror_poset_fuzz::{costs, node_limit};

mirror_poset_fuzz::target!(check);

/// Brute force is too slow for more pairs who list each other.
const MOST_EDGES: usize = 18;

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    let kind = bytes.int_in_range(0..=5_u8)?;
    let random = &mut Random::new(bytes.arbitrary::<u32>()?.into());
    let market = if kind < 3 || bytes.arbitrary()? {
        let (people, places) = (bytes.int_in_range(1..=9)?, bytes.int_in_range(1..=6)?);
        oracle::two_sides(people, places, kind == 0, random)
    } else {
        Market::random(random)
    };
    if market.edges().len() > MOST_EDGES {
        return Ok(());
    }
    let constraints = oracle::some_constraints(&market, bytes.int_in_range(0..=3)?, random);
    let pairs = oracle::any_matching(&market, random);
    match kind {
        0..3 => {
            let agents = market.ties.len();
            let rows = (0..agents).map(|_| costs(bytes, agents, 54)).collect::<Result<Vec<_>>>()?;
            let nodes = if kind == 2 { node_limit(bytes)? } else { u64::MAX };
            let seen = oracle::check_most(&market, &rows, &constraints, random.next_u64(), nodes);
            assert!(kind > 0 || !seen.is_unproven, "{market:?}");
        }
        3 => _ = oracle::check_explanation(&market, &pairs, bytes.arbitrary()?),
        4 => oracle::check_rest_within(&market, &pairs, &constraints),
        _ if market.instance().has_ties() => {}
        _ => _ = oracle::check_fewest_within(&market, &constraints),
    }
    Ok(())
}
