//! Seeded instances, written in every layout, are read back the same or get a message that names
//! the doubt.

use std::collections::BTreeMap;

use mirror_poset::Random;
use mirror_poset::formats::{Files, Format, Input, Options, Preferences, ReadError};

use crate::warnings;

/// Each agent's list, by name.
type Lists = BTreeMap<String, Vec<String>>;

const FIRST_NAMES: [&str; 12] =
    ["Ida", "Jon", "Kit", "Lu", "Max", "Noor", "Olé", "Pia", "Quin", "Rui", "Søs", "Tam"];

/// Ways to head the choices, from the place. They share no word with the reader's lists unless
/// they are meant to.
const SERIES: [fn(usize, usize) -> String; 9] = [
    |place, _| format!("Choice {place}"),
    |place, _| format!("Kumpel_{place}"),
    |place, count| format!("Choice {place} ({} points)", 2 * (count - place) + 1),
    |place, count| format!("Friend {place} ({} gold)", count + 1 - place),
    |place, _| format!("Q{} {} pick", 40 - 3 * place, ordinal(place)),
    |place, _| format!("2026 roommate #{place}"),
    |place, _| format!("Who would you like to share with? [{}]", ordinal(place)),
    |place, _| place.to_string(),
    |place, count| format!("{} pts", 5 * (count + 1 - place)),
];

fn ordinal(place: usize) -> String {
    format!("{place}{}", ["st", "nd", "rd"].get(place - 1).unwrap_or(&"th"))
}

struct Case {
    random: Random,
    names: Vec<String>,
    lists: Vec<Vec<usize>>,
}

impl Case {
    fn new(seed: u64, is_numbered: bool) -> Self {
        let mut random = Random::new(seed);
        let (count, style) =
            (4 + random.below(9), if is_numbered { random.below(2) } else { 2 + random.below(4) });
        let name = |agent: usize| match style {
            0 | 1 => (agent + style).to_string(),
            2 => FIRST_NAMES[agent].to_owned(),
            3 => format!("{} {}son", FIRST_NAMES[agent], FIRST_NAMES[(agent + 5) % 12]),
            4 => format!("s{:03}", 7 * agent + 11),
            _ => format!("{}@example.org", FIRST_NAMES[agent].to_lowercase()),
        };
        let (longest, is_ragged) = ([3, count - 1][random.below(2)], random.below(2) == 0);
        let lists = Vec::from_iter((0..count).map(|agent| {
            let mut others = Vec::from_iter((0..count).filter(|&other| other != agent));
            random.shuffle(&mut others);
            others.truncate(longest - if is_ragged && agent > 0 { random.below(2) } else { 0 });
            others
        }));
        Self { random, names: (0..count).map(name).collect(), lists }
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.below(items.len())]
    }

    fn list(&self, agent: usize) -> Vec<String> {
        self.lists[agent].iter().map(|&other| self.names[other].clone()).collect()
    }

    fn rows(&self) -> impl Iterator<Item = (&String, Vec<String>)> {
        self.names.iter().enumerate().map(|(agent, name)| (name, self.list(agent)))
    }

    fn lines(&self, line: impl Fn(&str, Vec<String>) -> String) -> String {
        self.rows().map(|(name, list)| line(name, list) + "\n").collect()
    }

    fn delimited(&mut self, rows: Vec<Vec<String>>) -> String {
        let (delimiter, end) = (self.pick(&[",", ";", "\t"]), self.pick(&["\n", "\r\n"]));
        let quoted = |cell: &String| match cell.contains([',', ';']) {
            true => format!("\"{cell}\""),
            false => cell.clone(),
        };
        rows.iter()
            .map(|row| Vec::from_iter(row.iter().map(quoted)).join(delimiter) + end)
            .collect()
    }
}

fn quoted(list: Vec<String>, quote: char) -> String {
    Vec::from_iter(list.iter().map(|name| format!("{quote}{name}{quote}"))).join(", ")
}

fn named(case: &mut Case) -> String {
    let (mark, between) = (case.pick(&[":", " :", " ->"]), case.pick(&[", ", "; ", " > "]));
    let ([open, close], has_own) =
        (case.pick(&[["", ""], ["[", "]"], ["(", ")"]]), case.pick(&[false, true]));
    case.lines(|name, mut list| {
        list.extend(has_own.then(|| name.to_owned()));
        format!("{name}{mark} {open}{}{close}", list.join(between))
    })
}

