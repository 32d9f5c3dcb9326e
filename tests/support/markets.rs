//! Matchings with capacities and ties from their definitions, and the library compared with them.

use std::collections::BTreeSet;

use mirror_poset::roommates::{self, Agent, Constraint, Instance, InstanceBuilder, Matching};
use mirror_poset::roommates::{Objective, Obstacle, Options, Ranks, RotationPoset, Side, Sides};
use mirror_poset::search::Strategy;
use mirror_poset::{Control, Optimum, Outcome, Random, Workspace, generate};

use super::posets::{self, Table};
use super::roommates::Lists;

/// Each pair with its lesser agent first, in rising order.
pub type Pairs = Vec<(usize, usize)>;

pub const OBJECTIVES: [Objective; 8] = [
    Objective::Egalitarian,
    Objective::MinimumRegret,
    Objective::RankMaximal,
    Objective::Generous,
    Objective::FirstSide,
    Objective::SecondSide,
    Objective::SexEqual,
    Objective::Balanced,
];

/// Each list is groups of equally liked agents.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Market {
    pub ties: Vec<Vec<Vec<usize>>>,
    pub capacities: Vec<usize>,
}

pub fn pairs_of(matching: &Matching<'_>) -> Pairs {
    matching.pairs().map(|(a, b)| (a.index(), b.index())).collect()
}

fn both_ways(pairs: &[(usize, usize)]) -> impl Iterator<Item = (usize, usize)> + Clone {
    pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)])
}

impl Market {
    pub fn strict(lists: &Lists, capacities: Vec<usize>) -> Self {
        let ties = lists.0.iter().map(|list| list.iter().map(|&b| vec![b]).collect());
        Self { ties: ties.collect(), capacities }
    }

    /// A mix of small markets with capacities up to 3 and no tie. Uniform lists alone would rarely
    /// have several stable matchings.
    pub fn random(random: &mut Random) -> Self {
        let heap = Workspace::heap();
        let mut market = match random.below(5) {
            0 => {
                let lists = Lists::of(&generate::uniform(random.below(8), random, &heap).unwrap());
                Self::strict(&lists, lists.0.iter().map(|_| 1 + random.below(3)).collect())
            }
            1 => Self::circular(3 + random.below(5), 1 + random.below(3)),
            2 | 3 => Self::opposed(random),
            _ => {
                let lists =
                    Lists::of(&generate::realized(&Table::random(3, random), &heap).unwrap());
                Self::anchored(&lists, random)
            }
        };
        let agents = market.ties.len();
        for _ in 0..random.below(2) * random.below(agents + 1) {
            let (a, len) = (random.below(agents), market.ties.len());
            let list = &mut market.ties[a];
            match (random.below(4), list.len()) {
                (0, _) => market.capacities[a] = random.below(4),
                (1, 1..) => drop(list.remove(random.below(len) % list.len())),
                (_, count @ 2..) => list.swap(random.below(count), random.below(count)),
                _ => {}
            }
        }
        market
    }

    /// Each likes the next round a circle best, and the one before it least.
    fn circular(agents: usize, capacity: usize) -> Self {
        let lists = (0..agents).map(|a| (1..agents).map(|step| (a + step) % agents).collect());
        Self::strict(&Lists(lists.collect()), vec![capacity; agents])
    }

    /// Two sides with as many seats each, whose wishes are opposite.
    fn opposed(random: &mut Random) -> Self {
        let shapes =
            [(4, 1, 4, 1), (4, 2, 4, 2), (6, 1, 3, 2), (6, 1, 2, 3), (4, 3, 4, 3), (3, 2, 2, 3)];
        let (left, left_room, right, right_room) = shapes[random.below(shapes.len())];
        let scores: Vec<Vec<_>> =
            (0..left).map(|_| (0..right).map(|_| random.below(99) as i64).collect()).collect();
        let sorted = |mut list: Vec<usize>, key: &dyn Fn(usize) -> i64| {
            list.sort_by_key(|&other| key(other));
            list
        };
        let first =
            (0..left).map(|a| sorted((left..left + right).collect(), &|b| scores[a][b - left]));
        let second = (0..right).map(|b| sorted((0..left).collect(), &|a| -scores[a][b]));
        let capacities = [vec![left_room; left], vec![right_room; right]].concat();
        Self::strict(&Lists(first.chain(second).collect()), capacities)
    }

