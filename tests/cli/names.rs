//! Names stay text, wherever they are written.

use serde_json::json;

use crate::tool::{Pairs, feed, pair, pairs, run, save};

const NAMES: [&str; 4] =
    ["=SUM(A1)", "<b>\"x\"&amp;\\N", "e\u{1b}[2J\u{9b}\u{7f}\u{202e}f", "# two\nlines, + one"];

/// Saves a ring of four, in which each prefers the next, with two stable matchings.
fn save_ring(file: &str) {
    let rows =
        (0..4).map(|i| (NAMES[i].to_owned(), json!([NAMES[(i + 1) % 4], NAMES[(i + 3) % 4]])));
    save(file, &rows.collect::<serde_json::Value>().to_string());
}

#[test]
fn no_output_can_steer_a_terminal() {
    save_ring("terminal.json");
    save(
        "circle.json",
        &json!({NAMES[2]: ["a", "b"], "a": ["b", NAMES[2]], "b": [NAMES[2], "a"]}).to_string(),
    );
    let verbs = [
        "solve",
        "solve --json",
        "solve --csv",
        "analyze",
        "analyze --json",
        "enumerate",
        "draw",
        "draw --dot --median",
    ];
    let mut runs: Vec<_> =
        verbs.iter().map(|verb| run(&format!("{verb} saved/terminal.json"))).collect();
    runs.extend(verbs[..3].iter().map(|verb| run(&format!("{verb} saved/circle.json"))));
    runs.push(feed("check saved/terminal.json -", r#"{"pairs": []}"#));
    runs.push(feed("solve -", &json!({"a": [NAMES[2]]}).to_string()));
    for run in runs {
        let shown = run.out + &run.err;
        assert!(shown.contains("[2J"), "{shown}");
        assert!(
            !shown.chars().any(|c| (c.is_control() && c != '\n') || c == '\u{202e}'),
            "{shown:?}"
        );
    }
}

#[test]
fn hostile_names_come_back_as_they_went_in() {
    save_ring("back.json");
    let solved = pairs(&run("solve saved/back.json --json").exits(0).json()["pairs"]);
    let ring =
        |from: usize| Pairs::from([0, 2].map(|i| pair(NAMES[from + i], NAMES[(from + i + 1) % 4])));
    assert!(solved == ring(0) || solved == ring(1));
    for form in ["", "--csv", "--json"] {
        let written = run(&format!("solve saved/back.json {form}")).exits(0).out;
        assert_eq!(
            pairs(&feed("check saved/back.json - --json", &written).exits(0).json()["pairs"]),
            solved
        );
    }
}

#[test]
fn a_name_is_never_a_formula_or_markup() {
    save_ring("markup.json");
    let table = run("solve saved/markup.json --csv").exits(0).out;
    assert_eq!((table.matches("=SUM").count(), table.matches("'=SUM").count()), (1, 1));
    for flags in ["", "--median"] {
        let svg = run(&format!("draw saved/markup.json {flags}")).exits(0).out;
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            document
                .descendants()
                .any(|node| node.text().is_some_and(|text| text.contains(NAMES[1])))
        );
        let dot = run(&format!("draw saved/markup.json --dot {flags}")).exits(0).out;
        assert!(dot.contains(r#"<b>\"x\"&amp;amp;\\N"#), "{dot}");
    }
}
