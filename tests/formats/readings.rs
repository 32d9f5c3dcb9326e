//! A reading is obeyed, and what it leaves open is said.

use mirror_poset::formats::{
    self, Costs, FileReading, Files, Format, Input, Options, Origin, Preferences, ReadError,
    Reading,
};
use mirror_poset::roommates::PairCosts;

use crate::{assert_says, outline, read, replay, warnings};

const GUESTS: &[u8] = b"Guest,Choice 1,Choice 2\nIda,Zoo,Inn\nJon,Zoo,Inn\nKit,Inn,Zoo";

fn read_as(files: Files<'_>, change: impl FnOnce(&mut Reading)) -> Result<Preferences, ReadError> {
    let mut reading = Reading::default();
    reading.allow_ties = true;
    change(&mut reading);
    match replay::document(files, &reading.into())?.into_input() {
        Input::Preferences(lists) => Ok(lists),
        Input::Formula(formula) => panic!("{formula:?}"),
    }
}

fn capacity(lists: &Preferences, name: &str) -> usize {
    lists.instance().capacity(lists.names().resolve(name).unwrap())
}

fn assumed(lists: &Preferences) -> String {
    lists.warnings().iter().filter(|it| it.is_assumption()).map(ToString::to_string).collect()
}

#[test]
fn any_table_is_read_with_enough_said() {
    let file = "Gwersyll 2026\nPwy!Ail!Cyntaf!Gwelyau\nenw!enw!enw!rhif\nIda!Jon!Kit!2\nJon!dim!Ida!1\nKit!Ida!Jon!1";
    let lists = read_as(Files::new(file.as_bytes()), |reading| {
        let main = &mut reading.main;
        (main.delimiter, main.header_rows) = (Some(b'!'), Some(3));
        (main.name_column, main.capacity_column) = (Some("Pwy".into()), Some("4".into()));
        main.choices = vec!["Cyntaf".into(), "Ail".into()];
        reading.no_wish.push("DIM".into());
    });
    let lists = lists.unwrap();
    assert_eq!(outline(&lists), "Ida>Kit>Jon | Jon>Ida | Kit>Jon>Ida");
    assert_eq!((capacity(&lists, "ida"), assumed(&lists)), (2, String::new()));
}

#[test]
fn a_column_that_is_named_must_be_there_in_every_layout() {
    for (file, format) in [
        ("Ida: Jon\nJon: Ida", None),
        (",Ida,Jon\nIda,,1\nJon,1,", Some(Format::Ranks)),
        ("2\n2\n1", None),
    ] {
        let options = Options::new().format(format).name_column("Lodger");
        assert_says(file, formats::read(file.as_bytes(), &options), &["no column \"Lodger\""]);
    }
    let lists = read_as(Files::new(b"Ida: Jon\nJon: Ida"), |it| it.main.by_columns = Some(true));
    assert!(warnings(&lists.unwrap()).contains("--lists-in has no effect"));
}

#[test]
fn a_heading_that_says_more_gives_capacities_only_to_one_of_two_sides() {
    let roommates =
        read("Name,Bike spaces,Choice 1,Choice 2\nIda,2,Jon,Kit\nJon,0,Kit,Ida\nKit,2,Ida,Jon");
    assert!(capacity(&roommates, "Ida") == 1 && assumed(&roommates).contains("--capacity-column"));
    let market = read("Name,Free places,Choice 1,Choice 2\nIda,,Zoo\nJon,,Zoo\nZoo,2,Ida,Jon");
    assert!(capacity(&market, "Zoo") == 2 && assumed(&market).contains("Free places"));
}

