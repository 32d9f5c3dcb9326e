//! The flags that say how to read the files: from the command line to a reading, and back.

use mirror_poset::formats::{FileReading, Format, Origin, Printable, Reading};

use crate::exit::Failure;

pub const READING: &str = "Reading the files";
const PER_FILE: &str = "Reading one file (for another than the first, begin the value with \
    other-side:, capacities:, costs: or matching:)";
const GRAPHS: &str = "Reading a graph";

const FURTHER_FILES: [Origin; 4] =
    [Origin::OtherSide, Origin::Capacities, Origin::Costs, Origin::Matching];
const DELIMITERS: [(&str, u8); 5] =
    [("comma", b','), ("semicolon", b';'), ("tab", b'\t'), ("bar", b'|'), ("blank", b' ')];

#[derive(clap::Args)]
pub struct Flags {
    /// Each list runs from the worst to the best
    #[arg(long, help_heading = READING)]
    worst_first: bool,

    /// Each list runs from the best to the worst, whatever the file seems to say
    #[arg(long, conflicts_with = "worst_first", help_heading = READING)]
    best_first: bool,

    /// Those who are listed are another side than those who list, even under the same names
    #[arg(long, help_heading = READING)]
    two_sides: bool,

    /// Those who are listed are the agents of the rows
    #[arg(long, conflicts_with_all = ["two_sides", "other_side"], help_heading = READING)]
    one_group: bool,

    /// The number of the first agent, where rows have no owners
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(u8).range(0..=1))]
    #[arg(help_heading = READING)]
    count_from: Option<u8>,

    /// A cell that means no choice; may be repeated. Empty: every number is a rank or score
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true, help_heading = READING)]
    no_wish: Vec<String>,

    /// Of several rows for one agent, the last stands
    #[arg(long, help_heading = READING)]
    keep_last: bool,

    /// Make a name with no list of its own an agent who accepts no one
    #[arg(long, help_heading = READING)]
    allow_missing: bool,

    /// Make a name with no list of its own accept all who list it, as one tie
    #[arg(long, conflicts_with = "allow_missing", help_heading = READING)]
    indifferent: bool,

    /// Keep the first of an entry that a list repeats
    #[arg(long, help_heading = READING)]
    allow_repeats: bool,

    /// The file holds clauses without weights, and all of them must hold
    #[arg(long, help_heading = READING)]
    hard: bool,

    /// The layout: named, table, rows, columns, long, ranks, scores, numbered, two-sided, hospitals, json, yaml, preflib, wcnf, cnf, edges or metis
    #[arg(long, value_name = "NAME", help_heading = PER_FILE)]
    format: Vec<String>,

    /// The sheet of a workbook, or the key of JSON or YAML; give two for two sides
    #[arg(long, value_name = "NAME", help_heading = PER_FILE)]
    sheet: Vec<String>,

    /// What is between cells: comma, semicolon, tab, bar, blank or one other character
    #[arg(long, value_name = "NAME", help_heading = PER_FILE)]
    delimiter: Vec<String>,

    /// How many lines at the top are titles or headings
    #[arg(long, value_name = "N", help_heading = PER_FILE)]
    header_rows: Vec<String>,

    /// Whether each row of a grid is a list, or each column
    #[arg(long, value_name = "rows|columns", help_heading = PER_FILE)]
    lists_in: Vec<String>,

    /// The column of the agents' own names, by its heading or its number
    #[arg(long, value_name = "NAME", help_heading = PER_FILE)]
    name_column: Vec<String>,

    /// The columns of choices, best first; or the column of the partner
    #[arg(long, value_name = "A,B,C", help_heading = PER_FILE)]
    choices: Vec<String>,

    /// The column of ranks, scores or costs, where each row is one pair
    #[arg(long, value_name = "NAME", help_heading = PER_FILE)]
    number_column: Vec<String>,

    /// The column of capacities, in whichever file has it
    #[arg(long, value_name = "NAME", help_heading = PER_FILE)]
    capacity_column: Vec<String>,

    /// Places with no list rank those who list them by this column, the lowest first
    #[arg(long, value_name = "NAME", conflicts_with = "allow_missing", help_heading = PER_FILE)]
    priority_column: Vec<String>,

    /// The same, the highest first
    #[arg(long, value_name = "NAME", conflicts_with = "allow_missing", help_heading = PER_FILE)]
    merit_column: Vec<String>,

    /// Skip this column, in whichever file has it; may be repeated
    #[arg(long, value_name = "NAME", help_heading = PER_FILE)]
    ignore_column: Vec<String>,

    /// The columns of an edge list; with two, every weight is 1
    #[arg(long, value_name = "FROM,TO[,WEIGHT]", help_heading = GRAPHS)]
    edge_columns: Option<String>,

    /// For min-cut: each edge counts in both directions
    #[arg(long, help_heading = GRAPHS)]
    undirected: bool,

    /// For min-cut: each edge counts only from its first end to its second
    #[arg(long, conflicts_with = "undirected", help_heading = GRAPHS)]
    directed: bool,

    /// Each edge is listed from both ends, and counts once
    #[arg(long, conflicts_with = "directed", help_heading = GRAPHS)]
    both_ways: bool,

    /// For qubo: the file is one triangle of a symmetric matrix, so a line off the diagonal counts twice
    #[arg(long, help_heading = GRAPHS)]
    symmetric: bool,

    /// Each line counts once, unless --both-ways or --symmetric says otherwise
    #[arg(long, help_heading = GRAPHS)]
    as_written: bool,
}