/// A form's export: its columns in any order, among others, perhaps under a title.
fn table(case: &mut Case) -> String {
    let (count, series) = (case.lists[0].len(), case.pick(&SERIES));
    let column = |heading: &str, cell: &dyn Fn(usize) -> String| {
        Vec::from_iter([heading.to_owned()].into_iter().chain((0..case.names.len()).map(cell)))
    };
    let choice = |place| {
        column(&series(place + 1, count), &|it| {
            case.list(it).get(place).cloned().unwrap_or_default()
        })
    };
    let mut choices = Vec::from_iter((0..count).map(choice));
    let mut owners = column("", &|agent| case.names[agent].clone());
    let extras = [
        column("Stamp", &|agent| format!("3/{}/2026 9:{:02}", agent + 1, 5 * agent)),
        column("Floor", &|agent| (100 + agent % 3).to_string()),
        column("Anything else?", &|agent| ["quiet, please", "", "early riser"][agent % 3].into()),
        column("Preferred room type", &|agent| ["single", "double"][agent % 2].into()),
    ];
    owners[0] = case.pick(&["Name", "Tenant", "Jméno", "Your full name"]).into();
    if !choices[0][0].starts_with('1') || choices[0][0].len() > 1 {
        match case.random.below(3) {
            0 => case.random.shuffle(&mut choices),
            1 => choices.reverse(),
            _ => {}
        }
    }
    let mut columns = Vec::from_iter([owners].into_iter().chain(choices));
    for extra in extras {
        match case.random.below(4) {
            0 => columns.insert(0, extra),
            1 => columns.push(extra),
            _ => {}
        }
    }
    let row = |at: usize| Vec::from_iter(columns.iter().map(|column| column[at].clone()));
    let title = case.pick(&[0, 0, 1]);
    let rows = vec![vec!["Hall B, spring".to_owned()]; title]
        .into_iter()
        .chain((0..=case.names.len()).map(row));
    case.delimited(rows.collect())
}

fn owners_first(case: &mut Case) -> String {
    let rows = case.rows().map(|(name, list)| [vec![name.clone()], list].concat()).collect();
    case.delimited(rows)
}

fn list_in_a_cell(case: &mut Case) -> String {
    let (between, heading) = (case.pick(&[", ", ";", " > "]), case.pick(&["Preferences", "Lista"]));
    let rows = case.rows().map(|(name, list)| vec![name.clone(), list.join(between)]);
    let rows = [vec!["Wer".to_owned(), heading.to_owned()]].into_iter().chain(rows).collect();
    case.delimited(rows)
}

fn columns(case: &mut Case) -> String {
    let row = |place: usize| {
        case.rows().map(|(_, list)| list.get(place).cloned().unwrap_or_default()).collect()
    };
    let rows = [case.names.clone()].into_iter().chain((0..case.lists[0].len()).map(row)).collect();
    case.delimited(rows)
}

fn long(case: &mut Case) -> String {
    let wishes = case.rows().flat_map(|(name, list)| {
        list.into_iter().zip(1..).map(|(other, rank)| vec![name.clone(), other, format!("{rank}")])
    });
    let mut rows = Vec::from_iter(wishes);
    case.random.shuffle(&mut rows);
    rows.insert(
        0,
        case.pick(&[["who", "whom", "rank"], ["von", "an", "Stelle"]]).map(String::from).into(),
    );
    if case.pick(&[false, true]) {
        rows.iter_mut().for_each(|row| row.swap(1, 2));
    }
    case.delimited(rows)
}

fn grid(case: &mut Case, cell: fn(usize) -> String) -> String {
    let rows = case.rows().map(|(name, list)| {
        let cells = case.names.iter().map(|other| list.iter().position(|it| it == other).map(cell));
        Vec::from_iter([name.clone()].into_iter().chain(cells.map(Option::unwrap_or_default)))
    });
    let rows =
        [[vec!["id".to_owned()], case.names.clone()].concat()].into_iter().chain(rows).collect();
    case.delimited(rows)
}

