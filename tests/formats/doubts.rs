//! No file is misread in silence: a doubt gets a warning or a refusal that names its flag.

use mirror_poset::formats::{ErrorKind, Format, Options};

use crate::{assert_all_read_as, assert_refused, assert_says, outline, read, read_with, warnings};

const ROWS: &str = "Ida,Jon,Kit,Lu\nJon,Ida,Lu,Kit\nKit,Ida,Lu,Jon\nLu,Ida,Jon,Kit\n";

/// Ida's list and the warnings, under a header of three choices.
fn under(headings: &str, options: &Options) -> (String, String) {
    let lists = read_with(format!("Name,{headings}\n{ROWS}"), options).expect(headings);
    (outline(&lists).split(" | ").next().unwrap().into(), warnings(&lists))
}

#[test]
fn headings_that_are_one_series_give_the_order_without_a_warning() {
    for (headings, list) in [
        ("Choice 1 (5 points),Choice 2 (3 points),Choice 3 (1 point)", "Ida>Jon>Kit>Lu"),
        ("Q7 First choice,Q4 Second choice,Q2 Third choice", "Ida>Jon>Kit>Lu"),
        ("Top choice,Second choice,Last choice", "Ida>Jon>Kit>Lu"),
        ("Choice 1 (not yourself),Choice 3,Choice 2", "Ida>Jon>Lu>Kit"),
        ("1 star,2 stars,3 stars", "Ida>Lu>Kit>Jon"),
        ("Dritte Wahl,Zweite Wahl,Erste Wahl", "Ida>Lu>Kit>Jon"),
        ("Choice III,Choice II,Choice I", "Ida>Lu>Kit>Jon"),
    ] {
        assert_eq!(under(headings, &Options::new()), (list.into(), String::new()), "{headings}");
    }
}

#[test]
fn other_headings_get_a_warning_that_the_flag_silences() {
    for (headings, list, flag) in [
        ("Backup,Good,Top", "Ida>Jon>Kit>Lu", "--choices"),
        ("Least preferred,Next preferred,Most preferred", "Ida>Lu>Kit>Jon", "--choices"),
        ("Green,Green,Red", "Ida>Jon>Kit>Lu", "--ignore-column"),
    ] {
        let (read, warned) = under(headings, &Options::new());
        assert!(read == list && warned.contains(flag), "{headings}: {read} {warned}");
    }
    let named = Options::new().choices(["top", "Good", "2"]);
    assert_eq!(under("Backup,Good,Top", &named), ("Ida>Lu>Kit>Jon".into(), String::new()));
    assert_eq!(under("Green,Green,Red", &Options::new().ignore_column("Red")).0, "Ida>Jon>Kit");
    let file = format!("Name,A,B,C\n{ROWS}");
    assert_says(
        &file,
        read_with(&file, &Options::new().choices(["D"])),
        &["no column \"D\"", "\"C\""],
    );
}

#[test]
fn headings_against_the_reading_are_refused() {
    assert_refused(&format!("Name,Choice 1,Choice 2,Enemy\n{ROWS}"), &["Enemy", "--ignore-column"]);
    for headings in ["Rank 1 (lowest),Rank 2,Rank 3 (highest)", "Choices from worst to best,,"] {
        assert_refused(&format!("Name,{headings}\n{ROWS}"), &["line 1", "--choices"]);
        assert_eq!(under(headings, &Options::new().worst_first(true)).0, "Ida>Lu>Kit>Jon");
    }
    assert!(warnings(&read(format!("# worst first\n{ROWS}"))).contains("--worst-first"));
}

#[test]
fn rows_that_are_lawful_with_and_without_owners_name_both_readings() {
    let file = "2,4,3\n1,3,4\n4,2,1\n3,2,1\n";
    assert!(warnings(&read(file)).contains("--format rows"));
    assert_refused(&file.replace(',', " "), &["--format table", "--format rows"]);
    let rows = read_with(file, &Options::new().format(Format::Rows)).unwrap();
    assert_eq!(outline(&rows), "1>2>4>3 | 2>1>3>4 | 3>4>2>1 | 4>3>2>1");
    assert!(warnings(&read("Jon,Kit\nKit,Ida\nIda,Jon")).contains("--format rows"));
}

