//! Breaking ties by a seeded draw.

use super::odd_cores::Cores;
use crate::memory::into_owned;
use crate::roommates::rotations::restriction::feasible;
use crate::roommates::{Constraint, Instance, Obstacle};
use crate::{Buffer, Control, Error, OutOfMemory, Outcome, Random, Workspace};

/// A lottery gives up after about this much work, counted in agents and entries over all its draws.
const WORK: usize = 1 << 26;

/// It makes at least this many draws of a large instance, and at most this many of a small one.
const FEWEST_DRAWS: usize = 100;
const MOST_DRAWS: usize = 10_000;

/// An order for every tie, as a [`lottery`] drew it.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Draw<'w> {
    instance: Instance<'w>,
    seed: u64,
    count: usize,
    solvable: bool,
}

impl<'w> Draw<'w> {
    /// The same lists with the same ranks, and each tie in the order that was drawn.
    pub fn instance(&self) -> &Instance<'w> {
        &self.instance
    }

    /// As [`instance`](Self::instance), by value.
    pub fn into_instance(self) -> Instance<'w> {
        self.instance
    }

    /// How many draws were made, this one included.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether this draw has a stable matching within the constraints. If not, the lottery gave up
    /// or was stopped, which does not prove that no draw has one.
    pub fn is_solvable(&self) -> bool {
        self.solvable
    }

    /// Each agent's lottery number, from 0, unless ties were drawn again.
    pub(crate) fn numbers<'v>(
        &self,
        workspace: &Workspace<'v>,
    ) -> Result<Option<Buffer<'v, u32>>, OutOfMemory> {
        let drawn = || draw_numbers(&self.instance, &mut Random::new(self.seed), workspace);
        (self.count == 1).then(drawn).transpose()
    }
}

into_owned!(Draw<'static> { instance; seed, count, solvable });

/// Draws an order for every tie, until the lists have a stable matching within `constraints`.
///
/// A matching that is stable for a draw is *weakly* stable: no two agents both strictly gain. An
/// optimum holds for its draw only, since the best over all draws is NP-hard even for a marriage.
///
/// The first draw gives each agent one lottery number, which all lists use. With two sides and no
/// constraint, it always serves. Later draws shuffle each list's ties apart, but only where that can
/// matter to an odd party. The lottery gives up after 100 to 10,000 draws, the fewer the longer the
/// lists, and each draw after the first is a node for `control`. A draw takes the time of a sort
/// of each tie. It depends on the seed and the lists, and not on the order in which ties are written.
///
/// # Errors
/// If a constraint names an unknown agent, or memory runs out.
///
/// ```
/// use mirror_poset::roommates::{self, Roster, check_matching, lottery};
/// use mirror_poset::{Control, Workspace};
///
/// let students = [("Ann", vec!["Maps"]), ("Bob", vec!["Maps"]), ("Cy", vec!["Maps"])];
/// let roster = Roster::marriage(students, [("Maps", vec![])])?
///     .with_capacities([("Maps", 2)])?
///     .with_indifferent(|_| true)?;
/// let draw = lottery(roster.instance(), 2024, &[], &mut Control::new(), &Workspace::heap())?;
/// let best = roommates::solve(draw.instance())?.into_result()?;
/// assert_eq!(roster.unmatched(best.matching()).count(), 1);
/// check_matching(roster.instance(), best.matching(), &Workspace::heap())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn lottery<'w>(
    instance: &Instance<'_>,
    seed: u64,
    constraints: &[Constraint],
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Draw<'w>, Error> {
    let (mut drawn, mut random) = (instance.copy_in(workspace)?, Random::new(seed));
    let numbers = draw_numbers(instance, &mut random, workspace)?;
    for agent in instance.lists.rows() {
        ties(&mut drawn, agent)
            .for_each(|tie| tie.sort_unstable_by_key(|&it| numbers[it as usize]));
    }
    drop(numbers);

    let size = 1 + instance.agent_count() + instance.entry_count();
    let most_draws = (WORK / size).clamp(FEWEST_DRAWS, MOST_DRAWS);
    let mut count = 1;
    loop {
        let Outcome::Unsolvable(obstacle) = feasible(&drawn, constraints, workspace)? else {
            return Ok(Draw { instance: drawn, seed, count, solvable: true });
        };
        let goes_on = count < most_draws && !control.should_stop_at_node();
        if !(goes_on && redraw(&mut drawn, &obstacle, &mut random, workspace)?) {
            return Ok(Draw { instance: drawn, seed, count, solvable: false });
        }
        count += 1;
    }
}

fn draw_numbers<'w>(
    instance: &Instance<'_>,
    random: &mut Random,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, u32>, OutOfMemory> {
    let mut numbers = workspace.buffer(instance.agent_count(), |agent| agent as u32)?;
    random.shuffle(&mut numbers);
    Ok(numbers)
}

/// Shuffles the ties that `obstacle` may depend on, and tells whether there was one.
fn redraw(
    drawn: &mut Instance<'_>,
    obstacle: &Obstacle<'_>,
    random: &mut Random,
    workspace: &Workspace<'_>,
) -> Result<bool, Error> {
    let cores = match obstacle {
        Obstacle::OddParties(partition) => Some(Cores::new(drawn, partition, workspace)?),
        Obstacle::Constraints(_) => None,
    };
    let (everyone, mut any) = (drawn.lists.rows(), false);
    let mut shuffle = |agent| {
        for tie in ties(drawn, agent) {
            random.shuffle(tie);
            any = true;
        }
    };
    match cores {
        Some(cores) => cores.members().iter().for_each(|&agent| shuffle(agent)),
        None => everyone.for_each(shuffle),
    }
    Ok(any)
}

/// The agent's ties of two entries or more.
fn ties<'a>(instance: &'a mut Instance<'_>, agent: u32) -> impl Iterator<Item = &'a mut [u32]> {
    let places = instance.lists.places(agent);
    let ranks = instance.ranks.get(places.clone()).unwrap_or_default();
    let mut rest = &mut instance.lists.entries[places];
    let groups = ranks.chunk_by(|a, b| a == b).map(move |tie| {
        let (group, later) = core::mem::take(&mut rest).split_at_mut(tie.len());
        rest = later;
        group
    });
    groups.filter(|group| group.len() > 1)
}
