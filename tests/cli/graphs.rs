//! `solve --problem`.

use serde_json::json;

use crate::tool::feed;

const TRIANGLE_AND_TAIL: &str = "a b 4\nb c 3\na c 2.5\nc d 9\n";

#[test]
fn each_problem_has_its_value_and_its_vertices() {
    let cases = [
        ("vertex-cover", "a b\nb c\nb d\n", json!(1), json!(["b"])),
        ("max-cut", TRIANGLE_AND_TAIL, json!(16), json!(["a", "c"])),
        ("min-cut --source a --sink d", TRIANGLE_AND_TAIL, json!(5.5), json!(["a", "b"])),
        ("min-cut --source d --sink a", TRIANGLE_AND_TAIL, json!(0), json!(["d"])),
        (
            "min-cut --source d --sink a --undirected",
            TRIANGLE_AND_TAIL,
            json!(5.5),
            json!(["c", "d"]),
        ),
        ("min-cut", "p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 4\n", json!(4), json!(["1", "2"])),
        ("min-cut --source 3 --sink 1", "p edge 3 2\ne 1 2\ne 2 3\n", json!(1), json!(["3"])),
        ("frustration", "a b 5\nb c 1\na c -3\nc c -2\n", json!(3), json!(["a", "b"])),
        ("qubo", "x x -3\ny y -2\nx y 4.5\n", json!(-3), json!(["x"])),
    ];
    for (problem, file, value, chosen) in cases {
        let answer = feed(&format!("solve - --json --problem {problem}"), file).exits(0).json();
        assert_eq!(
            [&answer["value"], &answer["bound"], &answer["chosen"]],
            [&value, &value, &chosen],
            "{problem}"
        );
        assert_eq!(answer["status"], "optimal");
    }
}

#[test]
fn weights_past_64_bits_are_exact() {
    let run = feed("solve - --problem max-cut", "a b 90000000000000000000\nb c 1\n").exits(0);
    assert!(run.out.starts_with("# Weight of the cut: 90000000000000000001."), "{run:?}");
    assert!(run.out.ends_with("\n\na\nc\n"), "{run:?}");
}

#[test]
fn a_stopped_search_gives_a_cut_and_a_bound() {
    let complete = (0..40).flat_map(|u| (0..u).map(move |v| format!("v{u} v{v}\n")));
    let run = feed("solve - --problem max-cut --json --time-limit 0", &String::from_iter(complete));
    let answer = run.exits(3).json();
    let side = answer["chosen"].as_array().unwrap().len() as i64;
    assert_eq!(
        (&answer["status"], &answer["value"]),
        (&json!("feasible"), &json!(side * (40 - side)))
    );
    assert!(answer["bound"].as_i64().unwrap() >= 400);
}

#[test]
fn what_makes_no_sense_is_refused_or_remarked_on() {
    let solve = |flags: &str, file| feed(&format!("solve - {flags}"), file);
    for (flags, cause) in [
        ("--problem min-cut --sink a", "pass --source"),
        ("--problem min-cut --source a --sink z", "no vertex \"z\""),
        ("--problem min-cut --source a --sink a", "both the source and the sink"),
        ("--problem max-cut --sink a", "--sink is for --problem min-cut"),
        ("--source a", "--problem"),
        ("--problem qubo --csv", "--csv"),
        ("--problem qubo --objective generous", "--objective"),
        ("--problem qubo --allow-missing", "--allow-missing"),
    ] {
        solve(flags, TRIANGLE_AND_TAIL).assert_refused(cause);
    }
    solve("--problem min-cut --source a --sink b", "a b -1.5\n").assert_refused("weighs -1.5");
    let run = solve("--problem frustration", TRIANGLE_AND_TAIL).exits(0);
    assert!(run.err.contains("no weight is negative"), "{run:?}");
}
