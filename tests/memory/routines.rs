//! The routines that `support::routines` lacks. Each makes its own input, in the workspace.

use mirror_poset::cost::Lexicographic;
use mirror_poset::generate::{self, GenerateError};
use mirror_poset::poset::{self, Assumption, FloatCosts, HasseDiagram, PosetBuilder, Restriction};
use mirror_poset::roommates::{
    self, Agent, Constraint, Flaw, Instance, InstanceBuilder, InstanceError,
};
use mirror_poset::roommates::{Matching, MatchingError, Objective, Options, Ranks};
use mirror_poset::roommates::{Roster, RosterError, RotationPoset, Side};
use mirror_poset::rules::{Rule, Rules};
use mirror_poset::search::Strategy;
use mirror_poset::two_sat::{self, CrossingFormula, FormulaBuilder, FormulaPoset, Literal};
use mirror_poset::{Control, Element, Error, Optimum, OutOfMemory, Random, Subset, Workspace};
use mirror_poset::{search, semilattice, vertex_cover};

use crate::circulant::{Circulant, left_out};

/// Gives the routine's answer, boiled down to one number.
pub type Routine = fn(&Workspace<'_>) -> Result<i128, Error>;

const SMALL: Circulant = Circulant(9);
/// Large enough for cutting planes.
const LARGE: Circulant = Circulant(27);

/// An error that can only be for lack of memory, since the inputs are valid.
trait Shortage {
    fn into_error(self) -> Error;
}

macro_rules! shortage {
    ($($type:ty: $variant:ident),*) => {$(
        impl Shortage for $type {
            fn into_error(self) -> Error {
                let Self::$variant(error) = self else { panic!("{self}") };
                error.into()
            }
        }
    )*};
}

shortage!(InstanceError: Capacity, GenerateError: Capacity, RosterError<u8>: Capacity);
shortage!(MatchingError: OutOfMemory, Flaw: OutOfMemory);

fn fed<T>(result: Result<T, impl Shortage>) -> Result<T, Error> {
    result.map_err(Shortage::into_error)
}

fn number(count: Result<usize, OutOfMemory>) -> Result<i128, Error> {
    Ok(count? as i128)
}

/// Each routine with its name.
pub fn all() -> Vec<(&'static str, Routine)> {
    [posets(), formulas(), instances(), matchings()].concat()
}

/// Three levels each, which is more than is stored inline.
fn levels(element: Element) -> Levels {
    Levels([left_out(element), element.index() as i64 % 5, element.index() as i64 % 3])
}

/// A cost that becomes a `Lexicographic` without cloning one, which would abort on a full heap.
struct Levels([i64; 3]);

impl mirror_poset::cost::Cost for Levels {
    type Weight = Lexicographic;

    fn into_weight(self) -> Result<Lexicographic, Error> {
        Lexicographic::from_entries((0..).zip(self.0))
    }

    fn from_weight(weight: Lexicographic) -> Result<Self, Error> {
        Ok(Self([0, 1, 2].map(|level| weight.get(level))))
    }
}

fn posets() -> Vec<(&'static str, Routine)> {
    vec![
        ("builder, shortcuts", |w| {
            let (mut builder, mut random) = (PosetBuilder::new(20, w)?, Random::new(1));
            for _ in 0..60 {
                let upper = 1 + random.below(19);
                builder.relate(Element::new(2 * random.below(upper)), Element::new(2 * upper))?;
            }
            let stored = builder.build()?;
            poset::validate(&stored, w)?;
            Ok(HasseDiagram::new(&stored, w)?.edge_count() as i128)
        }),
        ("cutting planes", |w| {
            Ok((*search::Search::new(&LARGE, &left_out)
                .run_in(&mut Control::new(), w)
                .map(crate::support::unassumed)?
                .cost())
            .into())
        }),
        ("levels, search", |w| {
            let best = search::Search::new(&SMALL, &levels)
                .run_in(&mut Control::new(), w)
                .map(crate::support::unassumed)?;
            Ok(best.cost().0[0].into())
        }),
        ("levels, crossing", |w| {
            let best = search::Search::new(&SMALL, &levels)
                .strategy(search::Strategy::Crossing)
                .run_in(&mut Control::new(), w)
                .map(crate::support::unassumed)?;
            Ok(best.cost().0[0].into())
        }),
        ("levels, ranked", |w| {
            let mut ranked = search::Search::new(&SMALL, &levels).ranked_in(w)?;
            ranked.advance(&mut Control::new(), w)?;
            Ok(ranked.advance(&mut Control::new(), w)?.unwrap().cost().0[1].into())
        }),
        ("kept", |w| {
            let needs = (1..40).map(|pair| (Element::new(pair - pair % 2), Element::new(2 * pair)));
            let mut builder = PosetBuilder::new(40, w)?;
            { needs }.try_for_each(|(lower, upper)| builder.relate(lower, upper).map(drop))?;
            let mut solver = search::Search::new(&builder.build()?, &levels).keep_in(w)?;
            drop(solver.solve_in(&mut Control::new(), w)?);
            solver
                .set_cost(Element::new(9), Levels([-5, 1, 1]))?
                .assume(Assumption::Out(Element::new(6)))?;
            Ok(solver.solve_in(&mut Control::new(), w)?.solved().unwrap().cost().0[0].into())
        }),
        ("large count", |w| {
            let unrelated = PosetBuilder::new(200, w)?.build()?;
            Ok(semilattice::count(&unrelated, &mut Control::new(), w)?.to_f64().log2() as i128)
        }),
        ("floats", |w| Ok(FloatCosts::new([0.1, 0.2, 0.3], w)?.to_float(1 << 62) as i128)),
        ("subsets", |w| {
            number(Ok(Subset::from_elements(9, [Element::new(4)], w)?.copy_in(w)?.len()))
        }),
        ("restriction", |w| {
            let given = [Assumption::In(Element::new(0))];
            let rest = Restriction::new(&SMALL, given, w)?.solved().unwrap();
            let best = search::Search::new(&rest, &rest.costs(&left_out, w)?)
                .run_in(&mut Control::new(), w)
                .map(crate::support::unassumed)?;
            Ok(rest.lift(best.subset(), w)?.cost(&left_out)?.into())
        }),
        ("clash", |w| {
            let given = [0, 2].map(Element::new).map(Assumption::In);
            Restriction::new(&SMALL, given, w)?.unsolvable().unwrap().check(&SMALL, w).map(|()| 0)
        }),
        ("vertex cover", |w| {
            let (edges, control) = (SMALL.conflicts(), &mut Control::new());
            let cover = vertex_cover::search(9, edges.clone(), &[1; 9])
                .run_in(control, w)
                .map(crate::support::unassumed)?;
            let set = vertex_cover::maximum_independent_set_in(9, edges, &[1; 9], control, w)?;
            Ok((cover.cost() * set.value()).into())
        }),
    ]
}

fn formula_of<'w>(hard: &[[i64; 2]], w: &Workspace<'w>) -> Result<two_sat::Formula<'w>, Error> {
    let mut builder = FormulaBuilder::new(w);
    for clause in hard {
        builder.hard(&clause.map(|number| Literal::from_dimacs(number).unwrap()))?;
    }
    builder.build()
}

