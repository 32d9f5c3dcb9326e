//! Edge lists: `u v` or `u v weight`, perhaps under titles, counts or headings.

use alloc::format;
use alloc::vec::Vec;

use super::Graph;
use super::builder::{Builder, whole};
use super::declared::Declared;
use crate::formats::cells::{Row, Sheet};
use crate::formats::clues::{self, Heading, MOST};
use crate::formats::layouts::Plan;
use crate::formats::sniff::{Body, Kind};
use crate::formats::text::{self, Records, SAMPLE, data_lines, is_blank, trim};
use crate::formats::warning::Tally;
use crate::formats::{ErrorKind, FileReading, Format, Given, ReadError, Warning, decimal};

const EDGE: &str = "an edge: two vertices, and perhaps a weight";

const COLUMNS: &str = " To say where the edges are, pass --header-rows and --edge-columns.";
const MATRIX: &str = "each row was read as an edge, though the rows look like an adjacency \
    matrix, which is not read. If they are edges, pass --header-rows 0";
const STRANGERS: &str = "the line was read as an edge, though no other has either of its ends. If \
    it is a header, pass --header-rows";

/// Whether the second number of the first line counts the others.
pub(super) fn is_counted(text: &str) -> bool {
    let mut lines = data_lines(text).filter(|line| !line.text.starts_with('%'));
    let counts = lines.next().and_then(|line| line.text.split_once(is_blank));
    counts.and_then(|(_, edges)| whole(trim(edges))) == Some(lines.clone().count() as u64)
        && lines.all(|line| (2..=3).contains(&text::words(line.text).count()))
}

/// A line that counts the vertices and the edges.
#[derive(Clone, Copy)]
struct Counts {
    vertices: u64,
    edges: u64,
    line: usize,
    /// Whether it has the shape of the edges, and so may be one.
    may_be_edge: bool,
}

pub(super) fn read(text: &str, given: &Given, declared: &Declared) -> Result<Graph, ReadError> {
    // The first rows nearly always show every column. Where they do not, all rows are looked at.
    match read_by_sample(text, given, declared, SAMPLE) {
        Err(error) if matches!(error.kind(), ErrorKind::NoSuch { .. }) => {}
        Ok(None) => {}
        result => return result?.ok_or(ErrorKind::Empty.into()),
    }
    read_by_sample(text, given, declared, usize::MAX)?.ok_or(ErrorKind::Empty.into())
}

/// `None` if a row is wider than all of the sample.
fn read_by_sample(
    text: &str,
    given: &Given,
    declared: &Declared,
    size: usize,
) -> Result<Option<Graph>, ReadError> {
    let is_comment = comments(text);
    let delimiter = given.delimiter.unwrap_or_else(|| text::delimiter_of_numbers(text, is_comment));
    let records = || Records::new(text, delimiter).skip_comments(is_comment);
    let sheet = Sheet::sample(records(), size)?;
    let (body, counts) = top(&sheet, given, declared)?;
    let (mut plan, assumed) = Kind::Edges.plan(&body, |_| true)?;
    if plan.choices[0] >= body.width() {
        return Err(ErrorKind::unexpected(
            body.cells(plan.owners.column).next().unwrap_or(""),
            EDGE,
        )
        .at(body.line()));
    }
    let has_keys = body.cells(plan.choices[0] + 1).any(|cell| cell.starts_with('{'));
    if has_keys && given.choices.is_empty() {
        plan.number = Some(plan.choices[0] + 1);
    }
    let has_directions =
        |&column: &usize| MOST.holds(body.cells(column), |cell| direction(cell).is_some());
    let directions = (0..body.width()).find(has_directions);
    let mut reader = Reader { directions, ..Reader::default() };
    let (mut rows, first) = (records(), body.first_line());
    while rows.advance_from(first)? {
        if !has_keys && rows.len() > body.width() && rows.len_before_comment() > body.width() {
            return Ok(None);
        }
        let advice = if rows.line() == first { COLUMNS } else { "" };
        reader.edge(&rows, &plan).map_err(|kind| kind.at(rows.line()).advised(advice))?;
    }
    let undirected = reader.undirected().or(declared.undirected);
    let mut builder = reader.finish(text, rows.line(), has_keys)?;
    if !counts.map_or(Ok(true), |counts| are_counts(&mut builder, counts))? {
        let mut graph = read(text, &given.in_format(Some(Format::Edges)), declared)?;
        graph.warnings.extend(builder.take_warnings());
        return Ok(Some(graph));
    }

    let (settled, mut warnings) =
        body.settle(&plan, |column| has_keys || Some(column) == directions)?;
    let counted = counts.map(|counts| counts.line);
    warnings.retain(
        |it| !matches!(it, &Warning::SkippedLines { count: 1, line, .. } if Some(line) == counted),
    );
    let mut graph = builder.finish(delimiter)?;
    warnings.extend(assumed.filter(|_| !declared.has_columns && !has_keys));
    warnings.extend(other_shape(&body, &graph).filter(|_| given.header_rows.or(counted).is_none()));
    warnings.extend(declared.lacking_edges(graph.ends.len()));
    graph.warnings.append(&mut warnings);
    let is_from_to = directions.is_none()
        && body.headings.get(plan.owners.column).is_some_and(|it| it.has(clues::TAIL));
    graph.reading.undirected = undirected.or(is_from_to.then_some(false));
    graph.reading.main = FileReading { delimiter: Some(delimiter), ..settled.reading };
    Ok(Some(graph))
}

