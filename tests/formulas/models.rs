use mirror_poset::two_sat::{self, Assignment, Formula, FormulaBuilder, FormulaPoset};
use mirror_poset::two_sat::{Literal, Variable};
use mirror_poset::{Element, Error, Random, Subset, Workspace};

use crate::support::formulas::{Clauses, check_models};
use crate::support::laws::Edges;

#[test]
fn models_are_the_complete_closed_subsets_or_there_is_a_proof() {
    let (random, mut unsolvable) = (&mut Random::new(1), 0);
    check_models(&Clauses::default());
    for _ in 0..3000 {
        let clauses = Clauses::random(7, random);
        unsolvable += usize::from(clauses.models().is_empty());
        check_models(&clauses);
    }
    assert!(unsolvable > 100);
}

#[test]
fn forced_and_merged_literals_are_found_in_formulas_that_need_many_sweeps() {
    let (random, workspace) = (&mut Random::new(2), &Workspace::heap());
    let (mut forced, mut merged) = (0, 0);
    for round in 0..40 {
        // Implications that mostly run one way, and many conflicts: satisfied by all false.
        let variables = 200 + random.below(300);
        let mut hard = Vec::new();
        for _ in 0..variables * (2 + round % 4) / 2 {
            let [a, b] = [0; 2].map(|_| 1 + random.below(variables) as i64);
            hard.push(match random.below(40) {
                0..14 => vec![-a, -b],
                14..20 => vec![-a, b],
                _ => vec![-a.max(b), a.min(b)],
            });
        }
        let literal = |number| Literal::from_dimacs(number).unwrap();
        let relations: Vec<_> =
            hard.iter().map(|c| (literal(c[1]).index(), literal(-c[0]).index())).collect();
        let paths = Edges::mirrored(variables, &relations).paths();
        let formula = Clauses { variables, hard, soft: vec![] }.build(workspace);
        let contracted = FormulaPoset::new(&formula, workspace).unwrap().solved().unwrap();

        let literals = (1..=variables as i64).map(literal);
        for x in literals.clone() {
            let fails = paths[x.index()][(!x).index()];
            assert_eq!(contracted.forced_value(x.variable()), fails.then_some(false));
            forced += usize::from(fails);
            for y in literals.clone().filter(|&y| !fails && y != x) {
                let same = paths[x.index()][y.index()] && paths[y.index()][x.index()];
                assert_eq!(contracted.element(x) == contracted.element(y), same);
                merged += usize::from(same);
            }
        }
    }
    assert!(forced > 1000 && merged > 0);
}

#[test]
fn a_proof_refutes_no_formula_that_has_a_model() {
    let workspace = &Workspace::heap();
    let hard = vec![vec![1, 2], vec![1, -2], vec![-1, 3], vec![-1, -3]];
    let clauses = Clauses { variables: 3, hard, soft: vec![] };
    let proof =
        two_sat::satisfy(&clauses.build(workspace), workspace).unwrap().unsolvable().unwrap();
    for dropped in 0..4 {
        let mut weaker = clauses.clone();
        weaker.hard.remove(dropped);
        assert_eq!(proof.refutes(&weaker.build(workspace), workspace), Ok(false));
    }
    assert_eq!(proof.refutes(&Clauses::default().build(workspace), workspace), Ok(false));
}

#[test]
fn answers_for_another_formula_are_refused() {
    let workspace = &Workspace::heap();
    let formula = Clauses { variables: 2, ..Clauses::default() }.build(workspace);
    let contracted = FormulaPoset::new(&formula, workspace).unwrap().solved().unwrap();
    let short = Assignment::from_fn(1, |_| true, workspace).unwrap();
    assert!(!formula.is_satisfied_by(&short));
    assert!(matches!(contracted.subset(&short, workspace), Err(Error::WrongLength { .. })));
    let incomplete = Subset::from_elements(4, [Element::new(0)], workspace).unwrap();
    assert!(matches!(contracted.assignment(&incomplete, workspace), Err(Error::Violation(_))));
    assert_eq!(contracted.element(Variable::new(usize::MAX).negative()), None);
}

#[test]
fn huge_variable_numbers_are_refused_in_little_memory() {
    let workspace = &Workspace::heap_with_limit(1000);
    let formula = |index| {
        let mut builder = FormulaBuilder::new(workspace);
        builder.hard(&[Variable::new(index).positive()])?;
        builder.build()
    };
    for index in [usize::MAX, 2_000_000_000, Variable::LIMIT, Variable::LIMIT - 1, 5_000_000] {
        assert!(matches!(formula(index), Err(Error::TooLarge { .. })));
    }
    assert!(formula(Formula::UNUSED_LIMIT).is_ok());
    assert_eq!([0, 2_000_000_000, i64::MIN].map(Literal::from_dimacs), [None; 3]);
}

#[test]
fn a_refused_clause_leaves_the_builder_as_it_was() {
    let workspace = &Workspace::heap();
    let mut builder = FormulaBuilder::new(workspace);
    let three = [0, 1, 2].map(|index| Variable::new(index).positive());
    assert!(matches!(builder.soft(1, &three), Err(Error::TooLarge { count: 3, limit: 2, .. })));
    assert!(builder.hard(&[three[1], Variable::new(Variable::LIMIT).negative()]).is_err());
    assert_eq!(builder.build(), FormulaBuilder::new(workspace).build());
}

#[test]
fn chains_of_a_million_literals_need_only_a_small_stack() {
    const LENGTH: i64 = 500_000;
    let work = || {
        let workspace = &Workspace::heap();
        let chain = |ends: &[[i64; 2]]| {
            let links = (1..LENGTH).map(|x| [-x - 1, x]).chain(ends.iter().copied());
            let clauses = Clauses { hard: links.map(Vec::from).collect(), ..Clauses::default() };
            FormulaPoset::new(&clauses.build(workspace), workspace).unwrap()
        };
        let pairs = |ends| chain(ends).solved().unwrap().poset().pair_count() as i64;
        assert_eq!(pairs(&[[-1, LENGTH]]), 1);
        assert_eq!(pairs(&[[-1000, -1]]), 999);
        let proof = chain(&[[-1, -1], [LENGTH, LENGTH]]).unsolvable().unwrap();
        assert_eq!(proof.cycle().len() as i64, 2 * LENGTH);
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}
