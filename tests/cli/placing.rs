//! `--place-most`, `explain`, and constraints on the fallbacks.

use serde_json::json;

use crate::tool::{Lists, feed, pair, pairs, run, save};

/// A draw that gives Maps to Ann leaves Bob out.
const BIDS: &str = "Ann: Maps Bees\nBob: Maps\nMaps: (Ann Bob)\nBees (2): Ann\n";

/// A seed whose lottery gives that many pairs.
fn seed_that_places(count: usize) -> u64 {
    let places = |seed: &u64| {
        let answer = feed(&format!("solve - --lottery {seed} --json"), BIDS).exits(0).json();
        pairs(&answer["pairs"]).len() == count
    };
    (0..20).find(places).unwrap()
}

#[test]
fn placing_the_most_seats_whom_the_lottery_leaves_out() {
    let solve = format!("solve - --lottery {}", seed_that_places(1));
    let answer = feed(&format!("{solve} --place-most --json"), BIDS).exits(0).json();
    assert_eq!(pairs(&answer["pairs"]), [pair("Ann", "Bees"), pair("Bob", "Maps")].into());
    let claims = ["status", "placed", "placed_bound", "objective_proven", "lower_bound"];
    assert_eq!(json!(claims.map(|field| &answer[field])), json!(["optimal", 2, 2, true, 5]));

    let stopped =
        feed(&format!("{solve} --place-most --time-limit 0 --json"), BIDS).exits(3).json();
    assert_eq!(json!(claims.map(|field| &stopped[field])), json!(["feasible", 1, 2, false, null]));
    run("solve circle.txt --place-most").assert_refused("one group");
}

#[test]
fn a_lottery_says_in_one_line_what_placing_the_most_would_change() {
    let hints = |solve: &str, lists| {
        let report = feed(solve, lists).exits(0).out;
        Vec::from_iter(
            report.lines().filter(|line| line.contains("--place-most")).map(String::from),
        )
    };
    let no_effect =
        "# This draw has one stable matching, so the objective had no effect; --place-most uses it";
    for (placed, ending) in [(1, ", and places 1 more."), (2, ".")] {
        let solve = format!("solve - --lottery {}", seed_that_places(placed));
        assert_eq!(hints(&solve, BIDS), [no_effect.to_owned() + ending]);
    }
    let two_matchings = "A: X Y\nB: Y X\nC: (V W)\nX: B A\nY: A B\nV: C\nW: C\n";
    assert!(hints("solve - --lottery 1", two_matchings).is_empty());
}

#[test]
fn people_without_a_place_are_told_from_places_with_seats() {
    let solve = format!("solve - --lottery {}", seed_that_places(1));
    let report = feed(&solve, BIDS).exits(0).out;
    assert!(report.ends_with("\n# Unmatched: Bob\n# Seats left: Bees (2)\n"), "{report}");
    let answer = feed(&format!("{solve} --json"), BIDS).exits(0).json();
    assert_eq!(answer["unmatched"], json!(["Bob", "Bees"]));
    assert_eq!(
        (&answer["unplaced"], &answer["seats_left"]),
        (&json!(["Bob"]), &json!([["Bees", 2]]))
    );
}

#[test]
fn a_loss_on_a_tie_shows_the_two_numbers() {
    save("bids.txt", BIDS);
    let lottery = format!("--lottery {}", seed_that_places(1));
    let matching = run(&format!("solve saved/bids.txt {lottery}")).exits(0).out;
    let explain =
        |rest: &str| feed(&format!("explain saved/bids.txt - {rest}"), &matching).exits(0);
    let missed = &explain(&format!("Bob {lottery} --json")).json()["missed"];
    let [own, other]: [u64; 2] = serde_json::from_value(missed[0]["numbers"].clone()).unwrap();
    assert!(other < own && own <= 4 && missed.as_array().unwrap().len() == 1);
    assert_eq!(
        explain(&format!("Bob {lottery}")).out,
        format!(
            "Bob is unmatched.\n  Maps (rank 1) is full, and took Ann, an equal at rank 1. Ann drew \
             {other} and Bob drew {own}; the lower goes first. Bob is number 1 on its waiting list.\n"
        )
    );
    assert!(
        explain(&format!("Bob {lottery} --csv"))
            .out
            .ends_with(&format!("\nBob,Maps,1,tied,1,Ann,1,{own},{other},1\n"))
    );
    assert!(!explain("Bob").out.contains("drew"));

    let overruled =
        feed(&format!("explain saved/bids.txt - Ann {lottery}"), "Bob,Maps\nAnn,Bees\n");
    assert!(overruled.exits(0).out.contains("this draw did not decide it"));
}