fn least_failed(strategy: Strategy, w: &Workspace<'_>) -> Result<i128, Error> {
    let outcome = two_sat::minimize_in(&SMALL.formula(w)?, strategy, &mut Control::new(), w)?;
    Ok(*outcome.solved().unwrap().cost() as i128)
}

fn formulas() -> Vec<(&'static str, Routine)> {
    vec![
        ("soft clauses", |w| least_failed(Strategy::Auto, w)),
        ("soft clauses, crossing", |w| least_failed(Strategy::Crossing, w)),
        ("kept formula", |w| {
            let mut solver = two_sat::Solver::new(&SMALL.formula(w)?, w)?.solved().unwrap();
            solver.assume(Literal::from_dimacs(1).unwrap())?;
            Ok(*solver.solve_in(&mut Control::new(), w)?.solved().unwrap().cost())
        }),
        ("rules", |_| {
            let mut rules = Rules::new();
            rules.needs(1, 2).excludes(2, 3).either(3, 4).cost(1, -5).prefer(Rule::Same(2, 5), 1);
            let cost = rules.solve()?.solved().unwrap().cost();
            let conflict = rules.pin(1, true).pin(4, false).solve()?.unsolvable().unwrap();
            Ok(i128::from(cost) * conflict.rules().len() as i128)
        }),
        ("at most", |w| {
            let outcome = two_sat::at_most(&SMALL.formula(w)?, 4, &mut Control::new(), w)?;
            Ok(outcome.solved().is_some().into())
        }),
        ("least weight", |w| {
            let (formula, control) = (SMALL.formula(w)?, &mut Control::new());
            let best =
                two_sat::minimize_literal_costs(&formula, &left_out, Strategy::Auto, control, w)?;
            Ok((*best.solved().unwrap().cost()).into())
        }),
        ("contradiction", |w| {
            let formula = formula_of(&[[1, 2], [1, -2], [-1, 3], [-1, -3]], w)?;
            let outcome = two_sat::minimize_in(&formula, Strategy::Auto, &mut Control::new(), w)?;
            Ok(outcome.unsolvable().unwrap().refutes(&formula, w)?.into())
        }),
        ("models, with a cycle and a forced variable", |w| {
            let formula = formula_of(&[[1, 2], [1, -2], [3, -4], [4, -3], [4, 5]], w)?;
            let models = FormulaPoset::new(&formula, w)?.solved().unwrap();
            let model = two_sat::satisfy(&formula, w)?.solved().unwrap();
            Ok((models.assignment(&models.subset(&model, w)?.unwrap(), w)? == model).into())
        }),
        ("crossing formula", |w| {
            let crossing = CrossingFormula::new(&SMALL, w)?;
            let model = two_sat::satisfy(crossing.formula(), w)?.solved().unwrap();
            number(Ok(crossing.base(&model, w)?.len()))
        }),
    ]
}

