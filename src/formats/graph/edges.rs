//! Edge lists: `u v` or `u v weight`, perhaps under titles, counts or headings.

use alloc::string::String;
use alloc::vec::Vec;

use super::Graph;
use super::builder::{Builder, whole};
use crate::formats::text::{self, Records, SAMPLE, data_lines, is_blank, trim};
use crate::formats::warning::Tally;
use crate::formats::{ErrorKind, ReadError, Warning, decimal};

const EDGE: &str = "an edge: two vertices, and perhaps a weight";

/// Beginnings of the headings of an edge's two ends, and of its weight.
const HEADINGS: [&[&str]; 3] = [
    &["source", "src", "from", "tail", "start", "origin"],
    &["target", "dst", "dest", "to", "head", "end"],
    &["weight", "cost", "capacity", "sign", "value", "rating", "score", "coef"],
];

/// What the rows at the top of the file say.
struct Top {
    /// How many of them are no edges.
    rows: usize,
    /// The columns of the two ends and of the weight.
    columns: [usize; 3],
    has_headings: bool,
    /// The numbers of vertices and of edges, and their line.
    counts: Option<(u64, Option<u64>, usize)>,
    /// The last of those rows, if it is two numbers like the edges.
    doubt: Option<([u64; 2], usize)>,
    skipped: Tally,
}

/// One of the first rows.
struct Row {
    line: usize,
    cells: Vec<String>,
}

/// Whether the second number of the first line counts the others.
pub(super) fn is_counted(text: &str) -> bool {
    let mut lines = data_lines(text).filter(|line| !line.text.starts_with('%'));
    let counts = lines.next().and_then(|line| line.text.split_once(is_blank));
    counts.and_then(|(_, edges)| whole(trim(edges))) == Some(lines.clone().count() as u64)
        && lines.all(|line| (2..=3).contains(&text::words(line.text).count()))
}

pub(super) fn read(text: &str, may_count: bool) -> Result<Graph, ReadError> {
    let is_comment = comments(text);
    let delimiter = text::delimiter_of_numbers(text, is_comment);
    let records = || Records::new(text, delimiter).skip_comments(is_comment);
    let top = Top::find(&sample(records())?, may_count, text.starts_with("%%MatrixMarket"))?;

    let (mut rows, mut builder) = (records(), Builder::default());
    let (mut unweighted, mut longer) = (Tally::default(), Tally::default());
    for _ in 0..top.rows {
        rows.advance()?;
    }
    let (mut bare, mut last) = (0, None);
    while rows.advance()? {
        let (line, len) = (rows.line(), rows.len_before_comment());
        if len <= top.columns[0].max(top.columns[1]) {
            return Err(ErrorKind::unexpected(rows.text(), EDGE).at(line));
        }
        let weight = weight(&rows, top.columns[2], len);
        last = weight.is_empty().then_some(line);
        if weight.is_empty() {
            unweighted.add(line, "");
            bare += 1;
        } else if len > top.columns[2] + 1 && !top.has_headings && !rows.text().ends_with('}') {
            longer.add(line, "");
        }
        let ends = [rows.cell(top.columns[0]), rows.cell(top.columns[1])];
        builder.edge(ends, weight, line).map_err(|kind| kind.at(line))?;
    }
    if let Some(line) = last.filter(|_| bare == 1 && builder.edge_count() > 2) {
        if !text.ends_with(['\n', '\r']) {
            return Err(ErrorKind::unexpected("", "a weight. Is the file cut short?").at(line));
        }
    }
    let unweighted = unweighted.assumed("an edge without a weight was given the weight 1");
    builder.warn(unweighted.filter(|_| bare < builder.edge_count()));
    builder.warn(longer.assumed("the third cell was read as the weight, and the rest skipped"));
    builder.warn(top.skipped.skipped_lines());
    if let Some((vertices, edges, line)) = top.counts {
        builder.check_counts(vertices, edges, line)?;
    }
    if let Some((numbers, line)) = top.doubt {
        if !are_counts(&mut builder, numbers, line)? {
            let warnings = builder.finish(delimiter)?.warnings;
            return read(text, false).map(|graph| Graph { warnings, ..graph });
        }
    }
    builder.finish(delimiter)
}

