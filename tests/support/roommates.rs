//! Stable matchings from their definition, and the solver compared with them.

use std::collections::BTreeSet;

use mirror_poset::roommates::{self, Agent, Constraint, Instance, Matching, Objective, Obstacle};
use mirror_poset::roommates::{Options, Partition, Ranks, Rotation, RotationPoset};
use mirror_poset::search::Strategy;
use mirror_poset::{
    Control, Element, MirrorPoset, Optimum, Outcome, Poset, Random, Workspace, generate,
};

use super::posets::{self, Table};

/// Each agent's partner.
pub type Partners = Vec<Option<usize>>;
pub type Pair = (Agent, Agent);

/// Preference lists in plain vectors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lists(pub Vec<Vec<usize>>);

impl Lists {
    pub fn of(instance: &Instance<'_>) -> Self {
        Self(instance.agents().map(|a| instance.list(a).map(Agent::index).collect()).collect())
    }

    /// A mix of small instances. Uniform lists alone would rarely give several stable matchings,
    /// let alone crossing edges.
    pub fn random(random: &mut Random) -> Self {
        let heap = Workspace::heap();
        let mut lists = Self::of(&match random.below(6) {
            0 | 1 => generate::uniform(random.below(11), random, &heap).unwrap(),
            2 => generate::marriage(random.below(7), random, &heap).unwrap(),
            3 => generate::irving_leather(4, &heap).unwrap(),
            _ => generate::realized(&Table::random(5, random), &heap).unwrap(),
        });
        let agents = lists.0.len();
        for _ in 0..random.below(2) * random.below(2 * agents + 1) {
            let (a, b) = (random.below(agents), random.below(agents));
            lists.0[a].retain(|&other| other != b);
            if a != b && random.below(2) == 0 {
                let at = random.below(lists.0[a].len() + 1);
                lists.0[a].insert(at, b);
            }
        }
        lists.renumbered(random)
    }

    pub fn renumbered(&self, random: &mut Random) -> Self {
        let mut image: Vec<usize> = (0..self.0.len()).collect();
        random.shuffle(&mut image);
        let mut lists = vec![Vec::new(); image.len()];
        for (a, list) in self.0.iter().enumerate() {
            lists[image[a]] = list.iter().map(|&b| image[b]).collect();
        }
        Self(lists)
    }

    pub fn instance(&self) -> Instance<'static> {
        Instance::new(&self.0).unwrap()
    }

    pub fn rank(&self, a: usize, b: usize) -> Option<usize> {
        self.0[a].iter().position(|&other| other == b).map(|at| at + 1)
    }

    fn prefers(&self, a: usize, b: usize, to: Option<usize>) -> bool {
        self.0[a].iter().take_while(|&&other| Some(other) != to).any(|&other| other == b)
    }

    pub fn blocks(&self, a: usize, b: usize, partners: &Partners) -> bool {
        self.prefers(a, b, partners[a]) && self.prefers(b, a, partners[b])
    }

    /// Sorted.
    pub fn stable_matchings(&self) -> Vec<Partners> {
        let mut found = Vec::new();
        self.extend(0, true, &mut vec![None; self.0.len()], &mut found);
        found.sort();
        found
    }

    /// The matchings that no two matched agents block.
    pub fn internally_stable_matchings(&self) -> Vec<Partners> {
        let mut found = Vec::new();
        self.extend(0, false, &mut vec![None; self.0.len()], &mut found);
        found
    }

    /// Agents before `a` are settled, and so are those who have a partner.
    fn extend(
        &self,
        a: usize,
        singles_block: bool,
        partners: &mut Partners,
        found: &mut Vec<Partners>,
    ) {
        let counts = |b: usize| partners[b].is_some() || (singles_block && b < a);
        let blocked = |b: usize| {
            counts(b) && self.0[b].iter().any(|&c| counts(c) && self.blocks(b, c, partners))
        };
        if (0..self.0.len()).any(blocked) {
            return;
        }
        if a == self.0.len() {
            return found.push(partners.clone());
        }
        self.extend(a + 1, singles_block, partners, found);
        for &b in &self.0[a] {
            if b > a && partners[a].or(partners[b]).is_none() && self.0[b].contains(&a) {
                (partners[a], partners[b]) = (Some(b), Some(a));
                self.extend(a + 1, singles_block, partners, found);
                (partners[a], partners[b]) = (None, None);
            }
        }
    }

    /// A key that is least for the best matchings.
    fn score(&self, partners: &Partners, objective: Objective, costs: &[Vec<i64>]) -> Vec<i64> {
        let ranks: Vec<usize> = matched(partners).map(|(a, b)| self.rank(a, b).unwrap()).collect();
        let profile =
            (1..self.0.len()).map(|rank| ranks.iter().filter(|&&r| r == rank).count() as i64);
        let total = matched(partners).map(|(a, b)| costs[a][b]).sum();
        match objective {
            Objective::Egalitarian => vec![total],
            Objective::MinimumRegret => vec![ranks.iter().max().map_or(0, |&r| r as i64), total],
            Objective::RankMaximal => profile.map(|count| -count).collect(),
            Objective::Generous => profile.rev().collect(),
            _ => unimplemented!("{objective:?}"),
        }
    }
}

