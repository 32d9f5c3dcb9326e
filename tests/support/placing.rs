//! Placing the most, explaining, and constraints on the fallbacks, against all matchings.

use std::cmp::Reverse;

use mirror_poset::roommates::{
    self, Agent, Constraint, Matching, Objective, Options, Reason, Sides,
};
use mirror_poset::{Control, Optimum, Random, Workspace};

use super::markets::{Market, OBJECTIVES, Pairs, meets, pairs_of};

/// Two sides in a shuffled order, with ties, some one-sided entries, and capacities up to 3. The
/// places rank no one if they are `indifferent`.
pub fn two_sides(people: usize, places: usize, indifferent: bool, random: &mut Random) -> Market {
    let mut agents = Vec::from_iter(0..people + places);
    random.shuffle(&mut agents);
    let (people, places) = agents.split_at(people);
    let mut market = Market { ties: vec![vec![]; agents.len()], capacities: vec![1; agents.len()] };
    let many_to_many = random.below(4) == 0;
    for &person in people {
        market.capacities[person] += usize::from(many_to_many) * random.below(2);
        let mut wishes = places.to_vec();
        random.shuffle(&mut wishes);
        for place in wishes.into_iter().take(1 + random.below(3)) {
            for (agent, other) in [(person, place), (place, person)] {
                if random.below(20) > 0 {
                    market.ties[agent].push(vec![other]);
                }
            }
        }
    }
    for &place in places {
        market.capacities[place] = [0, 1, 1, 1, 1, 2, 2, 3][random.below(8)];
        let list = &mut market.ties[place];
        random.shuffle(list);
        if indifferent && !list.is_empty() {
            *list = vec![list.concat()];
        }
    }
    market.tied(random)
}

/// Up to `most` constraints, nearly all on pairs who list each other.
pub fn some_constraints(market: &Market, most: usize, random: &mut Random) -> Vec<Constraint> {
    let (edges, agents) = (market.edges(), market.ties.len());
    let count = if edges.is_empty() { 0 } else { random.below(most + 1) };
    let constraint = |_| {
        let (a, listed) = edges[random.below(edges.len())];
        let b = if random.below(10) > 0 { listed } else { (a + 1) % agents };
        let demand = [Constraint::Required, Constraint::Forbidden][random.below(2)];
        demand(Agent::new(b), Agent::new(a))
    };
    (0..count).map(constraint).collect()
}

fn within(mut all: Vec<Pairs>, constraints: &[Constraint]) -> Vec<Pairs> {
    all.retain(|pairs| constraints.iter().all(|&constraint| meets(pairs, constraint)));
    all
}

/// What [`check_most`] saw, over all objectives.
#[derive(Default)]
pub struct Seen {
    pub beats_lottery: bool,
    pub is_unproven: bool,
}

/// Under each objective, the answer is stable, within the constraints and no worse than the
/// lottery's, and all that it claims is true. `costs[a][b]` is what `a` pays for `b`.
pub fn check_most(
    market: &Market,
    costs: &[Vec<i64>],
    constraints: &[Constraint],
    seed: u64,
    nodes: u64,
) -> Seen {
    let (instance, heap) = (market.instance(), Workspace::heap());
    let second = market.sides(Sides::find(&instance, &heap).unwrap().as_ref()).unwrap();
    let all = within(market.matchings(0), constraints);
    let price = |a: Agent, b: Agent, _: usize| costs[a.index()][b.index()];
    let mut seen = Seen::default();
    for objective in OBJECTIVES {
        let context = (market, costs, constraints, seed, objective);
        let options = Options::new().objective(objective).constraints(constraints).costs(&price);
        let control = &mut Control::new().node_limit(nodes);
        let outcome = roommates::place_most_in(&instance, seed, &options, control, &heap);
        if matches!(objective, Objective::SexEqual | Objective::Balanced) {
            assert!(outcome.is_err(), "{context:?}");
            continue;
        }
        let for_draw = &mut Control::new().node_limit(nodes);
        let draw = roommates::lottery(&instance, seed, constraints, for_draw, &heap).unwrap();
        let drawn = roommates::solve_in(draw.instance(), &options, for_draw, &heap).unwrap();
        let Some(most) = outcome.unwrap().solved() else {
            assert!(!draw.is_solvable(), "{context:?}");
            break;
        };
        let key =
            |pairs: &Pairs| (Reverse(pairs.len()), market.score(pairs, objective, costs, &second));
        let (found, drawn) =
            (pairs_of(most.matching()), pairs_of(drawn.solved().unwrap().matching()));
        let best = all.iter().map(key).min().unwrap();
        assert!(all.contains(&found) && key(&found) <= key(&drawn), "{context:?}");
        assert!(
            *most.value() == found.len() && most.best_bound() >= Some(&best.0.0),
            "{context:?}"
        );
        assert!(
            !most.is_best_by_objective() || (most.is_proven() && key(&found) == best),
            "{context:?}"
        );
        seen.beats_lottery |= found.len() > drawn.len();
        seen.is_unproven |= !most.is_best_by_objective();
    }
    seen
}