/// What a flag and its opposite say.
fn either(yes: bool, no: bool) -> Option<bool> {
    (yes || no).then_some(yes)
}

fn first_given<const N: usize>(flags: [(bool, &'static str); N]) -> Option<&'static str> {
    flags.into_iter().find_map(|(is_given, flag)| is_given.then_some(flag))
}

impl Flags {
    /// `has_file` says which of the further files there are.
    pub fn reading(&self, has_file: impl Fn(Origin) -> bool) -> Result<Reading, Failure> {
        let mut reading = Reading::default();
        reading.worst_first = either(self.worst_first, self.best_first);
        reading.two_sides = either(self.two_sides, self.one_group);
        reading.count_from_zero = self.count_from.map(|first| first == 0);
        reading.no_wish = self.no_wish.iter().map(|value| value.trim().into()).collect();
        reading.keep_last = self.keep_last;
        reading.allow_missing = self.allow_missing;
        reading.indifferent = self.indifferent;
        reading.allow_repeats = self.allow_repeats;
        reading.hard = self.hard;
        reading.undirected = either(self.undirected, self.directed);
        reading.both_ways = either(self.both_ways, self.as_written);
        reading.symmetric = either(self.symmetric, self.as_written);
        reading.costs = has_file(Origin::Costs).then(FileReading::default);
        reading.matching = has_file(Origin::Matching).then(FileReading::default);
        let per_file = [
            ("--format", &self.format),
            ("--sheet", &self.sheet),
            ("--delimiter", &self.delimiter),
            ("--header-rows", &self.header_rows),
            ("--lists-in", &self.lists_in),
            ("--name-column", &self.name_column),
            ("--choices", &self.choices),
            ("--number-column", &self.number_column),
            ("--capacity-column", &self.capacity_column),
            ("--priority-column", &self.priority_column),
            ("--merit-column", &self.merit_column),
            ("--ignore-column", &self.ignore_column),
        ];
        for (flag, values) in per_file {
            for written in values {
                let refusal = |cause| {
                    Failure::new(format_args!("{flag} {}: {cause}", Printable::new(written)))
                };
                let prefixed = FURTHER_FILES
                    .into_iter()
                    .find_map(|origin| Some((origin, written.strip_prefix(origin.prefix())?)));
                let (origin, value) = prefixed.unwrap_or((Origin::Main, written));
                let file = match origin {
                    Origin::Main if flag == "--sheet" && reading.main.sheet.is_some() => {
                        Some(&mut reading.other_side)
                    }
                    Origin::Main => Some(&mut reading.main),
                    Origin::OtherSide => Some(&mut reading.other_side),
                    Origin::Capacities => has_file(origin).then_some(&mut reading.capacities),
                    Origin::Costs => reading.costs.as_mut(),
                    _ => reading.matching.as_mut(),
                };
                set(file.ok_or_else(|| refusal("there is no such file"))?, flag, value)
                    .map_err(refusal)?;
            }
        }
        if let Some(columns) = &self.edge_columns {
            let main = &mut reading.main;
            let (from, to, weight) = match Vec::from_iter(columns.split(','))[..] {
                [from, to] => (from, to, None),
                [from, to, weight] => (from, to, Some(weight.into())),
                _ => {
                    return Err(Failure::new(
                        "--edge-columns takes two or three columns, between commas",
                    ));
                }
            };
            (main.name_column, main.choices, main.number_column) =
                (Some(from.into()), vec![to.into()], weight);
        }
        Ok(reading)
    }

    /// One of the flags that only lists can have, if any is given.
    pub fn for_lists(&self) -> Option<&'static str> {
        first_given([
            (!self.lists_in.is_empty(), "--lists-in"),
            (!self.name_column.is_empty(), "--name-column"),
            (!self.choices.is_empty(), "--choices"),
            (!self.number_column.is_empty(), "--number-column"),
            (!self.capacity_column.is_empty(), "--capacity-column"),
            (!self.priority_column.is_empty(), "--priority-column"),
            (!self.merit_column.is_empty(), "--merit-column"),
            (self.worst_first, "--worst-first"),
            (self.best_first, "--best-first"),
            (self.two_sides, "--two-sides"),
            (self.one_group, "--one-group"),
            (self.count_from.is_some(), "--count-from"),
            (!self.no_wish.is_empty(), "--no-wish"),
            (self.keep_last, "--keep-last"),
            (self.allow_missing, "--allow-missing"),
            (self.indifferent, "--indifferent"),
            (self.allow_repeats, "--allow-repeats"),
        ])
    }

    /// One of the flags that only a graph can have, if any is given.
    pub fn for_graphs(&self) -> Option<&'static str> {
        first_given([
            (self.edge_columns.is_some(), "--edge-columns"),
            (self.undirected, "--undirected"),
            (self.directed, "--directed"),
            (self.both_ways, "--both-ways"),
            (self.symmetric, "--symmetric"),
            (self.as_written, "--as-written"),
        ])
    }
}

/// Sets the field of one flag.
fn set(file: &mut FileReading, flag: &str, value: &str) -> Result<(), &'static str> {
    let was_set = match flag {
        "--format" => file
            .format
            .replace(Format::from_name(value).ok_or("no such format; --help lists them")?)
            .is_some(),
        "--delimiter" => {
            let named =
                DELIMITERS.into_iter().find(|&(name, _)| name == value).map(|(_, byte)| byte);
            let own =
                value.bytes().next().filter(|byte| value.len() == 1 && !b"\"\r\n".contains(byte));
            file.delimiter
                .replace(
                    named
                        .or(own)
                        .ok_or("give comma, semicolon, tab, bar, blank or one other character")?,
                )
                .is_some()
        }
        "--header-rows" => file
            .header_rows
            .replace(value.parse().map_err(|_| "give a whole number from 0 up")?)
            .is_some(),
        "--lists-in" if value != "rows" && value != "columns" => {
            return Err("give rows or columns");
        }
        "--lists-in" => file.by_columns.replace(value == "columns").is_some(),
        "--sheet" => file.sheet.replace(value.into()).is_some(),
        "--name-column" => file.name_column.replace(value.into()).is_some(),
        "--number-column" => file.number_column.replace(value.into()).is_some(),
        "--capacity-column" => file.capacity_column.replace(value.into()).is_some(),
        "--priority-column" => file.priority_column.replace(value.into()).is_some(),
        "--merit-column" => file.merit_column.replace(value.into()).is_some(),
        "--choices" => {
            file.choices.extend(value.split(',').map(String::from));
            false
        }
        _ => {
            file.ignored_columns.push(value.into());
            false
        }
    };
    if was_set { Err("it is given once too often") } else { Ok(()) }
}

