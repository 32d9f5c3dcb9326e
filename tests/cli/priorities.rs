//! Places that rank by a column of the applicants' file.

use serde_json::json;

use crate::tool::{Pairs, feed, pair, pairs, save};

/// The same wishes and grades in each layout that has columns, with the flags that it needs.
const LAYOUTS: [(&str, &str); 5] = [
    ("Student,Grade,Choice 1,Choice 2\nAnn,9.5,Maps,Bees\nBob,10,Maps,Bees\nCy,-2,Maps,Bees\n", ""),
    (
        "Student;Choice 1;Choice 2;Grade\nAnn;Maps;Bees;3,125\nBob;Maps;Bees;3,5\nCy;Maps;Bees;3\n",
        "",
    ),
    (
        "Student,Project,Rank,Grade\nAnn,Maps,1,2\nAnn,Bees,2,\nBob,Maps,1,3\nBob,Bees,2,3\nCy,Maps,1,1\nCy,Bees,2,1\n",
        "",
    ),
    ("Student,Grade,Maps,Bees\nAnn,2,1,2\nBob,3,1,2\nCy,1,1,2\n", "--format ranks"),
    (
        "Student,Grade,Choice 1,Choice 2\nAnn,2,Maps,Bees\nBob,3,Maps,Bees\nCy,1,Maps,Bees\nDee,,,\n",
        "",
    ),
];

#[test]
fn places_rank_by_the_column_in_either_direction_and_the_reading_repeats() {
    for (file, flags) in LAYOUTS {
        for (flag, first) in [("--merit-column", "Bob"), ("--priority-column", "Cy")] {
            let answer =
                feed(&format!("solve - {flags} {flag} Grade --json"), file).exits(0).json();
            let expected: Pairs = [pair(first, "Maps"), pair("Ann", "Bees")].into();
            assert_eq!(pairs(&answer["pairs"]), expected, "{file}");
            let read_with = answer["read_with"].as_array().unwrap();
            assert!(
                read_with.windows(2).any(|two| two == [json!(flag), json!("Grade")]),
                "{answer}"
            );
            assert!(!read_with.contains(&json!("--ignore-column")), "{answer}");
        }
    }
}

#[test]
fn equal_priorities_tie_and_a_place_with_a_list_keeps_it() {
    let file =
        "Student,Year,Choice 1\nAnn,2,Maps\nBob,2.0,Maps\nCy,1,Maps\nDee,1,Bees\nEli,9,Bees\n";
    save("own-list.txt", "Bees: Eli Dee\nMaps (2):\n");
    let solve = "solve - --other-side saved/own-list.txt --priority-column Year";
    feed(solve, file).assert_refused("--lottery");
    let winners = (0..12).map(|seed| {
        let found = pairs(
            &feed(&format!("{solve} --lottery {seed} --json"), file).exits(0).json()["pairs"],
        );
        assert!(found.contains(&pair("Cy", "Maps")) && found.contains(&pair("Eli", "Bees")));
        found.contains(&pair("Ann", "Maps"))
    });
    assert!((1..12).contains(&winners.filter(|&is_ann| is_ann).count()));
}

#[test]
fn a_priority_that_cannot_be_used_is_named_with_its_line() {
    let table = |grade| format!("Student,Grade,Choice 1\nAnn,950,Maps\nBob,{grade},Maps\n");
    for (grade, cause) in [("good", "a number"), ("", "a number"), ("\"1,200\"", "thousands")] {
        let refusal = feed("solve - --merit-column Grade", &table(grade)).exits(2).err;
        assert!(refusal.contains("line 3") && refusal.contains(cause), "{refusal}");
    }
    let long = "Student,Project,Rank,Grade\nAnn,Maps,1,2\nAnn,Bees,2,3\nBob,Maps,1,1\n";
    feed("solve - --merit-column Grade", long).assert_refused("an earlier row");
    feed("solve - --merit-column Mark", &table("1")).assert_refused("Mark");
    feed("solve - --merit-column Grade --priority-column Grade", &table("1"))
        .assert_refused("one column");
    feed("solve - --merit-column Grade", "Ann: Bob\nBob: Ann\n").assert_refused("Grade");
    let rooms = "Name,Grade,Choice 1\nAnn,1,Bob\nBob,2,Ann\n";
    assert!(feed("solve - --merit-column Grade", rooms).exits(0).err.contains("no effect"));
}