#[test]
fn a_column_is_found_in_whichever_file_has_it() {
    let hosts = Files::new(GUESTS).other_side(b"Host,Beds,1st,2nd\nZoo,2,Ida,Jon\nInn,n/a,Kit");
    assert!(assumed(&read_as(hosts, |_| {}).unwrap()).contains("\"Beds\""));
    let lists = read_as(hosts, |it| it.main.capacity_column = Some("Beds".into())).unwrap();
    assert!(capacity(&lists, "Zoo") == 2 && warnings(&lists).contains("so it is 1: \"Inn\""));

    let seats = Files::new(GUESTS).capacities(b"Host,Seats,Lower quota\nZoo,2,1\nInn,1,1");
    let skipping = |name: &str| {
        read_as(seats, |reading| {
            reading.indifferent = true;
            reading.main.ignored_columns.extend(name.split_terminator(',').map(String::from));
        })
    };
    assert!(assumed(&skipping("").unwrap()).contains("\"Lower quota\""));
    assert_eq!(warnings(&skipping("lower").unwrap()), "");
    assert_says("", skipping("Town"), &["no column \"Town\"", "\"Seats\""]);
}

#[test]
fn a_fault_in_the_capacities_is_blamed_on_them() {
    let error =
        read_as(Files::new(GUESTS).capacities(b"Zoo,1\nInn,a few"), |it| it.indifferent = true)
            .unwrap_err();
    assert_eq!((error.origin(), error.line()), (Origin::Capacities, Some(2)));
    let unwanted =
        read_as(Files::new(GUESTS).capacities(b"Zoo,1\nInn,2\nKi,4"), |it| it.indifferent = true);
    assert!(warnings(&unwanted.unwrap()).contains("no one lists: \"Ki\""));
}

#[test]
fn numbered_rows_may_list_another_numbered_side() {
    let files = Files::new(b"id,1st,2nd\n1,2,3\n2,3\n3,2,1").capacities(b"1,1\n2,2\n3,1");
    let lists = read_as(files, |it| it.indifferent = true).unwrap();
    assert_eq!(outline(&lists), "A1>B2>B3 | A2>B3 | A3>B2>B1 | B2>A1>A3 | B3>A1>A2 | B1>A3");
    assert!(capacity(&lists, "B2") == 2 && assumed(&lists).contains("--one-group"));
    assert!(assumed(&read_as(files, |_| {}).unwrap()).contains("--two-sides"));
}

#[test]
fn a_number_that_may_mean_no_wish_is_named() {
    for (mark, format) in [("0", Format::Ranks), ("99", Format::Ranks), ("-1", Format::Scores)] {
        let file = format!("Guest,Zoo,Inn\nIda,{mark},1\nJon,1,{mark}");
        let with = |no_wish: &[&str]| {
            let lists = read_as(Files::new(file.as_bytes()), |reading| {
                (reading.main.format, reading.indifferent) = (Some(format), true);
                reading.no_wish.extend(no_wish.iter().map(|&value| value.into()));
            });
            lists.unwrap()
        };
        assert!(assumed(&with(&[])).contains(&format!("--no-wish=\"{mark}\"")));
        assert_eq!(outline(&with(&[mark])), "Ida>Inn | Jon>Zoo | Inn>Ida | Zoo>Jon");
    }
}

#[test]
fn the_other_sides_grid_may_have_the_first_sides_rows() {
    let files =
        Files::new(b"id,Zoo,Inn\nIda,5,3\nJon,2,4").other_side(b"id,Zoo,Inn\nIda,1,9\nJon,7,8");
    let lists = read_as(files, |it| it.main.format = Some(Format::Scores)).unwrap();
    assert_eq!(outline(&lists), "Ida>Zoo>Inn | Jon>Inn>Zoo | Zoo>Jon>Ida | Inn>Ida>Jon");
    assert_eq!(warnings(&lists), "");
}

#[test]
fn the_last_row_stands_only_on_request() {
    let files = Files::new(b"Ida: Jon\nJon: Ida\nKit: Ida\nIda: Kit Jon");
    assert_says("", read_as(files, |_| {}), &["line 4", "--keep-last"]);
    let lists = read_as(files, |it| it.keep_last = true).unwrap();
    assert_eq!(outline(&lists), "Jon>Ida | Kit>Ida | Ida>Kit>Jon");
}

