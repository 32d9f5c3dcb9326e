//! The weakly stable matching with the most pairs that can be found.

use super::goal::{Goal, Price};
use super::pairs::Pairs;
use super::search::Search;
use crate::cost::{Arithmetic, Cost};
use crate::memory::into_owned;
use crate::roommates::{
    Instance, Matching, MatchingError, Objective, Obstacle, Options, PairCosts, Sides, lottery,
    solve_in,
};
use crate::{Control, Error, Optimum, Outcome, Random, Workspace};

/// A weakly stable matching, and what is proven about its size.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct MostPlaced<'w> {
    matching: Matching<'w>,
    placed: usize,
    bound: usize,
    is_best: bool,
}

impl<'w> MostPlaced<'w> {
    /// The matching.
    pub fn matching(&self) -> &Matching<'w> {
        &self.matching
    }

    /// Whether it is proven that no weakly stable matching within the constraints has more pairs,
    /// and that none with as many is better by the objective.
    pub fn is_best_by_objective(&self) -> bool {
        self.is_best
    }
}

into_owned!(MostPlaced<'static> { matching; placed, bound, is_best });

/// The value is the number of pairs. The bound is always known, and holds for every weakly stable
/// matching within the constraints. It may stay above the value, since the work is fixed.
impl Optimum for MostPlaced<'_> {
    type Value = usize;

    fn value(&self) -> &usize {
        &self.placed
    }

    fn best_bound(&self) -> Option<&usize> {
        Some(&self.bound)
    }

    fn is_proven(&self) -> bool {
        self.placed == self.bound
    }
}

/// A weakly stable matching of two sides with as many pairs as can be found, and among those a low
/// sum of ranks. See [`place_most_in`].
///
/// # Errors
/// If the agents do not fall into two sides, or memory runs out.
///
/// ```
/// use mirror_poset::roommates::{Roster, place_most};
///
/// let students = [("Ann", vec!["Maps", "Bees"]), ("Bob", vec!["Maps"])];
/// let projects = [("Maps", vec![]), ("Bees", vec![])];
/// let roster = Roster::marriage(students, projects)?.with_indifferent(|_| true)?;
/// let most = place_most(roster.instance(), 2024)?;
/// assert!(roster.pairs(most.matching()).eq([(&"Ann", &"Bees"), (&"Bob", &"Maps")]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[cfg(feature = "alloc")]
pub fn place_most(instance: &Instance<'_>, seed: u64) -> Result<MostPlaced<'static>, Error> {
    let (options, workspace) = (Options::new(), Workspace::heap());
    let outcome = place_most_in(instance, seed, &options, &mut Control::new(), &workspace)?;
    Ok(outcome.solved().expect("two sides have a stable matching"))
}

/// A weakly stable matching of two sides with as many pairs as can be found, which the objective
/// then improves. It is never worse than the optimum for the same seed's [`lottery`], and a seed
/// always gives the same matching. Unlike a lottery, it rewards those who give short lists.
///
/// The problem is NP-hard, so the search does a fixed amount of work and returns a bound. Where one
/// side ranks no one it is exact in polynomial time, unless there are constraints, or costs that
/// prefer a worse rank. It then branches, and the result says whether that came to an end. Memory is
/// linear. If `control` stops it, it returns the best matching so far.
///
/// It is `Unsolvable` if no draw of the lottery meets the constraints. The obstacle is then the last
/// draw's, and is a proof only if there is no tie.
///
/// # Errors
/// If the agents do not fall into two sides, the objective is sex-equal or balanced, the costs are
/// not plain integers below 2⁹¹ in size, or as [`solve_in`].
pub fn place_most_in<'w, P: PairCosts + ?Sized>(
    instance: &Instance<'_>,
    seed: u64,
    options: &Options<'_, P>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<MostPlaced<'w>, Obstacle<'w>>, Error> {
    const NO_SIDES: Error = Error::Unsuited { needs: "agents who fall into two sides" };
    const NO_INTEGERS: Error = Error::Unsuited { needs: "costs that are plain integers" };
    if matches!(options.objective, Objective::SexEqual | Objective::Balanced) {
        return Err(Error::Unsuited { needs: "one draw of the ties, so it cannot place the most" });
    }
    let sides = Sides::find(instance, workspace)?.ok_or(NO_SIDES)?;
    let draw = lottery(instance, seed, options.constraints, control, workspace)?;
    let drawn = match solve_in(draw.instance(), options, control, workspace)? {
        Outcome::Solved(drawn) => drawn,
        Outcome::Unsolvable(obstacle) => return Ok(Outcome::Unsolvable(obstacle)),
    };
    let is_best = drawn.is_proven();
    let matching = drawn.into_matching();
    if !instance.has_ties() {
        // All stable matchings of strict lists have as many pairs.
        let placed = matching.pairs().count();
        return Ok(Outcome::Solved(MostPlaced { matching, placed, bound: placed, is_best }));
    }
    let mut random = Random::new(seed);
    let pairs = Pairs::new(draw.instance(), &sides, options.constraints, &mut random, workspace)?;
    drop(draw);
    let price: &Price<'_> = &|agent, partner, rank| {
        let weight = options.costs.cost(agent, partner, rank as usize).into_weight()?;
        weight.to_integer().ok_or(NO_INTEGERS)
    };
    let goal = Goal::new(&pairs, options.objective, price, workspace)?;
    improve(instance, &matching, &goal, random, control).map(Outcome::Solved)
}

fn improve<'w>(
    instance: &Instance<'_>,
    start: &Matching<'_>,
    goal: &Goal<'_, 'w>,
    random: Random,
    control: &mut Control<'_>,
) -> Result<MostPlaced<'w>, Error> {
    let Goal { pairs, workspace, .. } = *goal;
    let mut search = Search::new(goal, goal.score(pairs.subset_of(start, workspace)?)?, random);
    // The costs of the draw's own search say nothing about this one.
    control.report(None, None);
    match search.run(control) {
        Ok(()) | Err(Error::Stopped) => {}
        Err(error) => return Err(error),
    }
    let Search { best, bound, is_best, .. } = search;
    let held = pairs.of(&best.held).map(|pair| pairs.originals(pair).into());
    match Matching::from_pairs(instance, held, workspace) {
        Ok(matching) => Ok(MostPlaced { matching, placed: best.held.len(), bound, is_best }),
        Err(MatchingError::OutOfMemory(error)) => Err(error.into()),
        Err(error) => unreachable!("the search keeps to the lists and the seats: {error}"),
    }
}