    /// Gives some agents a second seat and a friend to fill it.
    pub fn anchored(lists: &Lists, random: &mut Random) -> Self {
        let (mut lists, mut capacities) = (lists.clone(), vec![1; lists.0.len()]);
        for _ in 0..lists.0.len() / 2 {
            let (a, b) = (random.below(lists.0.len()), random.below(lists.0.len()));
            if a != b && lists.rank(a, b).or(lists.rank(b, a)).is_none() {
                for (agent, friend) in [(a, b), (b, a)] {
                    lists.0[agent].insert(0, friend);
                    capacities[agent] += 1;
                }
            }
        }
        Self::strict(&lists, capacities)
    }

    /// Joins each group to the one before it, with a chance of one in three.
    pub fn tied(mut self, random: &mut Random) -> Self {
        for list in &mut self.ties {
            for at in (1..list.len()).rev().filter(|_| random.below(3) == 0) {
                let group = list.remove(at);
                list[at - 1].extend(group);
            }
        }
        self
    }

    pub fn instance(&self) -> Instance<'static> {
        let heap = Workspace::heap();
        let mut builder = InstanceBuilder::new(self.ties.len(), &heap).unwrap();
        for list in &self.ties {
            builder.push_tied_list(list.clone()).unwrap();
        }
        builder.build().with_capacities(&self.capacities).unwrap()
    }

    pub fn rank(&self, a: usize, b: usize) -> Option<usize> {
        self.ties[a].iter().position(|tie| tie.contains(&b)).map(|at| at + 1)
    }

    /// The pairs who list each other.
    pub fn edges(&self) -> Pairs {
        let all = (0..self.ties.len()).flat_map(|a| (a + 1..self.ties.len()).map(move |b| (a, b)));
        all.filter(|&(a, b)| self.rank(a, b).and(self.rank(b, a)).is_some()).collect()
    }

    pub fn partners(pairs: &[(usize, usize)], a: usize) -> impl Iterator<Item = usize> + Clone {
        both_ways(pairs).filter(move |pair| pair.0 == a).map(|pair| pair.1)
    }

    pub fn has_room(&self, pairs: &[(usize, usize)], a: usize) -> bool {
        Self::partners(pairs, a).count() < self.capacities[a]
    }

    fn blocks(&self, (a, b): (usize, usize), pairs: &[(usize, usize)]) -> bool {
        let wants = |a, b| {
            self.has_room(pairs, a)
                || Self::partners(pairs, a).any(|now| self.rank(a, b) < self.rank(a, now))
        };
        !pairs.contains(&(a, b)) && wants(a, b) && wants(b, a)
    }

    pub fn blocking_pairs(&self, pairs: &[(usize, usize)]) -> Pairs {
        self.edges().into_iter().filter(|&edge| self.blocks(edge, pairs)).collect()
    }

    /// Every matching with at most so many blocking pairs, sorted.
    pub fn matchings(&self, most_blocking: usize) -> Vec<Pairs> {
        let mut found = Vec::new();
        self.extend(&self.edges(), 0, most_blocking, &mut Vec::new(), &mut found);
        found.sort();
        found
    }

    /// The edges before `next` are decided. An agent who is full, or has no later edge, is settled.
    fn extend(
        &self,
        edges: &[(usize, usize)],
        next: usize,
        most: usize,
        pairs: &mut Pairs,
        found: &mut Vec<Pairs>,
    ) {
        let is_settled =
            |a| !self.has_room(pairs, a) || Self::partners(&edges[next..], a).next().is_none();
        let settled: Vec<bool> = (0..self.ties.len()).map(is_settled).collect();
        let blocking =
            edges.iter().filter(|&&(a, b)| settled[a] && settled[b] && self.blocks((a, b), pairs));
        if blocking.count() > most {
            return;
        }
        let Some(at) =
            (next..edges.len()).find(|&at| !settled[edges[at].0] && !settled[edges[at].1])
        else {
            return found.extend((self.blocking_pairs(pairs).len() <= most).then(|| pairs.clone()));
        };
        self.extend(edges, at + 1, most, pairs, found);
        pairs.push(edges[at]);
        self.extend(edges, at + 1, most, pairs, found);
        pairs.pop();
    }

    /// Whether each agent is on the second side, if some split has no entry within a side.
    pub fn sides(&self, found: Option<&Sides<'_>>) -> Option<Vec<bool>> {
        let agents = 0..self.ties.len();
        let entries =
            || agents.clone().flat_map(|a| self.ties[a].iter().flatten().map(move |&b| (a, b)));
        let Some(found) = found else {
            // Some closed walk is odd: an agent reaches itself on the other side.
            let entries: Pairs = entries().collect();
            let reaches_itself = |start| {
                let (mut seen, mut stack) = (BTreeSet::new(), vec![(start, false)]);
                while let Some((a, side)) = stack.pop() {
                    stack.extend(
                        Self::partners(&entries, a)
                            .map(|b| (b, !side))
                            .filter(|&it| seen.insert(it)),
                    );
                }
                seen.contains(&(start, true))
            };
            assert!(agents.clone().any(reaches_itself), "{self:?}");
            return None;
        };
        let second: Vec<_> =
            agents.clone().map(|a| found.of(Agent::new(a)) == Some(Side::Second)).collect();
        assert!(
            entries().all(|(a, b)| second[a] != second[b]) && second.first() != Some(&true),
            "{self:?}"
        );
        Some(second)
    }

    /// A key that is least for the best matchings.
    pub fn score(
        &self,
        pairs: &Pairs,
        objective: Objective,
        costs: &[Vec<i64>],
        second: &[bool],
    ) -> Vec<i64> {
        let rank = |(a, b)| self.rank(a, b).unwrap() as i64;
        let profile = (1..self.ties.len() as i64)
            .map(|at| both_ways(pairs).filter(|&pair| rank(pair) == at).count() as i64);
        let of_side = |side| both_ways(pairs).filter(move |&(a, _)| second[a] == side);
        let side_costs =
            || [false, true].map(|side| of_side(side).map(|(a, b)| costs[a][b]).sum::<i64>());
        let total = both_ways(pairs).map(|(a, b)| costs[a][b]).sum();
        match objective {
            Objective::Egalitarian => vec![total],
            Objective::MinimumRegret => vec![both_ways(pairs).map(rank).max().unwrap_or(0)],
            Objective::RankMaximal => profile.map(|count| -count).collect(),
            Objective::Generous => profile.rev().collect(),
            Objective::FirstSide => vec![of_side(false).map(rank).sum()],
            Objective::SecondSide => vec![of_side(true).map(rank).sum()],
            Objective::SexEqual => vec![(side_costs()[0] - side_costs()[1]).abs()],
            Objective::Balanced => vec![side_costs()[0].max(side_costs()[1])],
            _ => unimplemented!("{objective:?}"),
        }
    }
}

