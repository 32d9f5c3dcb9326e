//! A plain description of how to read the files of one problem.

use alloc::string::String;
use alloc::vec::Vec;

use super::Format;

/// How to read the files of one problem. The command-line tool has a flag for each field.
///
/// What is `None` or empty is left open, and is settled by what the files declare or show. The
/// reading that comes back with a [`Document`](super::Document) or a [`Graph`](super::Graph) gives
/// the same result again, with nothing [assumed](super::Warning::is_assumption).
///
/// ```
/// use mirror_poset::formats::{Files, Options};
///
/// let files = Files::new(b"Name,Beds,Choice 1\nAnn,2,Bob\nBob,1,Ann");
/// let guessed = files.read(&Options::new())?;
/// assert!(guessed.warnings()[0].is_assumption());
///
/// let mut reading = guessed.reading().clone();
/// reading.main.capacity_column = reading.main.ignored_columns.pop();
/// assert!(files.read(&reading.into())?.warnings().is_empty());
/// # Ok::<(), mirror_poset::formats::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The first file. Its format and columns serve the others too, where they fit and are open.
    pub main: FileReading,
    /// The second side's lists: in their own file, or a second sheet, key or table of the first.
    pub other_side: FileReading,
    /// The file of capacities.
    pub capacities: FileReading,
    /// The file that [`Costs::read`](super::Costs::read) will get with these lists, if any.
    pub costs: Option<FileReading>,
    /// The file that [`read_matching`](super::read_matching) will get with them, if any.
    pub matching: Option<FileReading>,
    /// Whether rows with no owner count their agents from 0, and not from 1.
    pub count_from_zero: Option<bool>,
    /// Whether each list runs from the worst to the best.
    pub worst_first: Option<bool>,
    /// Whether those who are listed are another side than those who list, whatever their names.
    pub two_sides: Option<bool>,
    /// Cells that mean no choice. The empty text among them says that no other number does.
    pub no_wish: Vec<String>,
    /// Whether the last of an agent's rows stands.
    pub keep_last: bool,
    /// As [`Options::allow_missing`](super::Options::allow_missing).
    pub allow_missing: bool,
    /// As [`Options::allow_repeats`](super::Options::allow_repeats).
    pub allow_repeats: bool,
    /// As [`Options::allow_ties`](super::Options::allow_ties).
    pub allow_ties: bool,
    /// As [`Options::indifferent`](super::Options::indifferent).
    pub indifferent: bool,
    /// As [`Options::hard`](super::Options::hard).
    pub hard: bool,
    /// Whether a graph's edges count in both directions. It stays open if the file does not say.
    pub undirected: Option<bool>,
    /// Whether each edge is listed from both ends, and counts once.
    pub both_ways: Option<bool>,
    /// Whether a graph's lines are the terms of a QUBO.
    pub qubo: bool,
    /// Whether those are one triangle of a symmetric matrix, and count twice off its diagonal.
    pub symmetric: Option<bool>,
}

/// What a [`Reading`] says of one file.
///
/// A column is named by its heading, by a part of it that no other has, or by its number from 1,
/// as in `3` or `column 3`. A run of columns is `3..7`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileReading {
    /// The ending of the file's name, such as `yaml`, which may declare its format.
    pub extension: String,
    /// Its layout.
    pub format: Option<Format>,
    /// The sheet of a workbook, or the key of JSON or YAML.
    pub sheet: Option<String>,
    /// The byte between cells. A space stands for any blanks.
    pub delimiter: Option<u8>,
    /// How many lines at the top are titles or headings.
    pub header_rows: Option<usize>,
    /// Whether the lists of a grid are its columns, and not its rows.
    pub by_columns: Option<bool>,
    /// The column of the agents, or of an edge's first end. `First + Last` joins two.
    pub name_column: Option<String>,
    /// The columns of choices in their order; or the one of the partner, or of the second end.
    pub choices: Vec<String>,
    /// The column of ranks, scores, costs or weights, where each row is one pair.
    pub number_column: Option<String>,
    /// The column of capacities.
    pub capacity_column: Option<String>,
    /// The column by which places that have no list rank these agents, the lowest number first. It
    /// implies [`Reading::indifferent`], and equal numbers tie.
    pub priority_column: Option<String>,
    /// The same with the highest first. A file may have only one of the two.
    pub merit_column: Option<String>,
    /// The columns that are skipped.
    pub ignored_columns: Vec<String>,
}

impl FileReading {
    /// Every column that it names.
    pub(super) fn columns(&self) -> impl Iterator<Item = &String> + Clone {
        let single = [&self.name_column, &self.number_column, &self.capacity_column];
        let single = single.into_iter().chain([&self.priority_column, &self.merit_column]);
        single.flatten().chain(&self.choices).chain(&self.ignored_columns)
    }

    pub(super) fn has_priorities(&self) -> bool {
        self.priority_column.is_some() || self.merit_column.is_some()
    }
}
