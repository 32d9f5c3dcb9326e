//! The best weakly stable matching, by branching on blocking pairs.
//!
//! Each node takes the best matching that respects its cut-offs, stable or not. Where one side
//! ranks no one, a blocking pair is a free seat that someone prefers, and moving there improves any
//! objective that follows the lists. So only constraints, and costs that go against the lists, make
//! it branch there.

use super::cutoffs::Cutoffs;
use super::effort::Effort;
use super::goal::{Goal, Scored};
use super::pairs::{Pairs, Rule};
use super::walk::Walk;
use crate::{Buffer, Error, Random};

/// How a pair is kept from blocking. Its *host* is the agent with more seats.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Remedy {
    /// The host is full of partners who are as good.
    HostIsContent,
    /// The host is not, and the guest is.
    GuestIsContent,
    /// Neither is, so the two are together.
    Together,
}

#[derive(Clone, Copy)]
struct Branch {
    pair: u32,
    remedy: Remedy,
}

/// Improves `best`, and tells whether it is proven best. The root is solved whatever the effort.
pub(super) fn search<'w>(
    goal: &Goal<'_, 'w>,
    best: &mut Scored<'w>,
    random: &mut Random,
    effort: &mut Effort<'_, '_>,
) -> Result<bool, Error> {
    let Goal { pairs, workspace, .. } = *goal;
    let is_ranked_one_way = pairs.is_ranked_one_way();
    let mut path: Buffer<'_, Branch> = Buffer::new();
    while effort.allows_step() {
        let mut cutoffs = Cutoffs::none(pairs, workspace)?;
        path.iter().for_each(|branch| branch.apply(pairs, &mut cutoffs, effort));
        let relaxed = goal.best_within(&cutoffs, &best.held, false, effort)?;
        if let Some(relaxed) = relaxed.filter(|relaxed| relaxed.value() <= best.value()) {
            let bars = pairs.bars(&relaxed.held, workspace)?;
            let blocking = pairs.blocking(&relaxed.held, &bars).next();
            if let Some(pair) = blocking {
                if is_ranked_one_way {
                    let walk = Walk::new(pairs, &relaxed.held, random, workspace)?;
                    if let Some(stable) = walk.fill_free_seats(effort)? {
                        best.improve_to(goal.score(stable)?);
                    }
                }
                if relaxed.value() < best.value() {
                    path.try_push(Branch { pair, remedy: Remedy::HostIsContent }, workspace)?;
                    continue;
                }
            } else {
                best.improve_to(relaxed);
            }
        }
        loop {
            let Some(done) = path.pop() else { return Ok(true) };
            if let Some(next) = done.sibling(pairs) {
                path.push(next);
                break;
            }
        }
    }
    Ok(false)
}

impl Branch {
    /// The sides of the host and of the guest.
    fn sides(self, pairs: &Pairs<'_>) -> (usize, usize) {
        let [first, second] = pairs.all[self.pair as usize].agents;
        let host = usize::from(pairs.seats[first as usize] <= pairs.seats[second as usize]);
        (host, 1 - host)
    }

    fn sibling(self, pairs: &Pairs<'_>) -> Option<Self> {
        let (pair, (_, guest)) = (&pairs.all[self.pair as usize], self.sides(pairs));
        // A guest with one seat that is with the host is content.
        let has_several_seats = pairs.seats[pair.agents[guest] as usize] > 1;
        let remedy = match self.remedy {
            Remedy::HostIsContent => Remedy::GuestIsContent,
            Remedy::GuestIsContent if has_several_seats && pair.rule != Rule::Forbidden => {
                Remedy::Together
            }
            _ => return None,
        };
        Some(Self { remedy, ..self })
    }

    fn apply(self, pairs: &Pairs<'_>, cutoffs: &mut Cutoffs<'_>, effort: &mut Effort<'_, '_>) {
        let (pair, (host, guest)) = (&pairs.all[self.pair as usize], self.sides(pairs));
        match self.remedy {
            Remedy::HostIsContent => return cutoffs.tighten(pair.agents[host], pair.ranks[host]),
            Remedy::GuestIsContent => cutoffs.tighten(pair.agents[guest], pair.ranks[guest]),
            Remedy::Together => cutoffs.rules[self.pair as usize] = Rule::Required,
        }
        // The host wants all who are as good as the guest, so each with one seat does as well.
        let wishes = pairs.wishes.row(pair.agents[host]);
        effort.spend(wishes.len());
        for wish in wishes.iter().take_while(|wish| wish.rank <= pair.ranks[host]) {
            if pairs.seats[wish.other as usize] == 1 {
                cutoffs.tighten(wish.other, wish.rank_in_return);
            }
        }
    }
}