fn nested(case: &mut Case) -> String {
    let members = |quote| {
        case.lines(|name, list| format!("{quote}{name}{quote}: [{}],", quoted(list, quote)))
    };
    let (json, python) = (members('"').trim_end_matches([',', '\n']).to_owned(), members('\''));
    match case.random.below(6) {
        0 => format!("{{{json}}}"),
        1 => format!("prefs = {{\n{python}}}"),
        2 => format!("{{\"term\": 2, \"tags\": [\"x\"], \"data\": {{{json}}}}}"),
        3 => case.lines(|name, list| {
            format!("{{\"wer\": \"{name}\", \"age\": 200, \"mag\": [{}]}}", quoted(list, '"'))
        }),
        4 => case.lines(|name, list| format!("{name}:\n  - {}", list.join("\n  - "))),
        _ => case.lines(|name, list| format!("- who: {name}\n  likes: [{}]", list.join(", "))),
    }
}

fn numbers(case: &mut Case) -> String {
    let (between, count) = (case.pick(&[" ", ",", "\t"]), case.names.len());
    let bare = case.lines(|_, list| list.join(between));
    let owned = case.lines(|name, list| format!("{name}{between}{}", list.join(between)));
    match case.random.below(5) {
        0 => bare,
        1 => owned,
        2 => format!("{count}\n{bare}"),
        3 => format!("{count}\n{owned}"),
        _ => format!("[{}]", case.lines(|_, list| format!("[{}],", list.join(", ")))),
    }
}

fn read(file: &str, options: &Options) -> Result<Preferences, ReadError> {
    match crate::replay::document(Files::new(file.as_bytes()), options)?.into_input() {
        Input::Preferences(lists) => Ok(lists),
        Input::Formula(_) => panic!("taken for a formula:\n{file}"),
    }
}

fn by_name(read: &Preferences) -> Lists {
    let (instance, names) = (read.instance(), read.names());
    let list = |agent| instance.list(agent).map(|other| names[other].to_owned()).collect();
    instance.agents().map(|agent| (names[agent].to_owned(), list(agent))).collect()
}

/// Each file gives its lists or a message with a flag, and nine in ten give their lists.
#[track_caller]
fn assert_reads_back(write: fn(&mut Case) -> String, numbered: &[bool], options: &Options) {
    const ROUNDS: usize = 300;
    let mut doubted = Vec::new();
    for (seed, &is_numbered) in (0..).zip(numbered.iter().cycle()).take(ROUNDS) {
        let mut case = Case::new(seed, is_numbered);
        let (file, expected) =
            (write(&mut case), Lists::from_iter(case.rows().map(|(a, b)| (a.clone(), b))));
        let message = match read(&file, options) {
            Ok(lists) if by_name(&lists) == expected => continue,
            Ok(lists) => warnings(&lists),
            Err(error) => error.to_string(),
        };
        let names_doubt =
            ["--format", "--choices", "--count-from"].iter().any(|flag| message.contains(flag));
        assert!(names_doubt, "seed {seed}: {message}\n{file:.700}");
        doubted.push((file, message));
    }
    assert!(10 * doubted.len() < ROUNDS, "{} are doubted: {:#?}", doubted.len(), &doubted[..3]);
}

/// Names that a sniffer may take for something else.
const MISLEADING: [[&str; 12]; 6] = [
    [
        "1st Troop",
        "2nd Troop",
        "3rd Troop",
        "4th Troop",
        "5th Troop",
        "6th Troop",
        "First",
        "Second",
        "Third",
        "7th",
        "8th",
        "9th",
    ],
    ["1A", "1B", "2A", "2B", "3e", "4e", "5e", "Ann 5e", "Bob 6e", "1er", "2o", "3a"],
    [
        "2026-05-01",
        "2026-05-02",
        "2026-05-03",
        "1/6/26",
        "2/6/26",
        "3/6/26",
        "4.7.2026",
        "5.7.2026",
        "May 4",
        "May 5",
        "1999",
        "2026",
    ],
    [
        "Seats", "Places", "Quota", "Capacity", "Slots", "Spots", "Max", "Min", "Total", "Sum",
        "Points", "Stars",
    ],
    [
        "Name", "Student", "Choice 1", "Choice 2", "Rank", "Email", "ID", "Score", "Who", "Top",
        "Last", "Comments",
    ],
    ["101", "7", "2026", "12", "1", "0", "40", "3", "999", "18", "2", "65"],
];