#[test]
fn a_grid_is_read_the_way_that_its_ranks_run() {
    let ranks = Options::new().format(Format::Ranks);
    for file in [
        ",Ida,Jon,Kit,Total\nIda,-,1,2,3\nJon,1,-,2,3\nKit,1,2,-,3\nTotal,2,3,4,9",
        ",Ida,Jon,Kit\nIda,,1,1\nJon,1,,2\nKit,2,2,",
        "Ida 0 1 2\nJon 1 0 2\nKit 1 2 0",
        r#"{"Ida": {"Kit": 2, "Jon": 1}, "Jon": {"Ida": 1, "Kit": 2}, "Kit": {"Ida": 1, "Jon": 2}}"#,
    ] {
        let lists = read_with(file, &ranks).expect(file);
        assert_eq!(outline(&lists), "Ida>Jon>Kit | Jon>Ida>Kit | Kit>Ida>Jon", "{file}");
    }
    assert_all_read_as(
        "Ida>Kit>Jon | Jon>Ida | Kit>Ida",
        &["Name,Rank [Ida],Rank [Jon],Rank [Kit]\nIda,,2nd,1st\nJon,1st\nKit,1st"],
    );
    assert_says("", read_with(",a,b,d\na,,0,0\nb,1,,0\nd,1,2,", &ranks), &["line 2", "no wish"]);
}

#[test]
fn what_a_file_holds_besides_is_told_from_its_lists() {
    assert_all_read_as(
        "Ida Moe>Jon Or | Jon Or>Ida Moe",
        &[
            "Given,Family,Choice 1\nIda,Moe,Jon Or\nJon,Or,Ida Moe",
            "Name     Choice 1\nIda Moe  Jon Or\nJon Or   Ida Moe",
            "Our wishes\n\n1. Ida Moe: Jon Or\n2. Jon Or: Ida Moe",
            r#"{"people": ["Ida Moe", "Jon Or"], "wishes": [["Jon Or"], ["Ida Moe"]]}"#,
        ],
    );
    assert_all_read_as(
        "1>2>3 | 2>1 | 3>2>1",
        &[
            "np.array([[2 3]\n [1]\n [2 1]])",
            "2.0e+00 3.0e+00\n1.0e+00 -1\n2.0e+00 1.0e+00",
            "     [,1] [,2] [,3]\n[1,]    2    1    2\n[2,]    3   NA    1",
        ],
    );
    let both = r#"{"likes": {"a": ["b"], "b": ["a"], "d": ["a"]}, "shuns": {"a": ["d"], "b": ["d"], "d": ["b"]}}"#;
    assert_refused(both, &["--sheet \"likes\"", "--sheet \"shuns\""]);
    assert_eq!(
        outline(&read_with(both, &Options::new().sheet("likes")).unwrap()),
        "a>b | b>a | d>a"
    );
}

#[test]
fn a_file_that_is_not_understood_gets_no_advice() {
    for file in [
        "agent(1..2).\nwants(1,2,1).\nwants(2,1,1).",
        "host: localhost\nport: 8080\ndebug: true",
        "Ida wants Jon, then Kit\nJon wants Ida, then Kit\nKit wants Ida, then Kit",
    ] {
        let error = read_with(file, &Options::new()).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::UnknownFormat), "{file}: {error}");
        assert!(!error.to_string().contains("--"));
    }
    let remark = read_with(
        "Ida: Jon, Kit (not Jon)\nJon: Ida\nKit: Ida",
        &Options::new().allow_missing(true),
    );
    assert_says("", remark, &["line 1", "remark"]);
}

#[test]
fn a_refusal_lists_every_fault_once() {
    let file = "Ida: Jon Jon\nJon: Ida Max\nKit: Kit Ida\nLu: Max Ida\nIda: Lu";
    let error = read_with(file, &Options::new()).unwrap_err();
    assert!(error.faults().map(|it| it.line().unwrap()).eq([1, 2, 3, 5]));
    assert_refused(file, &["--allow-repeats", "\"Max\" has no list", "The same on line 4."]);

    let many = String::from_iter((0..200).map(|at| format!("s{at}: s{0} s{0}\n", (at + 1) % 200)));
    let error = read_with(&many, &Options::new()).unwrap_err();
    assert_eq!(error.faults().count() + error.unlisted_count(), 200);
    let mended = read_with(&many, &Options::new().allow_repeats(true)).unwrap();
    assert_eq!(mended.instance().entry_count(), 200);
}

#[test]
fn a_grid_of_numbered_rows_may_lack_its_corner() {
    let options = Options::new().format(Format::Ranks).indifferent(true).allow_ties(true);
    let lists = read_with("Zoo,Inn,Gym\n1,3,1,2\n2,2,3,1\n3,3,2,1", &options).unwrap();
    assert!(outline(&lists).starts_with("1>Inn>Gym>Zoo | 2>Gym>Zoo>Inn | 3>Gym>Inn>Zoo"));
}
