//! The best stable matching of 32 agents with complete lists.

use core::fmt::{Display, Write};

use heapless::Vec;
use mirror_poset::roommates::{
    self, Agent, Instance, Objective, Options, PairCosts, Ranks, RotationPoset,
};
use mirror_poset::search::Strategy;
use mirror_poset::{Control, Error, Optimum, Random, Workspace, crossing};

use crate::Failure;

const AGENTS: usize = 32;

type Lists = Vec<Vec<u8, { AGENTS - 1 }>, AGENTS>;

pub fn report(workspace: &Workspace<'_>, out: &mut dyn Write) -> Result<(), Failure> {
    // Most random instances have distance 0, and take only one closure. Wait for a harder one.
    let mut random = Random::new(1);
    let instance = loop {
        let instance = Instance::new_in(&draw(&mut random), workspace)?;
        if has_a_crossing(&instance, workspace)? {
            break instance;
        }
    };
    let (agents, entries) = (instance.agent_count(), instance.entry_count());
    writeln!(out, "roommates: {agents} agents, {entries} entries")?;

    if cfg!(feature = "lean") {
        // Costs of 32 bits are summed in 64, which takes far less code than the 128 for `i64` ranks.
        let ranks = |_: Agent, _: Agent, rank: usize| rank as i32;
        return report_cheapest(&instance, Strategy::Lean, &ranks, workspace, out);
    }
    for strategy in [Strategy::Auto, Strategy::Crossing] {
        report_cheapest(&instance, strategy, &Ranks, workspace, out)?;
    }

    let options = Options::new().objective(Objective::RankMaximal);
    let outcome = roommates::solve_in(&instance, &options, &mut Control::new(), workspace)?;
    let best = outcome.solved().ok_or(Failure::NoMatching)?;
    let profile = best.matching().profile(workspace).map_err(Error::from)?;
    Ok(writeln!(out, "  rank-maximal: optimal {}, agents by rank {profile:?}", best.is_proven())?)
}

/// It is inlined, so that a program which names one strategy links no other.
#[inline(always)]
fn report_cheapest(
    instance: &Instance<'_>,
    strategy: Strategy,
    costs: &impl PairCosts<Cost: Display>,
    workspace: &Workspace<'_>,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let options = Options::new().strategy(strategy).costs(costs);
    let outcome = roommates::solve_in(instance, &options, &mut Control::new(), workspace)?;
    let best = outcome.solved().ok_or(Failure::NoMatching)?;
    let pairs: Vec<_, { AGENTS / 2 }> = best.matching().pairs().collect();
    write!(out, "  {strategy:?}: cost {}, optimal {}, pairs", best.cost(), best.is_proven())?;
    pairs.iter().try_for_each(|(a, b)| write!(out, " {a}-{b}"))?;
    Ok(writeln!(out)?)
}

/// Everyone ranks everyone else at random.
fn draw(random: &mut Random) -> Lists {
    let list = |owner| {
        let mut list: Vec<_, { AGENTS - 1 }> = (0..AGENTS as u8).filter(|&a| a != owner).collect();
        random.shuffle(&mut list);
        list
    };
    (0..AGENTS as u8).map(list).collect()
}

/// Whether there is a stable matching, and the crossing distance is above 0.
fn has_a_crossing(instance: &Instance<'_>, workspace: &Workspace<'_>) -> Result<bool, Error> {
    let Some(poset) = RotationPoset::new(instance, workspace)?.solved() else { return Ok(false) };
    Ok(!crossing::uncrossed_base(&poset, workspace)?.is_solved())
}