pub const OBJECTIVES: [Objective; 4] =
    [Objective::Egalitarian, Objective::MinimumRegret, Objective::RankMaximal, Objective::Generous];

pub fn partners_of(matching: &Matching<'_>) -> Partners {
    (0..matching.agent_count()).map(|a| matching.partner(Agent::new(a)).map(Agent::index)).collect()
}

/// Each pair, in both orders.
pub fn matched(partners: &Partners) -> impl Iterator<Item = (usize, usize)> + '_ {
    partners.iter().enumerate().filter_map(|(a, b)| Some((a, (*b)?)))
}

pub fn pairs_of(partners: &Partners) -> impl Iterator<Item = Pair> + '_ {
    matched(partners).filter(|(a, b)| a < b).map(|(a, b)| (Agent::new(a), Agent::new(b)))
}

/// Irving's algorithm finds a stable matching exactly if there is one, and else Tan's partition.
pub fn check_irving(lists: &Lists) {
    let (instance, heap, all) = (lists.instance(), Workspace::heap(), lists.stable_matchings());
    match roommates::stable_matching(&instance, &heap).unwrap() {
        Outcome::Solved(matching) => assert!(all.contains(&partners_of(&matching)), "{lists:?}"),
        Outcome::Unsolvable(partition) => {
            assert!(all.is_empty() && partition.odd_parties().count() > 0, "{lists:?}");
            check_partition(lists, &partition);
            assert_eq!(roommates::check_partition(&instance, partition.cycles(), &heap), Ok(()));
        }
    }
}

fn check_partition(lists: &Lists, partition: &Partition<'_>) {
    let agents = 0..lists.0.len();
    let mut members: Vec<usize> = partition.cycles().flatten().map(|agent| agent.index()).collect();
    members.sort_unstable();
    assert!(members.into_iter().eq(agents.clone()), "{lists:?}");

    let mut predecessors = vec![None; agents.len()];
    for cycle in partition.cycles().filter(|cycle| cycle.len() > 1) {
        assert!(cycle.len() == 2 || cycle.len() % 2 == 1);
        for at in 0..cycle.len() {
            let [before, a, after] = [0, 1, 2].map(|i| cycle[(at + i) % cycle.len()].index());
            assert!(lists.rank(a, after).unwrap() <= lists.rank(a, before).unwrap(), "{lists:?}");
            predecessors[a] = Some(before);
        }
    }
    let mut pairs = agents.clone().flat_map(|a| agents.clone().map(move |b| (a, b)));
    assert!(!pairs.any(|(a, b)| lists.blocks(a, b, &predecessors)), "{lists:?}");

    let mut rest = lists.clone();
    partition.left_out().for_each(|agent| rest.0[agent.index()].clear());
    assert!(rest.stable_matchings().contains(&partners_of(partition.matching())), "{lists:?}");
    if agents.len() <= 10 {
        let most = lists.internally_stable_matchings().iter().map(|it| pairs_of(it).count()).max();
        assert_eq!(Some(partition.matching().pairs().count()), most, "{lists:?}");
    }
}

/// The poset is lawful, its subsets are the stable matchings, and its rotations lead to them.
pub fn check_rotation_poset(lists: &Lists) {
    let (instance, heap, all) = (lists.instance(), Workspace::heap(), lists.stable_matchings());
    let Outcome::Solved(poset) = RotationPoset::new(&instance, &heap).unwrap() else {
        return assert!(all.is_empty(), "{lists:?}");
    };
    mirror_poset::poset::validate_covers(&poset, &heap).unwrap();
    let costs = poset.costs(&Ranks, &heap).unwrap();
    let mut found = Vec::new();
    for mask in posets::complete_closed_subsets(&poset) {
        let subset = posets::subset_of(&poset, mask);
        let matching = poset.matching(&subset, &heap).unwrap();
        assert_eq!(matching, Matching::from_pairs(&instance, matching.pairs(), &heap).unwrap());
        assert_eq!(matching.cost(&Ranks), Ok(costs.constant() + subset.cost(&costs).unwrap()));
        let rotations = subset.iter().map(|element| poset.rotation(element).unwrap());
        check_moves(lists, poset.singular_rotations().chain(rotations), &partners_of(&matching));
        assert_eq!(poset.subset(&matching, &heap).unwrap(), Some(subset));
        found.push(partners_of(&matching));
    }
    found.sort();
    assert_eq!(found, all, "{lists:?}");

    for element in (0..poset.element_count()).map(Element::new) {
        let rotation = poset.rotation(element).unwrap();
        let dual = rotation.dual().unwrap();
        assert_eq!(dual.element(), Some(poset.dual(element)));
        let reversed = moves(rotation).map(|(x, _, to)| (to, x));
        assert_eq!(dual.pairs().collect::<BTreeSet<_>>(), reversed.collect());
    }
    let stable: BTreeSet<Pair> = all.iter().flat_map(pairs_of).collect();
    let is_fixed = |pair: &&Pair| all.iter().all(|it| pairs_of(it).any(|other| other == **pair));
    assert!(poset.fixed_pairs().eq(stable.iter().filter(is_fixed).copied()), "{lists:?}");
    assert_eq!(poset.stable_pairs().count(), stable.len(), "{lists:?}");
    assert_eq!(poset.stable_pairs().collect::<BTreeSet<_>>(), stable, "{lists:?}");
}