/// Some matching of the market, seldom a stable one.
pub fn any_matching(market: &Market, random: &mut Random) -> Pairs {
    let (mut edges, mut pairs) = (market.edges(), Pairs::new());
    random.shuffle(&mut edges);
    for (a, b) in edges {
        if market.has_room(&pairs, a) && market.has_room(&pairs, b) && random.below(8) > 0 {
            pairs.push((a, b));
        }
    }
    pairs.sort_unstable();
    pairs
}

fn matching_of(market: &Market, pairs: &Pairs) -> Matching<'static> {
    let agents = pairs.iter().map(|&(a, b)| (Agent::new(a), Agent::new(b)));
    Matching::from_pairs(&market.instance(), agents, &Workspace::heap()).unwrap()
}

/// Exactly the choices that an agent would rather have are named, and each reason and figure holds
/// in the lists. Returns the reasons.
pub fn check_explanation(market: &Market, pairs: &Pairs, seed: Option<u64>) -> Vec<Reason> {
    let (instance, heap) = (market.instance(), Workspace::heap());
    let hold =
        |seed| roommates::lottery(&instance, seed, &[], &mut Control::new().node_limit(20), &heap);
    let draw = seed.map(|seed| hold(seed).unwrap());
    let misses = roommates::explain(&instance, &matching_of(market, pairs), draw.as_ref()).unwrap();

    let partners = |a| Market::partners(pairs, a);
    let wants = |a: usize, b: usize| {
        let is_better = partners(a).any(|now| market.rank(a, b) < market.rank(a, now));
        market.rank(a, b).is_some()
            && partners(a).all(|now| now != b)
            && (market.has_room(pairs, a) || is_better)
    };
    let agents = 0..market.ties.len();
    let wanted = agents
        .clone()
        .flat_map(|a| agents.clone().map(move |b| (a, b)))
        .filter(|&(a, b)| wants(a, b));
    let mut named =
        Vec::from_iter(misses.iter().map(|miss| (miss.agent.index(), miss.choice.index())));
    assert!(misses.is_sorted_by_key(|miss| (miss.agent, miss.rank)));
    named.sort_unstable();
    assert!(wanted.eq(named), "{market:?} {pairs:?}");

    // The order of a list: as drawn, or else by rank alone.
    let order = |owner: usize, other: usize| match &draw {
        Some(draw) => {
            draw.instance().list(Agent::new(owner)).position(|entry| entry.index() == other)
        }
        None => market.rank(owner, other),
    };
    for miss in misses.iter() {
        let (agent, choice, context) =
            (miss.agent.index(), miss.choice.index(), (market, pairs, miss));
        let own = market.rank(choice, agent);
        assert_eq!((Some(miss.rank), miss.rank_in_return), (market.rank(agent, choice), own));
        let worst = partners(choice).filter_map(|taken| market.rank(choice, taken)).max();
        let worst = worst.filter(|_| !market.has_room(pairs, choice));
        let expected = match own {
            None => Reason::NotListed,
            _ if wants(choice, agent) => Reason::Blocking,
            _ if market.capacities[choice] == 0 => Reason::NoSeats,
            _ if own == worst => Reason::Tied,
            _ => Reason::Outranked,
        };
        assert_eq!(
            (miss.reason, miss.last_taken.map(|(_, rank)| rank)),
            (expected, worst),
            "{context:?}"
        );
        let waiting = agents.clone().filter(|&other| wants(other, choice));
        let ahead = waiting
            .filter_map(|other| order(choice, other))
            .filter(|&at| Some(at) < order(choice, agent));
        assert_eq!(miss.waiting_place, own.map(|_| 1 + ahead.count()), "{context:?}");
        assert_eq!(
            miss.numbers.is_some(),
            expected == Reason::Tied && draw.is_some(),
            "{context:?}"
        );
        let Some((last, _)) = miss.last_taken else { continue };
        assert!(partners(choice).any(|taken| taken == last.index()), "{context:?}");
        assert!(partners(choice).all(|taken| order(choice, taken) <= order(choice, last.index())));
        if let Some([own, other]) = miss.numbers {
            assert_eq!(
                own.cmp(&other),
                order(choice, agent).cmp(&order(choice, last.index())),
                "{context:?}"
            );
        }
    }
    misses.iter().map(|miss| miss.reason).collect()
}