/// The subsets of the rotation poset are the stable matchings, of which it returns how many there
/// are; or the proof that there is none passes its check.
pub fn check_correspondence(market: &Market) -> usize {
    let (instance, heap, all) = (market.instance(), Workspace::heap(), market.matchings(0));
    let one = roommates::stable_matching(&instance, &heap).unwrap().solved();
    assert!(one.map_or(all.is_empty(), |one| all.contains(&pairs_of(&one))), "{market:?}");
    let poset = match RotationPoset::new(&instance, &heap).unwrap() {
        Outcome::Solved(poset) => poset,
        Outcome::Unsolvable(partition) => {
            assert!(all.is_empty() && partition.odd_parties().count() > 0, "{market:?}");
            assert_eq!(
                roommates::check_partition(&instance, partition.cycles(), &heap),
                Ok(()),
                "{market:?}"
            );
            let mut rest = market.clone();
            partition.left_out().for_each(|agent| rest.capacities[agent.index()] -= 1);
            assert!(rest.matchings(0).contains(&pairs_of(partition.matching())), "{market:?}");
            return 0;
        }
    };
    mirror_poset::poset::validate_covers(&poset, &heap).unwrap();
    let (costs, mut found) = (poset.costs(&Ranks, &heap).unwrap(), Vec::new());
    for mask in posets::complete_closed_subsets(&poset) {
        let subset = posets::subset_of(&poset, mask);
        let matching = poset.matching(&subset, &heap).unwrap();
        assert_eq!(matching, Matching::from_pairs(&instance, matching.pairs(), &heap).unwrap());
        assert_eq!(matching.cost(&Ranks), Ok(costs.constant() + subset.cost(&costs).unwrap()));
        assert_eq!(roommates::check_matching(&instance, &matching, &heap), Ok(()), "{market:?}");
        assert_eq!(poset.subset(&matching, &heap).unwrap(), Some(subset), "{market:?}");
        found.push(pairs_of(&matching));
    }
    found.sort();
    assert_eq!(found, all, "{market:?}");

    let indices = |(a, b): (Agent, Agent)| (a.index(), b.index());
    let stable: BTreeSet<_> = all.iter().flatten().copied().collect();
    let fixed = stable.iter().copied().filter(|pair| all.iter().all(|it| it.contains(pair)));
    assert_eq!(
        poset.fixed_pairs().map(indices).collect::<BTreeSet<_>>(),
        fixed.collect(),
        "{market:?}"
    );
    assert_eq!(poset.stable_pairs().map(indices).collect::<BTreeSet<_>>(), stable, "{market:?}");
    all.len()
}