/// Each agent of the rotation, whom it leaves and whom it takes.
fn moves(rotation: Rotation<'_>) -> impl Iterator<Item = (Agent, Agent, Agent)> {
    rotation.pairs().zip(rotation.pairs().cycle().skip(1)).map(|((x, from), (_, to))| (x, from, to))
}

/// Each agent's moves run down its list without a gap, and end at its partner.
fn check_moves<'a>(
    lists: &Lists,
    rotations: impl Iterator<Item = Rotation<'a>>,
    partners: &Partners,
) {
    let rank = |x: Agent, y: Agent| lists.rank(x.index(), y.index()).unwrap();
    let mut steps: Vec<_> =
        rotations.flat_map(moves).map(|(x, from, to)| (x, rank(x, from), to)).collect();
    steps.sort();
    for (at, &(x, left, to)) in steps.iter().enumerate() {
        assert!(left < rank(x, to));
        match steps.get(at + 1).filter(|next| next.0 == x) {
            Some(next) => assert_eq!(next.1, rank(x, to), "{lists:?}"),
            None => assert_eq!(partners[x.index()], Some(to.index()), "{lists:?}"),
        }
    }
}

/// Every objective under both strategies; `costs[a][b]` is what `a` pays for `b`.
pub fn check_solver(lists: &Lists, costs: &[Vec<i64>], required: &[Pair], forbidden: &[Pair]) {
    let (instance, all) = (lists.instance(), lists.stable_matchings());
    let constraints: Vec<Constraint> = (required.iter().map(|&(a, b)| Constraint::Required(a, b)))
        .chain(forbidden.iter().map(|&(a, b)| Constraint::Forbidden(a, b)))
        .collect();
    let meeting = |some: &[Constraint]| -> Vec<&Partners> {
        all.iter().filter(|it| some.iter().all(|&constraint| meets(it, constraint))).collect()
    };
    let allowed = meeting(&constraints);
    let price = |a: Agent, b: Agent, rank: usize| {
        assert_eq!(lists.rank(a.index(), b.index()), Some(rank));
        costs[a.index()][b.index()]
    };
    for (objective, strategy) in
        OBJECTIVES.iter().flat_map(|&o| [(o, Strategy::Auto), (o, Strategy::Crossing)])
    {
        let options = Options::new().objective(objective).strategy(strategy).costs(&price);
        let options = options.constraints(&constraints);
        let context = (lists, objective, strategy, &constraints);
        match roommates::solve_in(&instance, &options, &mut Control::new(), &Workspace::heap())
            .unwrap()
        {
            Outcome::Solved(solution) => {
                let partners = partners_of(solution.matching());
                assert!(solution.is_proven() && allowed.contains(&&partners), "{context:?}");
                let best = allowed.iter().map(|it| lists.score(it, objective, costs)).min();
                assert_eq!(Some(lists.score(&partners, objective, costs)), best, "{context:?}");
                assert_eq!(
                    lists.score(&partners, Objective::Egalitarian, costs),
                    [*solution.cost()]
                );
                let bound = (objective == Objective::Egalitarian).then_some(solution.cost());
                assert_eq!(solution.best_bound(), bound);
            }
            Outcome::Unsolvable(Obstacle::OddParties(_)) => assert!(all.is_empty(), "{context:?}"),
            Outcome::Unsolvable(Obstacle::Constraints(conflict)) => {
                assert!(!all.is_empty());
                let first =
                    (0..constraints.len()).find(|&at| meeting(&constraints[..=at]).is_empty());
                assert_eq!(
                    first.map(|at| constraints[at]),
                    Some(conflict.constraint()),
                    "{context:?}"
                );
                assert_eq!(conflict.fails_alone(), meeting(&[conflict.constraint()]).is_empty());
            }
        }
    }
}

fn meets(partners: &Partners, constraint: Constraint) -> bool {
    match constraint {
        Constraint::Required(a, b) => partners[a.index()] == Some(b.index()),
        Constraint::Forbidden(a, b) => partners[a.index()] != Some(b.index()),
        _ => unimplemented!("{constraint:?}"),
    }
}
