//! Refusals, time limits, interrupts and closed pipes.

use std::fmt::Write as _;
use std::io::{Read, Write};

use mirror_poset::Random;

use crate::tool::{feed, finish, run, start};

/// Vertex cover of a random graph that no search finishes, and its edges.
fn hard_formula() -> (String, Vec<[i64; 2]>) {
    let mut random = Random::new(1);
    let mut vertex = || random.below(3000) as i64 + 1;
    let edges: Vec<_> = (0..15_000).map(|_| [vertex(), vertex()]).collect();
    let mut text = String::new();
    edges.iter().for_each(|[a, b]| writeln!(text, "h {a} {b} 0").unwrap());
    (1..=3000).for_each(|vertex| writeln!(text, "1 -{vertex} 0").unwrap());
    (text, edges)
}

#[test]
fn bad_input_is_refused_with_its_place() {
    run("solve absent.txt").assert_refused("absent.txt: ");
    feed("solve -", "Ann: Bob\nBob: Anne\n").assert_refused("standard input, line 2: \"Anne\"");
    feed("solve rooms.txt --costs -", "Ann,Oz,much\n").assert_refused("standard input");
    feed("check rooms.txt -", "Ann + Oz\nAnn + Dee\n").assert_refused("line 2");
    run("solve rooms.txt --together Ann Bobb").assert_refused("Did you mean \"Bob\"?");
    run("solve rooms.txt --apart Ann Ann").assert_refused("two different agents");
    run("solve rooms.txt --format wcnf").assert_refused("rooms.txt, line");
    run("check - -").assert_refused("only one file");
    run("generate irving-leather 6").assert_refused("power of two");
    run("generate uniform 4000000000").assert_refused("limit");
    feed("generate realized - --weighted", "3 1 2 0\n").assert_refused("one literal");
    for seconds in ["-1", "nan", "soon"] {
        run(&format!("solve rooms.txt --time-limit {seconds}")).assert_refused("number of seconds");
    }
}

#[test]
fn options_that_do_not_apply_are_refused() {
    for flag in [
        "--csv",
        "--allow-missing",
        "--costs costs.csv",
        "--objective generous",
        "--together 1 2",
        "--apart 1 2",
    ] {
        run(&format!("solve plan.wcnf {flag}")).assert_refused(flag.split(' ').next().unwrap());
    }
    run("check plan.wcnf rooms.txt").assert_refused("formula");
    run("solve rooms.txt --objective first-side").assert_refused("two-sided");
    run("solve rooms.txt --json --csv").assert_refused("--csv");
    run("count rooms.txt --costs costs.csv").assert_refused("--costs");
    run("draw rooms.txt --objective generous").assert_refused("--median");
    run("generate irving-leather 4 --seed 2").assert_refused("--seed");
}

#[test]
fn each_help_shows_examples() {
    for verb in ["", "solve", "analyze", "count", "enumerate", "check", "draw", "generate"] {
        let help = run(&format!("{verb} --help")).exits(0).out;
        assert!(help.contains(&format!("Examples:\n  mirror-poset {verb}")), "{help}");
    }
}

#[test]
fn a_time_limit_gives_a_valid_answer_and_a_bound() {
    let (formula, edges) = hard_formula();
    for flags in ["--time-limit 0", "--time-limit 0.2", "--time-limit 0.2 --strategy crossing"] {
        let run = feed(&format!("solve - --json {flags}"), &formula).exits(3);
        let answer = run.json();
        let taken = |vertex: &i64| answer["assignment"][*vertex as usize - 1] == *vertex;
        assert!(edges.iter().all(|edge| edge.iter().any(taken)));
        assert_eq!(answer["cost"], (1..=3000).filter(taken).count());
        assert!(answer["lower_bound"].as_u64().unwrap() < answer["cost"].as_u64().unwrap());
        assert_eq!((answer["status"].as_str(), &*run.err), (Some("feasible"), ""));
    }
    run("solve rooms.txt --time-limit 1e300").exits(0);
}

#[test]
fn every_long_verb_obeys_the_time_limit() {
    let (formula, _) = hard_formula();
    assert_eq!(
        feed("analyze - --json --time-limit 0.2", &formula).exits(3).json()["crossing_exact"],
        false
    );
    assert!(feed("count - --json --time-limit 0.2", &formula).exits(3).json()["count"].is_null());
    assert!(feed("enumerate - --time-limit 0.05", &formula).exits(3).err.contains("time limit"));

    let lists = feed("generate realized - --weighted", &formula).exits(0).out;
    crate::tool::save("hard.txt", &lists);
    let stopped = run("solve saved/hard.txt --time-limit 0.2").exits(3).out;
    assert!(stopped.starts_with("# Stopped by the time limit"));
    assert_eq!(
        feed("check saved/hard.txt - --json --time-limit 0", &stopped).exits(3).json()["stable"],
        true
    );
}

/// The tool, once it has begun to list 2^100 models.
fn endless_listing() -> std::process::Child {
    let mut child = start("enumerate -");
    child.stdin.take().unwrap().write_all(b"p cnf 100 0\n").unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 10]).unwrap();
    child
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_answers_code() {
    let mut child = endless_listing();
    drop(child.stdout.take());
    assert_eq!(finish(child).exits(0).err, "");

    let mut child = start("solve -");
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"h 0\n").unwrap();
    assert_eq!(finish(child).exits(1).err, "");
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_after_a_whole_line_with_code_3() {
    let child = endless_listing();
    let kill = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let run = finish(child).exits(3);
    assert!(run.err.contains("Ctrl-C") && run.out.ends_with("100\n"), "{}", run.err);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_and_a_full_heap_are_reported() {
    for (script, cause) in [
        (r#""$0" generate uniform 9 > /dev/full"#, "cannot write"),
        (r#"ulimit -v 200000; "$0" generate uniform 12000"#, "out of memory"),
        (r#"ulimit -v 200000; "$0" solve /dev/zero"#, "memory"),
    ] {
        let mut shell = std::process::Command::new("sh");
        let output =
            shell.args(["-c", script, env!("CARGO_BIN_EXE_mirror-poset")]).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
        assert_eq!(output.status.code(), Some(2));
    }
}
