//! A whole solve in lent bytes, with no call to the allocator.

use std::mem::MaybeUninit;
use std::ops::ControlFlow;

use mirror_poset::poset::PosetBuilder;
use mirror_poset::roommates::{self, Objective, Options};
use mirror_poset::search::Strategy;
use mirror_poset::{
    Control, Element, Optimum, Progress, Random, Workspace, generate, search, semilattice, two_sat,
};

use crate::allocator::watch;
use crate::circulant::{Circulant, left_out};

const STRATEGIES: [Strategy; 2] = [Strategy::Auto, Strategy::Crossing];
const RING: Circulant = Circulant(27);

fn without_allocator<T>(work: impl FnOnce(&Workspace<'_>) -> T) -> T {
    let mut bytes = vec![MaybeUninit::uninit(); 1 << 20];
    let (answer, usage) = watch(None, || work(&Workspace::new(&mut bytes)));
    assert_eq!(usage.requests, 0);
    answer
}

/// The fewest vertices that touch every conflict, by trying every set that is free of them.
fn least_cover() -> i64 {
    let mut free = vec![0_u32];
    for vertex in 0..RING.0 {
        let is_free = |set: &u32| RING.conflicts().all(|(a, b)| set >> a & set >> b & 1 == 0);
        let larger: Vec<_> = free.iter().map(|set| set | 1 << vertex).filter(is_free).collect();
        free.extend(larger);
    }
    RING.0 as i64 - i64::from(free.iter().map(|set| set.count_ones()).max().unwrap())
}

#[test]
fn the_allocator_is_watched() {
    let (_, usage) = watch(None, || std::hint::black_box(vec![0_u8; 9]));
    assert_eq!((usage.requests, usage.held), (1, 9));
}

#[test]
fn a_poset_of_ones_own_needs_no_allocator() {
    let costs = without_allocator(|workspace| {
        let auto = search::Search::new(&RING, &left_out)
            .run_in(&mut Control::new(), workspace)
            .map(|outcome| outcome.solved().expect("nothing is assumed"));
        let crossing = search::Search::new(&RING, &left_out)
            .strategy(search::Strategy::Crossing)
            .run_in(&mut Control::new(), workspace)
            .map(|outcome| outcome.solved().expect("nothing is assumed"));
        [auto, crossing].map(|best| *best.unwrap().cost())
    });
    assert_eq!(costs, [least_cover(); 2]);
}

#[test]
fn counting_and_sampling_need_no_allocator() {
    without_allocator(|workspace| {
        // The independent sets of a path number as Fibonacci's numbers do.
        let mut path = PosetBuilder::new(90, workspace).unwrap();
        for vertex in 1..90 {
            path.relate(Element::new(2 * vertex + 1), Element::new(2 * vertex - 2)).unwrap();
        }
        let (path, control) = (path.build().unwrap(), &mut Control::new());
        let count = semilattice::count(&path, control, workspace).unwrap();
        assert_eq!(count.to_u128(), Some(7_540_113_804_746_346_429));
        let mut sampler = semilattice::Sampler::new(&RING, workspace).unwrap();
        let drawn = sampler.sample(&mut Random::new(1), control, workspace).unwrap();
        assert_eq!(drawn.check_complete_closed(&RING), Ok(()));
    });
}

#[test]
fn a_formula_needs_no_allocator() {
    let costs = without_allocator(|workspace| {
        let formula = RING.formula(workspace).unwrap();
        STRATEGIES.map(|strategy| {
            let outcome = two_sat::minimize_in(&formula, strategy, &mut Control::new(), workspace);
            *outcome.unwrap().solved().unwrap().cost() as i64
        })
    });
    assert_eq!(costs, [least_cover(); 2]);
}

#[test]
fn roommates_need_no_allocator() {
    for objective in [Objective::Egalitarian, Objective::MinimumRegret] {
        without_allocator(|workspace| {
            let instance = generate::realized(&RING, workspace).unwrap();
            for strategy in STRATEGIES {
                let options = Options::new().objective(objective).strategy(strategy);
                let outcome =
                    roommates::solve_in(&instance, &options, &mut Control::new(), workspace);
                let best = outcome.unwrap().solved().unwrap();
                assert!(best.is_proven());
                assert_eq!(
                    roommates::check_matching(&instance, best.matching(), workspace),
                    Ok(())
                );
            }
        });
    }
}

/// `solve` gives a checked answer's lower bound and cost. It is stopped at its first poll, then at
/// its second, and so on until it ends by itself, when the two must meet.
fn stop_at_each_poll(solve: impl Fn(&mut Control<'_>) -> (i64, i64)) -> i64 {
    let (_, least) = solve(&mut Control::new());
    for allowed in 0.. {
        let mut polls = 0..allowed;
        let mut poll = |_: &Progress| {
            polls.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
        };
        let mut control = Control::new().on_poll(&mut poll);
        let (bound, cost) = solve(&mut control);
        assert!(bound <= least && least <= cost, "after {allowed} polls");
        if !control.is_stopped() {
            assert!(allowed > 0 && bound == cost);
            break;
        }
    }
    least
}

#[test]
fn stopping_at_each_poll_gives_an_answer_and_a_true_bound() {
    let (small, cover) = (Circulant(13), least_cover());
    for (strategy, ring) in [(Strategy::Auto, RING), (Strategy::Crossing, small)] {
        without_allocator(|workspace| {
            let formula = ring.formula(workspace).unwrap();
            let least = stop_at_each_poll(|control| {
                let outcome = two_sat::minimize_in(&formula, strategy, control, workspace);
                let best = outcome.unwrap().solved().unwrap();
                assert!(formula.is_satisfied_by(best.assignment()));
                (*best.lower_bound() as i64, formula.cost(best.assignment()) as i64)
            });
            assert!(ring.0 != RING.0 || least == cover);

            let instance = generate::realized_with_costs(&ring, &left_out, workspace).unwrap();
            stop_at_each_poll(|control| {
                let options = Options::new().strategy(strategy);
                let outcome = roommates::solve_in(&instance, &options, control, workspace);
                let best = outcome.unwrap().solved().unwrap();
                assert_eq!(
                    roommates::check_matching(&instance, best.matching(), workspace),
                    Ok(())
                );
                (*best.best_bound().unwrap(), *best.cost())
            });
        });
    }
}