/// Whether a first line `n m` counts the edges after it, or is one of them. Numbers that bound all
/// the others are no chance, so where they do and `m` is wrong, so is the file.
fn are_counts(builder: &mut Builder, [n, m]: [u64; 2], line: usize) -> Result<bool, ReadError> {
    let (edges, highest) = (builder.edge_count(), builder.highest().unwrap_or(0));
    let is_right = m == edges && (n >= highest || m > highest + 1);
    if is_right || n >= highest && m.saturating_add(1) >= n.max(4) && edges > 1 {
        builder.check_counts(n, Some(m), line)?;
        let what = "the numbers were read as counts. If they are an edge, pass --format edges";
        builder.warn((m <= n).then_some(Warning::Assumed { line, what }));
        return Ok(true);
    }
    let what = "the numbers were read as an edge. If they are counts, the file is cut short";
    builder
        .warn((n >= highest && m > edges && edges > 1).then_some(Warning::Assumed { line, what }));
    Ok(false)
}

/// The weight's cell. NetworkX writes `{}` or `{'weight': 3}` there.
#[inline]
fn weight<'r>(row: &'r Records<'_>, column: usize, len: usize) -> &'r str {
    match row.cell(column) {
        _ if column >= len => "",
        cell if cell.starts_with('{') && row.text().ends_with('}') => {
            let value = row.text().split_once("'weight':").map_or("", |(_, rest)| rest);
            trim(value.split([',', '}']).next().unwrap_or_default())
        }
        cell => cell,
    }
}

/// A line that begins with `c` is a comment only where the vertices are numbers.
fn comments(text: &str) -> fn(&str) -> bool {
    let plain: fn(&str) -> bool = |line| line.starts_with('%') || text::is_comment(line);
    let mut others = data_lines(text).filter(|it| !plain(it.text) && !it.text.starts_with('c'));
    let is_numeric = |line: &str| !line.contains(char::is_alphabetic);
    match others.next().is_some_and(|line| is_numeric(line.text)) {
        true => |line| {
            line.strip_prefix('c').is_some_and(|rest| rest.chars().next().is_none_or(is_blank))
                || line.starts_with('%')
                || text::is_comment(line)
        },
        false => plain,
    }
}

fn sample(mut records: Records<'_>) -> Result<Vec<Row>, ReadError> {
    // A list of vertices may come first.
    let (mut rows, mut edges) = (Vec::new(), 0);
    while edges < SAMPLE && rows.len() < 100 * SAMPLE && records.advance()? {
        let cells = records.cells().take(records.len_before_comment().min(SAMPLE));
        rows.push(Row { line: records.line(), cells: cells.map(String::from).collect() });
        edges += usize::from(records.len() > 1);
    }
    Ok(rows)
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn is_number(&self, column: usize) -> bool {
        decimal::parse(self.cell(column)).is_some()
    }

    fn margin(&self) -> usize {
        self.cells.iter().take_while(|cell| cell.is_empty()).count()
    }

    fn column_headed(&self, beginnings: &[&str]) -> Option<usize> {
        let begins =
            |cell: &String| beginnings.iter().any(|it| cell.to_lowercase().starts_with(it));
        self.cells.iter().position(begins)
    }

    /// Whether its ends are named as columns are: `source target`, `u v` or `node1 node2`.
    fn names_columns(&self, first: usize) -> bool {
        let [a, b] = [first, first + 1].map(|column| self.cell(column).to_lowercase());
        let is_pair = [("1", "2"), ("_a", "_b"), (" a", " b")].iter().any(|(one, two)| {
            a.strip_suffix(one).is_some_and(|it| it.len() > 1 && b.strip_suffix(two) == Some(it))
        });
        is_pair
            || self.cells.len() > first + 2 && self.column_headed(&["weight"]).is_some()
            || matches!((&*a, &*b), ("u", "v") | ("i", "j"))
            || self.column_headed(HEADINGS[0]).and(self.column_headed(HEADINGS[1])).is_some()
    }
}