/// Every objective under both strategies; `costs[a][b]` is what `a` pays for `b`.
pub fn check_objectives(market: &Market, costs: &[Vec<i64>], constraints: &[Constraint]) {
    let (instance, heap, all) = (market.instance(), Workspace::heap(), market.matchings(0));
    let allowed: Vec<_> =
        all.iter().filter(|pairs| constraints.iter().all(|&it| meets(pairs, it))).collect();
    let sides = market.sides(Sides::find(&instance, &heap).unwrap().as_ref());
    let price = |a: Agent, b: Agent, rank: usize| {
        assert_eq!(market.rank(a.index(), b.index()), Some(rank));
        costs[a.index()][b.index()]
    };
    for (objective, strategy) in
        OBJECTIVES.iter().flat_map(|&it| [(it, Strategy::Auto), (it, Strategy::Crossing)])
    {
        let options = Options::new().objective(objective).strategy(strategy).costs(&price);
        let outcome = roommates::solve_in(
            &instance,
            &options.constraints(constraints),
            &mut Control::new(),
            &heap,
        );
        let context = (market, objective, strategy, constraints);
        if objective.needs_sides() && sides.is_none() {
            assert!(outcome.unwrap_err().to_string().contains("two sides"), "{context:?}");
            continue;
        }
        let score = |pairs, objective| {
            market.score(pairs, objective, costs, sides.as_deref().unwrap_or(&[]))
        };
        match outcome.unwrap() {
            Outcome::Solved(solution) => {
                let found = allowed.iter().find(|&&it| *it == pairs_of(solution.matching()));
                let found = *found.unwrap_or_else(|| panic!("{context:?}"));
                let best = allowed.iter().map(|it| score(it, objective)).min().unwrap();
                assert!(solution.is_proven() && score(found, objective) == best, "{context:?}");
                assert_eq!(score(found, Objective::Egalitarian), [*solution.cost()]);
                if matches!(objective, Objective::SexEqual | Objective::Balanced) {
                    let found = (solution.value(), solution.best_bound());
                    assert_eq!(found, (&best[0], Some(&best[0])), "{context:?}");
                } else {
                    assert_eq!(solution.value(), solution.cost(), "{context:?}");
                }
            }
            Outcome::Unsolvable(Obstacle::OddParties(_)) => assert!(all.is_empty(), "{context:?}"),
            Outcome::Unsolvable(Obstacle::Constraints(_)) => {
                assert!(!all.is_empty() && allowed.is_empty(), "{context:?}")
            }
        }
    }
}

