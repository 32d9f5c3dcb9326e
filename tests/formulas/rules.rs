//! The model by keys, against trying every selection. A selection is a mask of keys.

use mirror_poset::rules::{Conflict, Rule, Rules, Selection};
use mirror_poset::{Error, Optimum, Outcome, Random};

const KEYS: usize = 7;

fn holds(rule: Rule<usize>, mask: u32) -> bool {
    match rule.map(|key| mask >> key & 1 == 1) {
        Rule::Needs(a, b) => !a || b,
        Rule::Excludes(a, b) => !(a && b),
        Rule::Either(a, b) => a || b,
        Rule::Same(a, b) => a == b,
        Rule::Require(a) => a,
        Rule::Forbid(a) => !a,
        other => panic!("{other}"),
    }
}

fn any_rule(random: &mut Random) -> Rule<usize> {
    let (a, b) = (random.below(KEYS), random.below(KEYS));
    match random.below(12) {
        0 => Rule::Require(a),
        1 => Rule::Forbid(a),
        2 => Rule::Same(a, b),
        kind => [Rule::Needs, Rule::Excludes, Rule::Either][kind % 3](a, b),
    }
}

#[derive(Debug, Default)]
struct Said {
    hard: Vec<Rule<usize>>,
    soft: Vec<(Rule<usize>, u64)>,
    costs: [i64; KEYS],
    pins: Vec<(usize, bool)>,
}

fn allows(rules: &[Rule<usize>], pins: &[(usize, bool)], mask: u32) -> bool {
    rules.iter().all(|&rule| holds(rule, mask))
        && pins.iter().all(|&(key, chosen)| (mask >> key & 1 == 1) == chosen)
}

impl Said {
    fn broken(&self, mask: u32) -> Vec<(Rule<usize>, u64)> {
        self.soft.iter().copied().filter(|&(rule, _)| !holds(rule, mask)).collect()
    }

    fn cost(&self, mask: u32) -> i64 {
        let of_keys = (0..KEYS).filter(|key| mask >> key & 1 == 1).map(|key| self.costs[key]);
        of_keys.chain(self.broken(mask).iter().map(|&(_, price)| price as i64)).sum()
    }

    fn check_selection(&self, best: &Selection<usize>) {
        let mask: u32 = best.chosen().map(|key| 1 << key).sum();
        let allowed = |mask: &u32| allows(&self.hard, &self.pins, *mask);
        let least = (0..1 << KEYS).filter(allowed).map(|mask| self.cost(mask)).min();
        assert!(allowed(&mask) && best.is_proven(), "{self:?} {best:?}");
        assert_eq!([Some(best.cost()), Some(self.cost(mask))], [least; 2], "{self:?}");
        assert_eq!(best.broken(), self.broken(mask));
        for key in 0..KEYS {
            assert_eq!(best.contains(&key), mask >> key & 1 == 1);
            let less = mask & !(1 << key);
            let breaks_more = self.broken(less).iter().any(|&(rule, _)| holds(rule, mask));
            let needless = less != mask && self.costs[key] == 0 && allowed(&less) && !breaks_more;
            assert!(!needless, "{key} in {best:?} for {self:?}");
        }
    }

    fn check_conflict(&self, conflict: &Conflict<usize>) {
        assert!(conflict.rules().iter().all(|rule| self.hard.contains(rule)));
        assert!(conflict.pins().iter().all(|pin| self.pins.contains(pin)));
        assert!(!(0..1 << KEYS).any(|mask| allows(conflict.rules(), conflict.pins(), mask)));
        for dropped in 0..conflict.rules().len() {
            let mut rest = conflict.rules().to_vec();
            rest.remove(dropped);
            assert!((0..1 << KEYS).any(|mask| allows(&rest, conflict.pins(), mask)), "{conflict}");
        }
        for dropped in conflict.pins() {
            let rest: Vec<_> =
                conflict.pins().iter().copied().filter(|pin| pin != dropped).collect();
            assert!((0..1 << KEYS).any(|mask| allows(&self.hard, &rest, mask)));
        }
    }
}

#[test]
fn selections_and_conflicts_agree_with_brute_force_after_each_change() {
    let (random, mut conflicts) = (&mut Random::new(1), [0; 3]);
    for _ in 0..400 {
        let (mut rules, mut said) = (Rules::new(), Said::default());
        for _ in 0..40 {
            let (key, rule) = (random.below(KEYS), any_rule(random));
            match random.below(10) {
                0 | 1 => {
                    rules.add(rule);
                    said.hard.push(rule);
                }
                2 => {
                    let price = random.below(7) as u64;
                    rules.prefer(rule, price);
                    said.soft.push((rule, price));
                }
                3..6 => {
                    said.costs[key] = random.below(9) as i64 - 4;
                    rules.cost(key, said.costs[key]);
                }
                kind => {
                    let place = said.pins.iter().position(|pin| pin.0 == key);
                    let old = place.map(|place| said.pins.remove(place).1);
                    if kind < 8 {
                        rules.pin(key, kind == 6);
                        said.pins.push((key, kind == 6));
                    } else {
                        assert_eq!(rules.unpin(&key), old);
                    }
                }
            }
            match rules.solve().unwrap() {
                Outcome::Solved(best) => said.check_selection(&best),
                Outcome::Unsolvable(conflict) => {
                    said.check_conflict(&conflict);
                    conflicts[conflict.pins().len()] += 1;
                }
            }
        }
    }
    assert!(conflicts.iter().all(|&count| count > 100), "{conflicts:?}");
}

#[test]
fn a_cycle_of_rules_that_conflicts_is_told_in_its_keys() {
    let mut rules = Rules::<String>::new();
    let [a, b, c] = ["a", "b", "c"].map(String::from);
    rules.require(a.clone()).needs(a.clone(), b.clone()).either(c, a.clone()).excludes(a, b);
    let told = rules.solve().unwrap().unsolvable().unwrap().to_string();
    assert_eq!(told, "these cannot all hold: a needs b; a excludes b; a is required");
}

#[test]
fn a_total_past_the_range_is_an_error_and_the_model_still_serves() {
    let mut rules = Rules::new();
    rules.cost(1, i64::MIN).cost(2, -1);
    assert_eq!(rules.solve().err(), Some(Error::Overflow));
    assert_eq!(rules.cost(2, 1).solve().unwrap().solved().unwrap().cost(), i64::MIN);
}
