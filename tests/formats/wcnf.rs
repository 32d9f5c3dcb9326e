//! Formulas.

use mirror_poset::formats::{self, Files, Format, Input, Options};
use mirror_poset::{Random, two_sat};

use crate::assert_refused;

fn clauses(file: &str) -> String {
    clauses_with(file, &Options::new())
}

fn clauses_with(file: &str, options: &Options) -> String {
    let Input::Formula(formula) = formats::read(file.as_bytes(), options).expect(file) else {
        panic!("{file:?} is taken for lists");
    };
    let (hard, soft): (Vec<_>, Vec<_>) =
        (formula.hard_clauses().collect(), formula.soft_clauses().collect());
    format!("{} {hard:?} {soft:?}", formula.variable_count())
}

#[test]
fn the_current_and_the_older_form_read_alike() {
    for file in [
        "h 1 -2 0\n5 3 0\n0 0\n",
        "c{\nc \"a\": 1,\nc}\r\n\r\n5\t3 3 0 \rh  1\u{a0}-2 1 0 c sure\n0 0\nc end",
        "c by: hand\np wcnf 3 3 9\n9 1 -2 0\n5 3 0\n0 0",
        "p  wcnf 3 3 18446744073709551616\n18446744073709551617 1\n-2 0 5 3 0\n0 0\n%\n0\n",
    ] {
        assert_eq!(clauses(file), "3 [[1, -2]] [(5, [3]), (0, [])]", "{file:?}");
    }
    assert_eq!(clauses("p cnf 4 2\n1 -2 0\n0"), "4 [] [(1, [1, -2]), (1, [])]");
    assert_eq!(clauses("p wcnf 1 1\n9223372036854775807 1 0"), "1 [] [(9223372036854775807, [1])]");
    assert_eq!(clauses("7 0\nh 0"), "0 [[]] [(7, [])]");
    assert_eq!(clauses("c nothing here\n"), "0 [] []");
}

#[test]
fn faulty_formulas_are_refused_with_the_line() {
    assert_refused("h 1 0\nh 1 2 3 0", &["line 2", "literals"]);
    assert_refused("h 1 0\n4 -1\n3 0\n", &["line 2", "the 0 that ends"]);
    assert_refused("p cnf 2 2\n1 0\n2\n\n", &["line 3", "the 0 that ends"]);
    assert_refused("h 1 0 h 2 0\nh 1 0", &["line 1"]);
    assert_refused("h 1 0\nh x 0", &["line 2", "\"x\""]);
    for weight in ["1,234", "1e-31", "9223372036854775808"] {
        assert_refused(&format!("c\n{weight} 1 0\nh 1 2 0"), &["line 2", weight, "weight"]);
    }
    assert_refused("p cnf 2 3\n1 0\n2 0", &["3 clauses", "cut short"]);
    assert_refused("p cnf 2 1\n-3 0", &["line 2", "1 to 2"]);
    assert_refused("p cnf 2\n1 0", &["line 1", "p cnf"]);
}

#[test]
fn a_short_file_cannot_claim_a_huge_formula() {
    for file in
        ["p cnf 4000000000 0", "p cnf 60000000 0", "h 60000000 0", "h -9223372036854775808 0"]
    {
        assert_refused(file, &["variables", "limit"]);
    }
    assert_refused("p cnf 1 4000000000\n1 0", &["4000000000"]);
}

#[test]
fn a_comment_may_follow_any_clause() {
    for mark in ["c", "#", "//"] {
        let file = format!("{mark} plan\nh 1 2 0 {mark} one, or both\n3 -1 0 {mark} costly");
        assert_eq!(clauses(&file), clauses("h 1 2 0\n3 -1 0"));
    }
}

#[test]
fn clauses_without_weights_need_no_header_and_no_zeros() {
    let named = Options::new().file_name("plan.CNF");
    for file in [
        "2 1 0\n3 -1 0",
        "2 1\n3 -1",
        "3\n2 1\n3 -1",
        "3 2\n2 1 0\n3 -1 0",
        "p cnf 3 2\n2 1\n3 -1",
        "2,1\n3,-1",
    ] {
        for options in [named.clone(), Options::new().format(Format::Cnf)] {
            assert_eq!(
                clauses_with(file, &options),
                "3 [] [(1, [2, 1]), (1, [3, -1])]",
                "{file:?}"
            );
        }
        assert_eq!(clauses_with(file, &Options::new().hard(true)), "3 [[2, 1], [3, -1]] []");
    }
    assert_eq!(clauses("2 1\n3 -1"), "3 [] [(1, [2, 1]), (1, [3, -1])]");
    assert_eq!(clauses_with("", &named), "0 [] []");
    assert_refused("1 2 0\n-1 2 0", &["--format wcnf", "--format cnf"]);
    let doubted = Files::new(b"2 1 0\n3 -1 0").read(&Options::new()).unwrap();
    assert!(doubted.warnings()[0].to_string().contains("--format cnf"));
}

#[test]
fn a_clause_that_always_holds_and_a_comment_in_any_encoding_are_lawful() {
    assert_eq!(clauses("h 1 -1 4 0\n2 1 2 3 -2 0\nh 1 0"), "4 [[1]] []");
    assert_refused("h 0 1 0", &["line 1", "from 1"]);
    let read = Files::new(b"c \xc8\xe2\xe0\xed \x81\nh 1 2 0\n").read(&Options::new()).unwrap();
    assert!(read.warnings().is_empty() && read.format() == Format::Wcnf);
}

#[test]
fn decimal_and_negative_weights_give_the_least_sum_over_all_assignments() {
    let mut random = Random::new(5);
    for _ in 0..200 {
        let mut literal = || [-3, -2, -1, 1, 2, 3][random.below(6)];
        let clauses =
            Vec::from_iter((0..6).map(|at| Vec::from_iter((0..at % 3).map(|_| literal()))));
        let quarters = Vec::from_iter(clauses.iter().map(|_| random.below(41) as i32 - 20));
        let mut file = String::from("p wcnf 3 6 5.5\n");
        for (clause, &weight) in clauses.iter().zip(&quarters) {
            let literals = String::from_iter(clause.iter().map(|x| format!(" {x}")));
            file += &format!("{}{literals} 0\n", f64::from(weight) / 4.0);
        }
        let cost = |bits: i32| {
            let fails = |clause: &[i32]| {
                clause.iter().all(|x| (bits >> (x.abs() - 1) & 1 == 1) != (*x > 0))
            };
            clauses.iter().zip(&quarters).filter(|it| fails(it.0)).map(|it| it.1).sum::<i32>()
        };
        let least = f64::from((0..8).map(cost).min().unwrap()) / 4.0;

        let document = Files::new(file.as_bytes()).read(&Options::new()).unwrap();
        let Input::Formula(formula) = document.input() else { panic!("{file}") };
        let best = two_sat::minimize(formula).unwrap().into_result().unwrap();
        assert_eq!(
            document.weights().decimal(*best.cost()).to_string(),
            least.to_string(),
            "{file}"
        );
    }
    assert_refused("h 1 0\n0.5 1 0", &["Files::read"]);
}
