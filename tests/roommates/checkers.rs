//! Verdicts on matchings and partitions from elsewhere.

use mirror_poset::roommates::{
    self, Agent, Flaw, Instance, Matching, MatchingError, Ranks, RotationPoset,
};
use mirror_poset::{Random, Workspace};

use crate::support::roommates::{Lists, Partners, matched, pairs_of};
use crate::{for_random_lists, pair};

fn any_matching(lists: &Lists, random: &mut Random) -> Partners {
    let mut partners = vec![None; lists.0.len()];
    for (a, list) in lists.0.iter().enumerate() {
        for &b in list {
            if partners[a].or(partners[b]).is_none()
                && lists.rank(b, a).is_some()
                && random.below(3) > 0
            {
                (partners[a], partners[b]) = (Some(b), Some(a));
            }
        }
    }
    partners
}

#[test]
fn blocking_pairs_and_ranks_follow_the_definitions() {
    let heap = Workspace::heap();
    for_random_lists(2000, |lists, random| {
        let (instance, partners) = (lists.instance(), any_matching(lists, random));
        let matching = Matching::from_pairs(&instance, pairs_of(&partners), &heap).unwrap();
        let rank = |a, b| lists.rank(a, b).unwrap();
        let expected: Vec<_> = (0..lists.0.len())
            .flat_map(|a| lists.0[a].iter().map(move |&b| (a, b)))
            .filter(|&(a, b)| a < b && lists.blocks(a, b, &partners))
            .map(|(a, b)| (pair(a, b), (rank(a, b), rank(b, a))))
            .collect();
        let found = matching.blocking_pairs(&instance, &heap).unwrap();
        assert_eq!(found.iter().map(|it| (it.agents(), it.ranks())).collect::<Vec<_>>(), expected);
        assert_eq!(found.len(), expected.len());
        assert_eq!(
            roommates::check_matching(&instance, &matching, &heap).is_ok(),
            expected.is_empty()
        );
        if let Some(poset) = RotationPoset::new(&instance, &heap).unwrap().solved() {
            assert_eq!(poset.subset(&matching, &heap).unwrap().is_some(), expected.is_empty());
        }

        let ranks: Vec<usize> = matched(&partners).map(|(a, b)| rank(a, b)).collect();
        let regret = ranks.iter().copied().max().unwrap_or(0);
        let profile = (1..=regret).map(|rank| ranks.iter().filter(|&&it| it == rank).count());
        assert_eq!(matching.regret(), regret);
        assert!(matching.profile(&heap).unwrap().iter().copied().eq(profile));
        assert_eq!(matching.cost(&Ranks), Ok(ranks.iter().sum::<usize>() as i64));
    });
}

#[test]
fn pairs_that_are_no_matching_are_refused() {
    let instance = Instance::new(&[vec![1, 2], vec![0, 2], vec![0]]).unwrap();
    let refusal = |pairs: &[_]| {
        Matching::from_pairs(&instance, pairs.to_vec(), &Workspace::heap()).unwrap_err()
    };
    let [a, b, c, unknown] = [0, 1, 2, 3].map(Agent::new);
    assert_eq!(refusal(&[(a, unknown)]), MatchingError::Unknown { agent: unknown });
    assert_eq!(refusal(&[(a, b), (c, a)]), MatchingError::Twice { agent: a });
    assert_eq!(refusal(&[(b, c)]), MatchingError::Unlisted { agent: c, partner: b });
    assert_eq!(refusal(&[(a, a)]), MatchingError::Unlisted { agent: a, partner: a });
}

#[test]
fn each_flaw_of_a_partition_is_named() {
    let instance = Instance::new(&[vec![1, 2], vec![2, 0], vec![0, 1], vec![0]]).unwrap();
    let check =
        |cycles: &[&[Agent]]| roommates::check_partition(&instance, cycles, &Workspace::heap());
    let [a, b, c, d, unknown] = [0, 1, 2, 3, 4].map(Agent::new);
    assert_eq!(check(&[&[a, b, c], &[d]]), Ok(()));
    assert_eq!(check(&[&[a, b, c]]), Err(Flaw::NotOnce { agent: d }));
    assert_eq!(check(&[&[a, b, c], &[a]]), Err(Flaw::NotOnce { agent: a }));
    assert_eq!(check(&[&[unknown]]), Err(Flaw::NotOnce { agent: unknown }));
    assert_eq!(check(&[&[a, c, b], &[d]]), Err(Flaw::PrefersPredecessor { agent: a }));
    assert_eq!(check(&[&[d, a], &[b, c]]), Err(Flaw::Unlisted { agent: a, other: d }));
    assert!(
        matches!(check(&[&[a, b], &[c], &[d]]), Err(Flaw::Blocked(it)) if it.agents() == (b, c))
    );
}

#[test]
fn a_matching_made_for_other_lists_is_judged_by_its_pairs() {
    let heap = Workspace::heap();
    let before = Instance::marriage(&[[0, 1], [1, 0]], &[[0, 1], [1, 0]]).unwrap();
    let after = Instance::marriage(&[[1, 0], [0, 1]], &[[1, 0], [0, 1]]).unwrap();
    let stale = roommates::stable_matching(&before, &heap).unwrap().solved().unwrap();
    assert_eq!(stale.blocking_pairs(&after, &heap).unwrap().len(), 2);
    assert_eq!(
        RotationPoset::new(&after, &heap).unwrap().solved().unwrap().subset(&stale, &heap),
        Ok(None)
    );

    let longer = Instance::new(&[vec![1, 2], vec![3], vec![0], vec![1]]).unwrap();
    assert!(stale.blocking_pairs(&longer, &heap).unwrap().is_empty());
    let poset = RotationPoset::new(&longer, &heap).unwrap().solved().unwrap();
    assert!(poset.subset(&stale, &heap).unwrap().is_some());
}