#[test]
fn misleading_names_are_read_rightly_or_the_wrong_assumption_is_named() {
    const ROUNDS: u64 = 140;
    let ranks: fn(&mut Case) -> String = |case| grid(case, |place| (place + 1).to_string());
    let layouts = [named, table, owners_first, list_in_a_cell, columns, long, nested, ranks];
    for (at, write) in layouts.into_iter().enumerate() {
        let (options, mut right) = (Options::new().format((at == 7).then_some(Format::Ranks)), 0);
        for seed in 0..ROUNDS {
            let mut case = Case::new(seed, false);
            // One kind of name, or all kinds together.
            let mut pool = MISLEADING.get(seed as usize % 7).map_or(MISLEADING.concat(), Vec::from);
            case.random.shuffle(&mut pool);
            case.names
                .iter_mut()
                .zip(pool)
                .for_each(|(name, misleading)| *name = misleading.into());
            let (file, expected) =
                (write(&mut case), Lists::from_iter(case.rows().map(|(a, b)| (a.clone(), b))));
            let is_said = match read(&file, &options) {
                Ok(lists) if by_name(&lists) == expected => {
                    right += 1;
                    true
                }
                Ok(lists) => lists.warnings().iter().any(|warning| warning.is_assumption()),
                Err(error) => error.line().is_some() || error.to_string().contains("--"),
            };
            assert!(is_said, "seed {seed}:\n{file}");
        }
        assert!(10 * right >= 9 * ROUNDS, "layout {at}: {right} of {ROUNDS} are read rightly");
    }
}

const ANY: &[bool] = &[false, false, true];

#[test]
fn named_lists_read_back() {
    assert_reads_back(named, ANY, &Options::new());
}

#[test]
fn tables_read_back_under_any_headings_in_any_order() {
    assert_reads_back(table, ANY, &Options::new());
    assert_reads_back(owners_first, ANY, &Options::new());
}

#[test]
fn lists_in_cells_read_back() {
    assert_reads_back(list_in_a_cell, ANY, &Options::new());
}

#[test]
fn a_column_for_each_agent_reads_back() {
    assert_reads_back(columns, &[false], &Options::new());
    assert_reads_back(columns, ANY, &Options::new().format(Format::Columns));
}

#[test]
fn a_row_for_each_wish_reads_back() {
    assert_reads_back(long, ANY, &Options::new());
}

#[test]
fn grids_read_back_once_their_numbers_are_named() {
    let ranks: fn(&mut Case) -> String = |case| grid(case, |place| (place + 1).to_string());
    assert_reads_back(ranks, ANY, &Options::new().format(Format::Ranks));
    let scores: fn(&mut Case) -> String = |case| grid(case, |place| format!("{}.5", 20 - place));
    assert_reads_back(scores, ANY, &Options::new().format(Format::Scores));
    for seed in 0..100 {
        let file = ranks(&mut Case::new(seed, seed % 2 == 0));
        crate::assert_says(
            &file,
            read(&file, &Options::new()),
            &["--format ranks", "--format scores"],
        );
    }
}

#[test]
fn json_python_and_yaml_read_back() {
    assert_reads_back(nested, ANY, &Options::new());
}

#[test]
fn rows_of_numbers_read_back() {
    assert_reads_back(numbers, &[true], &Options::new());
}

#[test]
fn each_example_in_the_manual_has_its_format() {
    let manual = include_str!("../../docs/formats.md");
    let table = manual.lines().skip_while(|line| !line.starts_with("| `named`"));
    let rows = Vec::from_iter(table.take_while(|line| line.starts_with('|')));
    assert!(rows.len() > 10);
    for row in rows {
        let cells = Vec::from_iter(row.split(" | "));
        let format = cells[0].split('`').nth(1).and_then(Format::from_name).unwrap();
        let file = cells[2].replace('`', "").replace("<br>", "\n");
        for forced in [Some(format), (format == Format::Ranks).then_some(format)] {
            let lists = read(&file, &Options::new().format(forced)).expect(&file);
            assert_eq!(
                (lists.format(), warnings(&lists).contains("--")),
                (format, false),
                "{file}"
            );
        }
    }
}
