//! Formulas.

use mirror_poset::formats::{self, Input, Options};

use crate::assert_refused;

fn clauses(file: &str) -> String {
    let Input::Formula(formula) = formats::read(file.as_bytes(), &Options::new()).expect(file)
    else {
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
    for weight in ["-1", "1.5", "9223372036854775808"] {
        assert_refused(&format!("c\n{weight} 1 0"), &["line 2", weight, "weight"]);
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