#[test]
fn every_other_reason_is_given_and_names_stay_text() {
    save(
        "why.txt",
        "=Ann: Shut Deaf Full Open\nBob: Full\nShut (0): =Ann\nDeaf:\nFull: Bob =Ann\nOpen: =Ann\n",
    );
    let explain = |rest: &str| feed(&format!("explain saved/why.txt - {rest}"), "Bob,Full\n");
    let lines = [
        "=Ann is unmatched.",
        "  Shut (rank 1) has no seats.",
        "  Deaf (rank 2) does not list =Ann.",
        "  Full (rank 3) prefers Bob (rank 1) to =Ann (rank 2). =Ann is number 1 on its waiting list.",
        "  Open (rank 4) would rather have =Ann too: =Ann and Open are a blocking pair.",
    ];
    assert_eq!(Vec::from_iter(explain("=Ann").exits(1).out.lines()), lines);
    assert!(explain("").exits(1).out.starts_with(&lines.join("\n")));
    let table = explain("--csv").exits(1).out;
    assert_eq!(
        Vec::from_iter(table.lines().skip(1)),
        [
            "'=Ann,Shut,1,no-seats,1,,,,,1",
            "'=Ann,Deaf,2,not-listed,,,,,,",
            "'=Ann,Full,3,outranked,2,Bob,1,,,1",
            "'=Ann,Open,4,blocking,1,,,,,1",
            "Open,'=Ann,1,blocking,4,,,,,1",
        ]
    );
    let market = "explain students.csv - Gus --other-side projects.csv";
    let told = feed(market, "Maps,Bob\nMaps,Dee\n").exits(1).out;
    assert!(told.contains(
        "Maps (rank 2) is full of those it prefers, down to rank 5, and gives Gus rank 7."
    ));
    explain("Bobb").assert_refused(r#"no agent "Bobb". Did you mean "Bob"?"#);
    feed("explain plan.wcnf -", "").assert_refused("explain is for preference lists");
}

#[test]
fn the_rest_are_not_paired_against_a_constraint() {
    let lists = "Ana: Bo\nBo: Ana\nCai: Ana\nDev: Bo\nEli: Ana\nFay: Bo\n";
    let answer = feed("solve - --pair-rest --apart Cai Dev --json", lists).exits(0).json();
    assert_eq!(pairs(&answer["extra_pairs"]), [pair("Cai", "Eli"), pair("Dev", "Fay")].into());
}

#[test]
fn constraints_hold_at_the_price_of_blocking_pairs() {
    for (constraint, is_together) in [("--together Ann Bob", true), ("--apart Ann Bob", false)] {
        let answer =
            run(&format!("solve circle.txt --allow-blocking {constraint} --json")).exits(0).json();
        let matching = pairs(&answer["pairs"]);
        assert_eq!(matching.contains(&pair("Ann", "Bob")), is_together);
        assert_eq!(pairs(&answer["blocking_pairs"]), Lists::of("circle.txt").blocking(&matching));
        assert_eq!(answer["blocking_lower_bound"], 1);
    }
    let keeping = |constraints| {
        run(&format!("solve circle.txt --allow-blocking --together Ann Bob {constraints}"))
    };
    keeping("--together Cy Ann")
        .assert_refused("--together Cy Ann cannot hold: Ann has no seat left");
    keeping("--apart Bob Ann").assert_refused("--apart names the same two");
    feed("solve - --allow-blocking --together A C", "A: B\nB: A\nC: A\n")
        .assert_refused("A does not list C");
}