/// The arguments of a command line.
#[derive(Default)]
pub struct Arguments(pub Vec<String>);

impl Arguments {
    pub fn switch(&mut self, flag: &str, is_given: bool) {
        self.0.extend(is_given.then(|| flag.into()));
    }

    /// A value that could be taken for a flag, or lost by a shell, is joined to its own.
    pub fn value(&mut self, flag: &str, value: &str) {
        match value.is_empty() || value.starts_with('-') && value != "-" {
            true => self.0.push(format!("{flag}={value}")),
            false => self.0.extend([flag.into(), value.into()]),
        }
    }

    /// The flags that [`Flags::reading`] turns into this reading of one file.
    pub fn file(&mut self, origin: Origin, file: &FileReading) {
        let delimiter =
            file.delimiter.map(|byte| match DELIMITERS.iter().find(|known| known.1 == byte) {
                Some(&(name, _)) => name.into(),
                None => char::from(byte).to_string(),
            });
        let fields = [
            ("--format", file.format.map(|format| format.name().into())),
            ("--sheet", file.sheet.clone()),
            ("--delimiter", delimiter),
            ("--header-rows", file.header_rows.map(|rows| rows.to_string())),
            (
                "--lists-in",
                file.by_columns
                    .map(|by_columns| if by_columns { "columns" } else { "rows" }.into()),
            ),
            ("--name-column", file.name_column.clone()),
            ("--choices", (!file.choices.is_empty()).then(|| file.choices.join(","))),
            ("--number-column", file.number_column.clone()),
            ("--capacity-column", file.capacity_column.clone()),
            ("--priority-column", file.priority_column.clone()),
            ("--merit-column", file.merit_column.clone()),
        ];
        let ignored =
            file.ignored_columns.iter().map(|name| ("--ignore-column", Some(name.clone())));
        for (flag, value) in fields.into_iter().chain(ignored) {
            value.inspect(|value| self.value(flag, &[origin.prefix(), value].concat()));
        }
    }

