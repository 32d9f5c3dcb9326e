//! `read_with`, `assumed` and the flags of a reading.

use serde_json::json;

use crate::tool::{feed, run, save};

/// Solves with the flags and then with the answer's `read_with`, and returns what was assumed.
#[track_caller]
fn assumed_once(file: &str, flags: &str, solving: &str) -> String {
    let solve = |flags: &str| feed(&format!("solve - --json {flags} {solving}"), file).exits(0);
    let first = solve(flags);
    let (mut answer, mut arguments) = (first.json(), Vec::new());
    arguments.extend(answer["read_with"].as_array().unwrap().iter().map(|it| it.as_str().unwrap()));
    let mut again = solve(&arguments.join(" ")).json();
    assert_eq!(again["assumed"].take(), json!([]));
    let assumed = answer["assumed"].take();
    assert!(assumed.as_array().unwrap().is_empty() || first.err.contains("warning"));
    again["solve_seconds"] = answer["solve_seconds"].clone();
    assert_eq!(again, answer);
    assumed.to_string()
}

#[test]
fn read_with_gives_the_same_answer_with_nothing_assumed() {
    save("beds.csv", "Host,Beds,Town\nZoo,2,Ely");
    save("fares.csv", "a,b,cost,km\nIda,Jon,1,5\nJon,Ida,2,5");
    for (file, flags, solving, doubt) in [
        ("Ida: Jon\nJon: Ida", "", "", "[]"),
        ("Name,Age,Pick\nIda,20,Jon\nJon,21,Ida", "", "", "--capacity-column"),
        ("Ida: Jon\nJon: Ida", "--costs saved/fares.csv", "", "km"),
        ("Ida: Jon\nJon: Ida", "--costs saved/fares.csv --ignore-column km", "", "[]"),
        ("Ida: Zoo\nJon: Zoo", "--indifferent --capacities saved/beds.csv", "--lottery 1", "Town"),
        ("2 1 0\n3 -1 0", "", "", "--format cnf"),
        ("u v w\na b 2\nb d 3", "", "--problem min-cut --source a --sink d", "--undirected"),
        ("i j w\na a -2\na b 3", "", "--problem qubo", "--symmetric"),
    ] {
        assert!(assumed_once(file, flags, solving).contains(doubt), "{file}");
    }
}

#[test]
fn a_flag_that_cannot_apply_is_refused() {
    for (flags, cause) in [
        ("--both-ways", "for graphs"),
        ("--problem max-cut --symmetric", "qubo"),
        ("--header-rows costs:1", "no such file"),
        ("--format table --format named", "once too often"),
        ("--format tabel", "no such format"),
    ] {
        feed(&format!("solve - {flags}"), "a b\nb a").assert_refused(cause);
    }
}

#[test]
fn a_flag_finds_an_agent_as_a_file_does() {
    feed("solve - --apart IDA kit", "Ida: Jon\nJon: Ida\nKit:").exits(0);
    feed("solve - --apart Ida Kitt", "Ida: Jon\nJon: Ida\nKit:").assert_refused("mean \"Kit\"");
}

#[test]
fn lists_too_long_for_a_file_are_refused_before_they_are_made() {
    run("generate uniform 16000").assert_refused("1358219106 bytes");
}