/// After each of some random changes, a kept solver has the least cost, or names a clash from which
/// no constraint can be dropped. Returns the size of the largest clash.
pub fn check_kept(market: &Market, steps: usize, random: &mut Random) -> usize {
    let (all, agents) = (market.matchings(0), market.ties.len());
    let mut costs = vec![vec![1; agents]; agents];
    let solver = roommates::Solver::new(&market.instance(), &|_: Agent, _: Agent, _: usize| 1_i64);
    let Some(mut solver) = solver.unwrap().solved() else {
        assert!(all.is_empty(), "{market:?}");
        return 0;
    };
    let pairs: Pairs = all.iter().flatten().copied().chain(market.edges().pop()).collect();
    let (mut constraints, mut largest) = (Vec::new(), 0);
    for _ in 0..steps.min(steps * pairs.len()) {
        let (a, b) = both_ways(&pairs).nth(random.below(2 * pairs.len())).unwrap();
        match random.below(8) {
            0..3 => {
                costs[a][b] = random.below(21) as i64 - 10;
                solver.set_cost(Agent::new(a), Agent::new(b), costs[a][b]).unwrap();
            }
            3..5 if !constraints.is_empty() => {
                let constraint = constraints.remove(random.below(constraints.len()));
                assert!(solver.retract(constraint) && !solver.retract(constraint));
            }
            kind => {
                let demand = if kind == 7 { Constraint::Required } else { Constraint::Forbidden };
                let [given, reversed] =
                    [(a, b), (b, a)].map(|(a, b)| demand(Agent::new(a), Agent::new(b)));
                solver.assume(given).unwrap();
                constraints.extend(
                    (!constraints.contains(&given) && !constraints.contains(&reversed))
                        .then_some(given),
                );
            }
        }
        assert!(solver.assumptions().eq(constraints.iter().copied()));
        let cost = |pairs: &Pairs| both_ways(pairs).map(|(a, b)| costs[a][b]).sum::<i64>();
        let least = |some: &[Constraint]| {
            all.iter().filter(|pairs| some.iter().all(|&it| meets(pairs, it))).map(cost).min()
        };
        if random.below(4) == 0 {
            let early = solver
                .solve_in(&mut Control::new().node_limit(0), &Workspace::heap())
                .unwrap()
                .solved();
            assert!(early.and_then(|early| early.best_bound().copied()) <= least(&constraints));
        }
        match solver.solve().unwrap() {
            Outcome::Solved(best) => {
                let found = pairs_of(best.matching());
                assert!(
                    all.contains(&found) && constraints.iter().all(|&it| meets(&found, it)),
                    "{market:?}"
                );
                assert!(best.is_proven() && cost(&found) == *best.cost(), "{market:?}");
                assert_eq!(Some(*best.cost()), least(&constraints), "{market:?}");
            }
            Outcome::Unsolvable(clash) => {
                let named = clash.constraints();
                assert!(
                    named.iter().all(|it| constraints.contains(it)) && least(named).is_none(),
                    "{market:?}"
                );
                let without = |at: usize| [&named[..at], &named[at + 1..]].concat();
                assert!((0..named.len()).all(|at| least(&without(at)).is_some()), "{market:?}");
                largest = largest.max(named.len());
            }
        }
    }
    largest
}

pub fn meets(pairs: &Pairs, constraint: Constraint) -> bool {
    let (a, b) = constraint.agents();
    pairs.contains(&(a.min(b).index(), a.max(b).index()))
        == matches!(constraint, Constraint::Required(..))
}