/// No matching within the constraints has fewer blocking pairs than the search finds, whose number
/// it returns. It is `None` if no matching meets them. The market has no tie.
pub fn check_fewest_within(market: &Market, constraints: &[Constraint]) -> Option<usize> {
    let (instance, heap, context) = (market.instance(), Workspace::heap(), (market, constraints));
    let sides = market.sides(Sides::find(&instance, &heap).unwrap().as_ref());
    let objective = if sides.is_some() { Objective::SecondSide } else { Objective::Egalitarian };
    let options = Options::new().objective(objective).constraints(constraints);
    let control = &mut Control::new().node_limit(400);
    let Ok(found) = roommates::fewest_blocking_in(&instance, &options, control, &heap) else {
        assert!(within(market.matchings(usize::MAX), constraints).is_empty(), "{context:?}");
        return None;
    };
    let pairs = pairs_of(found.matching());
    let blocking = market.blocking_pairs(&pairs);
    assert!(constraints.iter().all(|&constraint| meets(&pairs, constraint)), "{context:?}");
    assert_eq!(blocking.len(), found.blocking_pairs().len(), "{context:?}");
    assert!(found.is_proven() || control.is_stopped(), "{context:?}");
    if let Some(fewer) = found.best_bound().unwrap().checked_sub(1) {
        assert!(within(market.matchings(fewer), constraints).is_empty(), "{context:?}");
    }
    if let Some(second) = sides.filter(|_| found.is_proven() && !control.is_stopped()) {
        let mut alike = within(market.matchings(blocking.len()), constraints);
        alike.retain(|other| market.blocking_pairs(other) == blocking);
        let costs = vec![vec![0; second.len()]; second.len()];
        let score = |pairs| market.score(pairs, objective, &costs, &second);
        assert_eq!(Some(score(&pairs)), alike.iter().map(score).min(), "{context:?}");
    }
    Some(blocking.len())
}

/// No pair of the rest is forbidden, and no one is left alone who could still be paired.
pub fn check_rest_within(market: &Market, pairs: &Pairs, constraints: &[Constraint]) {
    let (instance, matching) = (market.instance(), matching_of(market, pairs));
    let extra =
        roommates::pair_rest_in(&instance, &matching, None, constraints, &Workspace::heap());
    let mut all = pairs.clone();
    all.extend(extra.unwrap().iter().map(|(a, b)| (a.index(), b.index())));
    let may_pair = |a: usize, b: usize| {
        let forbids =
            |(a, b)| constraints.contains(&Constraint::Forbidden(Agent::new(a), Agent::new(b)));
        a != b && !forbids((a, b)) && !forbids((b, a))
    };
    assert!(all[pairs.len()..].iter().all(|&(a, b)| may_pair(a, b)), "{market:?} {constraints:?}");
    let with_room = (0..market.ties.len()).filter(|&a| market.has_room(&all, a));
    for alone in with_room.clone().filter(|&a| Market::partners(&all, a).next().is_none()) {
        assert!(!with_room.clone().any(|b| may_pair(alone, b)), "{market:?} {constraints:?}");
    }
}
