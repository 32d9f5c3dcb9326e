//! Capacities, ties, fair sides and fallbacks, from the file to the report.

use serde_json::{Value, json};

use crate::tool::{Lists, feed, pair, pairs, run, save};

const MARKET: &str = "students.csv --other-side projects.csv";

fn side_costs(answer: &Value) -> [i64; 2] {
    serde_json::from_value(answer["side_costs"].clone()).unwrap()
}

#[test]
fn each_side_objective_is_the_best_of_the_listed_matchings() {
    save("many.txt", &run("generate irving-leather 8").exits(0).out);
    let listed = run("enumerate saved/many.txt --json").exits(0).out;
    let all: Vec<_> =
        listed.lines().map(|line| side_costs(&serde_json::from_str(line).unwrap())).collect();
    assert_eq!(all.len(), 268);
    type Measure = fn([i64; 2]) -> i64;
    let measures: [(_, Measure); 4] = [
        ("first-side", |[a, _]| a),
        ("second-side", |[_, b]| b),
        ("sex-equal", |[a, b]| (a - b).abs()),
        ("balanced", |[a, b]| a.max(b)),
    ];
    for (objective, measure) in measures {
        let answer =
            run(&format!("solve saved/many.txt --objective {objective} --json")).exits(0).json();
        let least = all.iter().copied().map(measure).min().unwrap();
        assert_eq!(measure(side_costs(&answer)), least, "{objective}");
        let value = if objective.ends_with("side") { Value::Null } else { least.into() };
        assert_eq!([&answer["value"], &answer["bound"]], [&value; 2], "{objective}");
    }
}

#[test]
fn a_markets_answer_passes_its_check_in_every_form() {
    for form in ["", "--json", "--csv"] {
        let answer = run(&format!("solve {MARKET} {form}")).exits(0).out;
        let verdict = feed(&format!("check {MARKET} - --json"), &answer).exits(0).json();
        assert_eq!((&verdict["stable"], &verdict["gap"]), (&json!(true), &json!(0)), "{form}");
    }
    let verdict = feed(&format!("check {MARKET} -"), "Ann,Maps\n").exits(1).out;
    assert!(verdict.contains("Maps prefers Cy (rank 1) to a free seat"), "{verdict}");
}

#[test]
fn a_lottery_claims_stability_and_no_more() {
    let open = "students.csv --capacities places.csv --indifferent";
    run(&format!("solve {open}")).assert_refused("--lottery");
    let answer = run(&format!("solve {open} --lottery 5 --json")).exits(0);
    assert_eq!(
        (&answer.json()["status"], &answer.json()["lottery"]),
        (&json!("stable"), &json!(5))
    );
    let verdict = feed(&format!("check {open} - --json"), &answer.out).exits(0).json();
    assert_eq!((&verdict["stable"], &verdict["optimum"]), (&json!(true), &Value::Null));
    assert!(run(&format!("count {open} --lottery 5")).exits(0).err.contains("for the draw"));
    assert_eq!(run("solve rooms.txt --lottery 5").out, run("solve rooms.txt").out);
}

#[test]
fn a_lottery_that_gives_up_says_unknown() {
    save(
        "tied-circle.txt",
        "Ann: Bob Cy\nBob: Cy Ann\nCy: Ann Bob\nDee: (Eli Fay)\nEli: Dee\nFay: Dee\n",
    );
    let lists = "saved/tied-circle.txt --lottery 1";
    assert_eq!(run(&format!("solve {lists} --json")).exits(3).json()["status"], "unknown");
    assert!(run(&format!("solve {lists}")).exits(3).err.contains("--allow-blocking"));
    assert!(run(&format!("count {lists}")).exits(3).out.is_empty());
    let answer = run(&format!("solve {lists} --allow-blocking --json")).exits(3).json();
    assert_eq!(
        (&answer["status"], pairs(&answer["blocking_pairs"]).len()),
        (&json!("feasible"), 1)
    );
}

#[test]
fn the_blocking_pairs_that_are_allowed_are_named() {
    let answer = run("solve circle.txt --allow-blocking --json").exits(0).json();
    let blocking = Lists::of("circle.txt").blocking(&pairs(&answer["pairs"]));
    assert_eq!(
        (blocking.len(), &answer["status"], &answer["blocking_lower_bound"]),
        (1, &json!("optimal"), &json!(1))
    );
    assert_eq!(pairs(&answer["blocking_pairs"]), blocking);
    assert_eq!(run("solve rooms.txt --allow-blocking").out, run("solve rooms.txt").out);
    run("solve plan.wcnf --pair-rest").assert_refused("--pair-rest is for preference lists");
}

#[test]
fn the_rest_are_paired_in_a_hall_and_kept_to_their_sides_in_a_market() {
    let hall =
        feed("solve - --pair-rest --json", "Ann: Bob\nBob: Ann\nCy: Ann\nDee: Ann\nEli: Bob\n")
            .exits(0)
            .json();
    assert_eq!(pairs(&hall["extra_pairs"]), [pair("Cy", "Dee")].into());
    assert_eq!((&hall["cost"], &hall["unmatched"]), (&json!(2), &json!(["Eli"])));

    let lists = "Ann: Maps\nBob: Maps\nCy: Maps\nMaps: Ann Bob Cy\nBees (2): Ann\n";
    let market = feed("solve - --pair-rest --json", lists).exits(0).json();
    assert_eq!(pairs(&market["extra_pairs"]), [pair("Bob", "Bees"), pair("Cy", "Bees")].into());
}

#[test]
fn whatever_is_generated_can_be_read_back() {
    for family in [
        "hospitals 40",
        "hospitals 9 --places 9 --length 2 --ties 0.5",
        "marriage 6 --seats 3",
        "uniform 8 --seats 2 --ties 0.3",
        "uniform 1",
    ] {
        let file = run(&format!("generate {family}")).exits(0).out;
        let answer = feed("solve - --lottery 1 --allow-blocking --json", &file).exits(0).json();
        assert_eq!(answer["status"] == "stable", family.contains("ties"), "{family}");
    }
    run("generate uniform 20000").assert_refused("that a file may have");
    run("generate incomplete 20000000 --density 0").assert_refused("that a file may have");
    run("generate marriage 0").exits(0);
    run("generate hospitals 10 --places 2 --length 3")
        .assert_refused("at most the number of places");
}