/// No matching has fewer blocking pairs than the search finds, whose number it returns; and a
/// search that is stopped after `nodes` has a true bound.
pub fn check_fewest_blocking(market: &Market, nodes: u64) -> usize {
    let (instance, heap) = (market.instance(), Workspace::heap());
    let [best, early] = [u64::MAX, nodes].map(|nodes| {
        let control = &mut Control::new().node_limit(nodes);
        let found =
            roommates::fewest_blocking_in(&instance, &Options::new(), control, &heap).unwrap();
        let matching = found.matching();
        assert_eq!(matching, &Matching::from_pairs(&instance, matching.pairs(), &heap).unwrap());
        let named = found.blocking_pairs().iter().map(|pair| pair.agents());
        let named: BTreeSet<_> = named.map(|(a, b)| (a.index(), b.index())).collect();
        assert!(named.into_iter().eq(market.blocking_pairs(&pairs_of(matching))), "{market:?}");
        found
    });
    let fewest = best.blocking_pairs().len();
    assert!(
        best.is_proven() && (fewest == 0 || market.matchings(fewest - 1).is_empty()),
        "{market:?}"
    );
    assert!(early.best_bound() <= Some(&fewest), "{market:?}");
    fewest
}

/// A draw keeps every rank, and its matching is weakly stable. Returns whether it has one, or `None`
/// if no weakly stable matching exists.
pub fn check_lottery(market: &Market, seed: u64) -> Option<bool> {
    let (instance, heap) = (market.instance(), Workspace::heap());
    let draw = roommates::lottery(&instance, seed, &[], &mut Control::new().node_limit(500), &heap)
        .unwrap();
    for agent in instance.agents() {
        let entries =
            |instance: &Instance<'_>| instance.ranked_list(agent).collect::<BTreeSet<_>>();
        assert_eq!(entries(draw.instance()), entries(&instance), "{market:?}");
    }
    let (all, best) = (market.matchings(0), roommates::solve(draw.instance()).unwrap().solved());
    assert_eq!(best.is_some(), draw.is_solvable(), "{market:?}");
    if let Some(best) = best {
        let pairs = pairs_of(best.matching());
        assert!(
            all.contains(&pairs) && best.is_for_one_draw() == instance.has_ties(),
            "{market:?}"
        );
        let ranks = both_ways(&pairs).map(|(a, b)| market.rank(a, b).unwrap() as i64);
        assert_eq!(*best.cost(), ranks.sum::<i64>(), "{market:?}");
    }
    (!all.is_empty()).then_some(draw.is_solvable())
}

/// The checkers agree with the definition on a random matching, and accept random cycles with an
/// odd party only if there is no stable matching. Returns whether they accepted such.
pub fn check_checkers(market: &Market, random: &mut Random) -> bool {
    let (instance, heap, mut edges) = (market.instance(), Workspace::heap(), market.edges());
    let agents = |&(a, b): &(usize, usize)| (Agent::new(b), Agent::new(a));
    random.shuffle(&mut edges);
    let mut pairs = Pairs::new();
    for &(a, b) in &edges {
        let fits = market.has_room(&pairs, a) && market.has_room(&pairs, b);
        pairs.push((a, b));
        assert_eq!(
            Matching::from_pairs(&instance, pairs.iter().map(agents), &heap).is_ok(),
            fits,
            "{market:?}"
        );
        pairs.truncate(pairs.len() - usize::from(!fits || random.below(8) == 0));
    }
    let matching = Matching::from_pairs(&instance, pairs.iter().map(agents), &heap).unwrap();
    let blocking = matching.blocking_pairs(&instance, &heap).unwrap();
    let found: BTreeSet<_> =
        blocking.iter().map(|pair| pair.agents()).map(|(a, b)| (a.index(), b.index())).collect();
    assert!(found.into_iter().eq(market.blocking_pairs(&pairs)), "{market:?}");
    assert_eq!(roommates::check_matching(&instance, &matching, &heap).is_ok(), blocking.is_empty());

    // The proof for other capacities is a near miss.
    let mut other = market.clone();
    other
        .capacities
        .iter_mut()
        .for_each(|room| *room = (*room + random.below(7) / 5).saturating_sub(random.below(7) / 5));
    let Some(proof) = roommates::stable_matching(&other.instance(), &heap).unwrap().unsolvable()
    else {
        return false;
    };
    let accepted = roommates::check_partition(&instance, proof.cycles(), &heap).is_ok();
    assert!(
        !accepted || instance.has_ties() || market.matchings(0).is_empty(),
        "{market:?} {proof:?}"
    );
    accepted
}