#[derive(Default)]
struct Reader {
    builder: Builder,
    unweighted: Tally,
    /// The column that gives each edge's direction, and whether some have one and some none.
    directions: Option<usize>,
    seen: [bool; 2],
}

impl Reader {
    #[inline]
    fn edge(&mut self, row: &Records<'_>, plan: &Plan) -> Result<(), ErrorKind> {
        let (ends, len) = ([plan.owners.column, plan.choices[0]], row.len_before_comment());
        if len <= ends[0].max(ends[1]) {
            return Err(ErrorKind::unexpected(row.text(), EDGE));
        }
        let weight = match plan
            .number
            .filter(|&column| column < len)
            .map_or("", |column| row.cell(column))
        {
            cell if cell.starts_with('{') && row.text().ends_with('}') => keyed_weight(row.text()),
            cell => cell,
        };
        if weight.is_empty() {
            self.unweighted.add(row.line(), "");
        }
        if let Some(undirected) = self.directions.and_then(|column| direction(row.cell(column))) {
            self.seen[usize::from(undirected)] = true;
        }
        self.builder.edge(ends.map(|column| row.cell(column)), weight, row.line())
    }

    fn undirected(&self) -> Option<bool> {
        (self.seen[0] != self.seen[1]).then_some(self.seen[1])
    }

    /// Says which edges lack a weight, unless none was to be expected.
    fn finish(
        mut self,
        text: &str,
        last_line: usize,
        has_keys: bool,
    ) -> Result<Builder, ReadError> {
        let (bare, edges) = (self.unweighted.count() as u64, self.builder.edge_count());
        if bare == 1
            && edges > 2
            && self.unweighted.line() == last_line
            && !text.ends_with(['\n', '\r'])
        {
            return Err(ErrorKind::unexpected("", "a weight. Is the file cut short?").at(last_line));
        }
        let note = self.unweighted.note("an edge without a weight was given the weight 1");
        self.builder.warn(note.filter(|_| bare < edges || has_keys && text.contains("':")));
        Ok(self.builder)
    }
}

/// The doubt about a file without a header, whose rows may not all be edges.
fn other_shape(body: &Body<'_>, graph: &Graph) -> Option<Warning> {
    let is_zero = |(at, row): (usize, &&Row)| body.sheet.text(row, at).parse() == Ok(0.0);
    let is_matrix = body.width() > 2
        && graph.ends.len() == body.width()
        && body.rows.iter().enumerate().all(is_zero);
    let (first, rest) = graph.ends.split_first().filter(|_| body.header().is_none())?;
    let is_apart =
        |end: &u32| !text::is_digits(graph.names.name(*end)) && !rest.as_flattened().contains(end);
    // Where there are fewer vertices than ends, some other edges do meet.
    let may_be_header = first.iter().all(is_apart) && graph.vertex_count() < 2 * graph.ends.len();
    is_matrix
        .then_some(MATRIX)
        .or(may_be_header.then_some(STRANGERS))
        .map(|what| Warning::guess(body.line(), what))
}

/// Whether a cell of Gephi's column `Type` says that its edge has no direction.
fn direction(cell: &str) -> Option<bool> {
    ["directed", "undirected"]
        .iter()
        .position(|word| cell.eq_ignore_ascii_case(word))
        .map(|at| at == 1)
}

/// NetworkX writes `{}` or `{'weight': 3}`. Without that key, another word for a weight serves.
fn keyed_weight(line: &str) -> &str {
    let members = line.split(['{', ',', '}']).filter_map(|member| member.split_once(':'));
    let mut weights =
        members.filter(|(key, _)| key.contains("'weight'") || Heading::new(key).is(clues::WEIGHT));
    weights
        .clone()
        .find(|(key, _)| key.contains("'weight'"))
        .or(weights.next())
        .map_or("", |(_, value)| trim(value))
}