impl Top {
    fn find(rows: &[Row], may_count: bool, is_matrix: bool) -> Result<Self, ReadError> {
        // The rows at the end of the sample show what an edge looks like.
        let typical = &rows[rows.len() / 2..];
        let first = typical.iter().map(Row::margin).min().ok_or(ErrorKind::Empty)?;
        let mostly = |test: &dyn Fn(&Row) -> bool| {
            2 * typical.iter().filter(|row| test(row)).count() > typical.len()
        };
        let is_numeric = mostly(&|row| row.is_number(first) && row.is_number(first + 1));
        let is_weighted = mostly(&|row| row.is_number(first + 2));
        let (columns, skipped) = ([first, first + 1, first + 2], Tally::default());
        let mut top =
            Self { rows: 0, columns, has_headings: false, counts: None, doubt: None, skipped };
        for (at, row) in rows.iter().enumerate() {
            let cells = &row.cells[row.margin()..];
            let counts: Option<Vec<_>> = cells.iter().map(|cell| whole(cell)).collect();
            let may_count = may_count && top.counts.is_none();
            let is_stranger =
                |cell: &String| !rows[at + 1..].iter().any(|it| it.cells.contains(cell));
            let is_wordy = is_numeric && !row.is_number(first) && !row.is_number(first + 1)
                || is_weighted && !row.cell(first + 2).is_empty() && !row.is_number(first + 2);
            match counts.as_deref() {
                Some(&[n, m])
                    if may_count && (is_weighted || !is_numeric || rows.len() == 1 && m == 0) =>
                {
                    top.counts = Some((n, Some(m), row.line));
                }
                Some(&[n, m]) if may_count => {
                    (top.rows, top.doubt) = (at + 1, Some(([n, m], row.line)));
                    break;
                }
                // Matrix Market counts rows, columns and entries.
                Some(&[n, _, m]) if may_count && is_matrix => {
                    top.counts = Some((n, Some(m), row.line));
                }
                _ if cells.len() == 1 && at + 1 < rows.len() => {
                    top.skipped.add(row.line, &cells[0])
                }
                _ if cells.iter().take(2).all(is_stranger)
                    && (is_wordy || row.names_columns(row.margin())) =>
                {
                    top.read_headings(row, typical);
                }
                _ => break,
            }
            top.rows = at + 1;
        }
        Ok(top)
    }

    /// A row of words heads the columns if it is as wide as the edges, and is a title if not.
    fn read_headings(&mut self, row: &Row, typical: &[Row]) {
        let width = typical.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let [from, to, weight] = HEADINGS.map(|beginnings| row.column_headed(beginnings));
        let ends = from.zip(to);
        if row.cells.len() != width && !row.names_columns(row.margin()) {
            return self.skipped.add(row.line, &row.cells.join(" "));
        }
        let is_named = row.cells.len() > row.margin() + 2;
        let mut others = (row.margin()..).filter(|&column| !is_named || Some(column) != weight);
        let (from, to) = ends.or_else(|| others.next().zip(others.next())).unwrap_or_default();
        let next = from.max(to) + 1;
        let is_only = width == next + 1 && typical.iter().any(|row| row.is_number(next));
        let weight = weight.filter(|weight| ![from, to].contains(weight));
        self.has_headings = weight.is_some() || is_only || width == next;
        let holds_numbers = is_only || typical.iter().all(|row| row.is_number(next));
        self.columns =
            [from, to, weight.unwrap_or(if holds_numbers { next } else { usize::MAX - 1 })];
    }
}
