//! Irving's algorithm, the rotation poset and every objective, against all matchings.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::roommates::{self, Agent, Options};
use mirror_poset::{Control, Random, fuzzing};
use mirror_poset_fuzz::support::formulas::STRATEGIES;
use mirror_poset_fuzz::support::memory::check_lent;
use mirror_poset_fuzz::support::roommates::{self as oracle, Lists, OBJECTIVES, Pair};
use mirror_poset_fuzz::{costs, lent_size, node_limit, pairs};

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    let (kind, seed) = (bytes.int_in_range(0..=3_u8)?, bytes.arbitrary::<u8>()?);
    let most_agents = *bytes.choose(&[10, 20])?;
    let instance = fuzzing::instance(bytes, most_agents)?;
    // Brute force is too slow for more.
    if instance.entry_count() > 110 {
        return Ok(());
    }
    let lists = Lists::of(&instance).renumbered(&mut Random::new(seed.into()));
    match kind {
        0 => oracle::check_irving(&lists),
        1 => oracle::check_rotation_poset(&lists),
        2 => {
            let (required, forbidden) = (entries(bytes, &lists)?, entries(bytes, &lists)?);
            let agents = instance.agent_count();
            let rows = (0..agents).map(|_| costs(bytes, agents, 58)).collect::<Result<Vec<_>>>()?;
            oracle::check_solver(&lists, &rows, &required, &forbidden);
        }
        _ => {
            let options = Options::new().objective(*bytes.choose(&OBJECTIVES)?);
            let (options, limit) =
                (options.strategy(*bytes.choose(&STRATEGIES)?), node_limit(bytes)?);
            let stable = Lists::of(&instance).stable_matchings();
            check_lent(lent_size(bytes)?, |workspace| {
                let control = &mut Control::new().node_limit(limit);
                let best = roommates::solve_in(&instance, &options, control, workspace)?.solved();
                let partners = best.map(|best| oracle::partners_of(best.matching()));
                assert!(partners.as_ref().map_or(stable.is_empty(), |it| stable.contains(it)));
                Ok(partners)
            });
        }
    }
    Ok(())
}

/// A few pairs of an agent and someone on its list.
fn entries(bytes: &mut Unstructured<'_>, lists: &Lists) -> Result<Vec<Pair>> {
    let entry = |(a, at): (usize, usize)| {
        Some((Agent::new(a), Agent::new(*lists.0[a].iter().cycle().nth(at)?)))
    };
    Ok(pairs(bytes, lists.0.len(), 2)?.into_iter().filter_map(entry).collect())
}