    /// The same for a reading of lists or of a formula.
    pub fn document(&mut self, reading: &Reading) {
        self.file(Origin::Main, &reading.main);
        self.file(Origin::OtherSide, &reading.other_side);
        self.file(Origin::Capacities, &reading.capacities);
        reading
            .count_from_zero
            .inspect(|&from_zero| self.value("--count-from", if from_zero { "0" } else { "1" }));
        reading.no_wish.iter().for_each(|value| self.value("--no-wish", value));
        self.switch("--worst-first", reading.worst_first == Some(true));
        self.switch("--best-first", reading.worst_first == Some(false));
        self.switch("--two-sides", reading.two_sides == Some(true));
        self.switch("--one-group", reading.two_sides == Some(false));
        self.switch("--keep-last", reading.keep_last);
        self.switch("--allow-missing", reading.allow_missing);
        self.switch("--indifferent", reading.indifferent);
        self.switch("--allow-repeats", reading.allow_repeats);
        self.switch("--hard", reading.hard);
    }

    /// The same for a reading of a graph, whose directions count only in a flow.
    pub fn graph(&mut self, reading: &Reading, is_flow: bool) {
        let mut file = reading.main.clone();
        let ends = file.name_column.take().into_iter().chain(file.choices.drain(..));
        let columns = Vec::from_iter(ends.chain(file.number_column.take()));
        self.file(Origin::Main, &file);
        if !columns.is_empty() {
            self.value("--edge-columns", &columns.join(","));
        }
        self.switch("--undirected", is_flow && reading.undirected == Some(true));
        self.switch("--directed", is_flow && reading.undirected != Some(true));
        self.switch("--both-ways", reading.both_ways == Some(true));
        self.switch("--symmetric", reading.symmetric == Some(true));
        self.switch("--as-written", true);
    }
}
