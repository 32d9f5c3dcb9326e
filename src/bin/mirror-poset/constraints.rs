//! Whether matchings can meet `--together` and `--apart`, stable or not.

use std::collections::{HashMap, HashSet};

use mirror_poset::formats::Preferences;
use mirror_poset::roommates::{Constraint, Matching};

use crate::exit::Failure;
use crate::report::name;

pub fn are_met(constraints: &[Constraint], matching: &Matching<'_>) -> bool {
    constraints.iter().all(|constraint| {
        let (a, b) = constraint.agents();
        matching.rank_of(a, b).is_some() == matches!(constraint, Constraint::Required(..))
    })
}

/// Refuses constraints that no matching meets, and names the first at fault.
pub fn check_possible(lists: &Preferences, constraints: &[Constraint]) -> Result<(), Failure> {
    let instance = lists.instance();
    let given: HashSet<_> = constraints.iter().collect();
    let mut partners = HashMap::<_, HashSet<_>>::new();
    for constraint in constraints {
        let Constraint::Required(a, b) = *constraint else { continue };
        for (agent, other) in [(a, b), (b, a)] {
            let taken = partners.entry(agent).or_default();
            taken.insert(other);
            let cause = if instance.rank(agent, other).is_none() {
                format!("{} does not list {}", name(lists, agent), name(lists, other))
            } else if given.contains(&Constraint::Forbidden(agent, other)) {
                "--apart names the same two".to_owned()
            } else if taken.len() > instance.capacity(agent) {
                format!("{} has no seat left", name(lists, agent))
            } else {
                continue;
            };
            let (a, b) = (name(lists, a), name(lists, b));
            return Err(Failure::new(format_args!("--together {a} {b} cannot hold: {cause}")));
        }
    }
    Ok(())
}