/// Checks the counts, or finds that they are an edge. Numbers that bound all the others are no
/// chance, so where they do and the count of edges is wrong, so is the file.
fn are_counts(
    builder: &mut Builder,
    Counts { vertices, edges, line, may_be_edge }: Counts,
) -> Result<bool, ReadError> {
    let (found, highest) = (builder.edge_count(), builder.highest().unwrap_or(0));
    let is_right = edges == found && (vertices >= highest || edges > highest + 1);
    let bounds = vertices >= highest && found > 1;
    let are_counts =
        !may_be_edge || is_right || bounds && edges.saturating_add(1) >= vertices.max(4);
    if are_counts {
        builder.check_counts(vertices, Some(edges), line)?;
    }
    let what = match are_counts {
        true => (may_be_edge && edges <= vertices).then(|| "counts. If they are an edge, pass --format edges".into()),
        false => (bounds && edges > found).then(|| format!("an edge. If they are counts, the file is cut short; to skip them, pass --header-rows {line}")),
    };
    builder.warn(what.map(|what| Warning::guess(line, format!("the numbers were read as {what}"))));
    Ok(are_counts)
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

/// The edges under their headings, and the line of counts above them.
fn top<'s>(
    sheet: &'s Sheet,
    given: &'s Given,
    declared: &Declared,
) -> Result<(Body<'s>, Option<Counts>), ReadError> {
    // The rows at the end of the sample show what an edge looks like.
    let typical = &sheet.rows[sheet.rows.len().saturating_sub(SAMPLE).max(sheet.rows.len() / 2)..];
    let margin = |row: &Row| sheet.texts(row).take_while(|cell| cell.is_empty()).count();
    let first = typical.iter().map(margin).min().ok_or(ErrorKind::Empty)?;
    let is_number = |row: &Row, at: usize| decimal::parse(sheet.text(row, first + at)).is_some();
    let is_numeric = MOST.holds(typical.iter(), |row| is_number(row, 0) && is_number(row, 1));
    let is_weighted = MOST.holds(typical.iter(), |row| is_number(row, 2));
    let mut counts: Option<Counts> = None;
    let is_edge = |row: &Row| {
        let numbers = Option::<Vec<_>>::from_iter(sheet.filled(row).take(4).map(whole));
        let may_count = counts.is_none() && given.format != Some(Format::Edges);
        let announced = match numbers.as_deref().filter(|_| may_count) {
            Some(&[vertices, edges]) => Some((
                vertices,
                edges,
                !is_weighted && is_numeric && (sheet.rows.len() > 1 || edges > 0),
            )),
            Some(&[rows, _, edges]) if declared.is_matrix => Some((rows, edges, false)),
            _ => None,
        };
        if let Some((vertices, edges, may_be_edge)) = announced {
            counts = Some(Counts { vertices, edges, line: row.line, may_be_edge });
            return false;
        }
        let later = || {
            sheet
                .rows
                .iter()
                .skip_while(|other| other.line <= row.line)
                .flat_map(|other| sheet.texts(other))
        };
        let is_strange =
            || sheet.filled(row).take(2).all(|cell| later().all(|other| other != cell));
        let is_wordy = is_numeric && !is_number(row, 0) && !is_number(row, 1)
            || is_weighted && !sheet.text(row, first + 2).is_empty() && !is_number(row, 2);
        let is_title = sheet.row(row).len() == margin(row) + 1
            && sheet.rows.last().is_some_and(|last| last.line > row.line);
        counts.is_some_and(|counts| counts.may_be_edge)
            || !is_title && !((is_wordy || names_columns(sheet, row)) && is_strange())
    };
    let body = Kind::Edges.body(sheet, given, is_edge)?;
    let counts_none =
        sheet.rows.last().is_some_and(|last| sheet.texts(last).next_back() == Some("0"));
    if body.rows.is_empty() && body.header().is_none() && counts.is_none() && !counts_none {
        return Err(ErrorKind::Empty.into());
    }
    Ok((body, counts))
}

/// Whether a row's cells are named as columns are: `source target`, `u v` or `node1 node2`.
fn names_columns(sheet: &Sheet, row: &Row) -> bool {
    let headings = Vec::from_iter(sheet.filled(row).take(clues::TRIED_COLUMNS).map(Heading::new));
    let has = |words| headings.iter().any(|heading| heading.has(words));
    let [a, b, rest @ ..] = &headings[..] else { return false };
    let ends_in = |heading: &Heading, last| {
        heading.numbers().last().is_some_and(|number| number.value == last)
    };
    a.stem() == b.stem() && a.stem().len() > 1 && ends_in(a, 1) && ends_in(b, 2)
        || a.is("u") && b.is("v")
        || a.is("i") && b.is("j")
        || !rest.is_empty() && has("weight*")
        || has(clues::TAIL) && has(clues::HEAD)
}