#[test]
fn costs_obey_the_reading_of_their_lists() {
    let (files, file) =
        (Files::new(b"Ida: Jon\nJon: Ida"), b"x,y,km,min\nIda,Jon,1,20\nJon,Ida,2,30");
    assert_says(
        "",
        Costs::read(file, &read_as(files, |_| {}).unwrap()),
        &["--number-column costs:"],
    );
    let mut named = FileReading::default();
    named.number_column = Some("min".into());
    let lists = read_as(files, |it| it.costs = Some(named)).unwrap();
    let (costs, [ida, jon]) = (
        Costs::read(file, &lists).unwrap(),
        ["IDA", "jon"].map(|name| lists.names().resolve(name).unwrap()),
    );
    assert_eq!(costs.cost(jon, ida, 1), 30);
    assert_eq!(costs.reading().ignored_columns, ["km"]);
    assert!(costs.warnings()[0].to_string().contains("\"km\""));
    assert_says("", lists.names().resolve("Jonn"), &["Did you mean \"Jon\""]);
}

#[test]
fn what_a_form_or_a_program_adds_is_never_taken_or_dropped_in_silence() {
    let indifferent = |file: &str, format| {
        read_as(Files::new(file.as_bytes()), |it| (it.indifferent, it.main.format) = (true, format))
            .expect(file)
    };
    for (file, format, doubt) in [
        (
            "Sent,Name,Rank them,\n,Text,First,Second\n8:00,Ida,Zoo,Inn\n8:05,Jon,Inn,Zoo",
            None,
            "--header-rows",
        ),
        ("Name,Go to [Zoo],Go to [Inn],Year\nIda,1st,2nd,2\nJon,2nd,1st,1", None, "\"Year\""),
    ] {
        let lists = indifferent(file, format);
        assert!(
            outline(&lists).starts_with("Ida>Zoo>Inn | Jon>Inn>Zoo |")
                && assumed(&lists).contains(doubt),
            "{file}"
        );
    }
    let stray = indifferent("Name,Zoo,Inn,Year\nIda,1,2,2\nJon,2,1,4", Some(Format::Ranks));
    assert!(assumed(&stray).contains("\"Year\" was read as a partner"));
    let years =
        indifferent("id,Choice 1,Choice 2,Year\n1,Zoo,Inn,2\n2,Gym,Inn,1\n3,Zoo,Spa,1", None);
    assert!(
        outline(&years).starts_with("1>Zoo>Inn | 2>Gym>Inn |")
            && assumed(&years).contains("\"Year\"")
    );
    let before =
        indifferent("Name,Choice 1,Choice 2,Before\nIda,Zoo,Inn,Gym\nJon,Inn,Gym,Zoo", None);
    assert!(outline(&before).starts_with("Ida>Zoo>Inn") && assumed(&before).contains("\"Before\""));
    let namesake = indifferent("Name,Choice 1,Choice 2\nRome,Zoo,Inn\nJon,Rome,Zoo", None);
    assert!(assumed(&namesake).contains("--two-sides"));
}

#[test]
fn capacities_under_any_key_or_beside_each_wish_are_read_on_request() {
    for file in [
        r#"{"a": {"Ida": ["Zoo"], "Jon": ["Zoo"]}, "b": {"Zoo": ["Jon", "Ida"]}, "beds": {"Zoo": 2}}"#,
        "who,whom,rank,beds\nIda,Zoo,1,2\nIda,Inn,2,1\nJon,Zoo,1,2\nJon,Inn,2,1",
    ] {
        let with = |column: Option<&str>| {
            read_as(Files::new(file.as_bytes()), |it| {
                (it.indifferent, it.main.capacity_column) = (true, column.map(String::from))
            })
            .unwrap()
        };
        assert!(assumed(&with(None)).contains("\"beds\""), "{file}");
        assert_eq!(["Ida", "Zoo"].map(|name| capacity(&with(Some("beds")), name)), [1, 2]);
    }
}