fn one_sided(made: Result<Instance<'_>, impl Shortage>, w: &Workspace<'_>) -> Result<i128, Error> {
    number(fed(made)?.one_sided_count(w))
}

fn instances() -> Vec<(&'static str, Routine)> {
    vec![
        ("lists", |w| one_sided(Instance::new_in(&[[1, 2], [2, 3], [0, 1], [0, 1]], w), w)),
        ("sides", |w| one_sided(Instance::marriage_in(&[[0], [1]], &[[1], [1]], w), w)),
        ("list by list", |w| {
            let mut builder = fed(InstanceBuilder::new(12, w))?;
            (0..3).try_for_each(|_| fed(builder.push_list(3..12)).map(drop))?;
            number(builder.build().one_sided_count(w))
        }),
        ("labels", |_| {
            let roster = fed(Roster::new((0..20_u8).map(|label| (label, [label ^ 1]))))?;
            Ok((*roommates::solve(roster.instance())?.solved().unwrap().cost()).into())
        }),
        ("incomplete", |w| one_sided(generate::incomplete(30, 0.1, &mut Random::new(1), w), w)),
        ("marriage", |w| one_sided(generate::marriage(5, &mut Random::new(1), w), w)),
        ("Mallows", |w| one_sided(generate::mallows(9, 0.5, &mut Random::new(1), w), w)),
        ("Euclidean", |w| one_sided(generate::euclidean(9, 2, 0.5, &mut Random::new(1), w), w)),
    ]
}

fn best_matching(options: Options<'_>, w: &Workspace<'_>) -> Result<i128, Error> {
    let instance = generate::realized_with_costs(&SMALL, &left_out, w)?;
    let outcome = roommates::solve_in(&instance, &options, &mut Control::new(), w)?;
    Ok((*outcome.solved().unwrap().cost()).into())
}

fn matchings() -> Vec<(&'static str, Routine)> {
    vec![
        ("egalitarian", |w| best_matching(Options::new(), w)),
        ("by crossing", |w| best_matching(Options::new().strategy(Strategy::Crossing), w)),
        ("regret", |w| best_matching(Options::new().objective(Objective::MinimumRegret), w)),
        ("rank-maximal", |w| best_matching(Options::new().objective(Objective::RankMaximal), w)),
        ("generous", |w| best_matching(Options::new().objective(Objective::Generous), w)),
        ("constraints", |w| {
            let instance = fed(generate::irving_leather(4, w))?;
            let (a, b) = (Agent::new(0), Agent::new(5));
            let both = [Constraint::Required(a, b), Constraint::Forbidden(a, b)];
            let solve = |options| roommates::solve_in(&instance, &options, &mut Control::new(), w);
            assert!(solve(Options::new().constraints(&both))?.solved().is_none());
            Ok((*solve(Options::new().constraints(&both[..1]))?.solved().unwrap().cost()).into())
        }),
        ("partition", |w| {
            let instance = fed(Instance::new_in(&[[1, 2], [2, 0], [0, 1]], w))?;
            let partition = roommates::stable_matching(&instance, w)?.unsolvable().unwrap();
            fed(roommates::check_partition(&instance, partition.cycles(), w)).map(|()| 0)
        }),
        ("proposals", |w| {
            let instance = fed(generate::irving_leather(4, w))?;
            let matching = roommates::gale_shapley(&instance, Side::Second, w)?.unwrap();
            fed(roommates::check_matching(&instance, &matching, w))?;
            number(Ok(matching.profile(w)?.len()))
        }),
        ("blocking pairs", |w| {
            let instance = fed(generate::uniform(8, &mut Random::new(1), w))?;
            let pair = (Agent::new(0), Agent::new(1));
            let matching = fed(Matching::from_pairs(&instance, [pair], w))?;
            number(Ok(fed(matching.blocking_pairs(&instance, w))?.len()))
        }),
        ("rotations", |w| {
            let poset = RotationPoset::new(&generate::realized(&SMALL, w)?, w)?.solved().unwrap();
            let best = search::Search::new(&poset, &poset.costs(&Ranks, w)?)
                .run_in(&mut Control::new(), w)
                .map(crate::support::unassumed)?;
            number(Ok(poset.subset(&poset.matching(best.subset(), w)?, w)?.unwrap().len()))
        }),
    ]
}
