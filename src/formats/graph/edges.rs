//! Edge lists: `u v` or `u v weight`, perhaps under titles, counts or headings.

use alloc::format;
use alloc::vec::Vec;

use super::Graph;
use super::builder::{Builder, whole};
use super::declared::Declared;
use crate::formats::cells::{Row, Sheet};
use crate::formats::clues::{self, Heading, MOST};
use crate::formats::layouts::Plan;
use crate::formats::sniff::{Body, pairs};
use crate::formats::text::{self, Records, SAMPLE, data_lines, is_blank, trim};
use crate::formats::warning::Tally;
use crate::formats::{ErrorKind, Format, Given, ReadError, Warning, decimal};

const EDGE: &str = "an edge: two vertices, and perhaps a weight";

const COLUMNS: &str = " To say where the edges are, pass --header-rows and --edge-columns.";
const MATRIX: &str = "each row was read as an edge, though the rows look like an adjacency matrix, which is not read. If they are edges, pass --header-rows 0";
const STRANGERS: &str = "the line was read as an edge, though no other has either of its ends. If it is a header, pass --header-rows";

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
    let is_comment = comments(text);
    let delimiter = given.delimiter.unwrap_or_else(|| text::delimiter_of_numbers(text, is_comment));
    let mut rows = Records::new(text, delimiter).skip_comments(is_comment);
    // A list of vertices may come first.
    let sheet = Sheet::sample(Records::new(text, delimiter).skip_comments(is_comment), SAMPLE)?;
    let (body, counts) = top(&sheet, given, declared)?;
    let counts_none =
        sheet.rows.last().is_some_and(|last| sheet.texts(last).next_back() == Some("0"));
    if body.rows.is_empty() && counts.is_none() && !counts_none && body.header().is_none() {
        return Err(ErrorKind::Empty.into());
    }
    let (mut plan, assumed) = pairs::EDGES.plan(&body, |_| true)?;
    let has_keys = body.cells(plan.choices[0] + 1).any(|cell| cell.starts_with('{'));
    plan.number =
        if has_keys && given.choices.is_empty() { Some(plan.choices[0] + 1) } else { plan.number };
    let kinds = (0..body.width()).find(|&column| {
        body.header().is_some()
            && body.filled(column).next().is_some()
            && body.filled(column).all(|cell| direction(cell).is_some())
    });

    let (mut builder, mut unweighted, mut directions) =
        (Builder::default(), Tally::default(), [false; 2]);
    let first = body.rows.first().map_or(usize::MAX, |row| row.line);
    while rows.advance()? {
        if rows.line() >= first {
            read_edge(&rows, &plan, &mut builder, &mut unweighted).map_err(|kind| {
                kind.at(rows.line()).advised(if rows.line() == first { COLUMNS } else { "" })
            })?;
            kinds
                .and_then(|column| direction(rows.cell(column)))
                .inspect(|&it| directions[usize::from(it)] = true);
        }
    }
    let is_last = unweighted.count() == 1 && unweighted.line() == rows.line();
    if is_last && builder.edge_count() > 2 && !text.ends_with(['\n', '\r']) {
        return Err(ErrorKind::unexpected("", "a weight. Is the file cut short?").at(rows.line()));
    } else if (1..builder.edge_count()).contains(&(unweighted.count() as u64))
        || has_keys && unweighted.count() > 0
    {
        builder.warn(Some(Warning::note(
            unweighted.line(),
            "an edge without a weight was given the weight 1",
        )));
    }
    if let Some(counts) = counts {
        if !are_counts(&mut builder, counts)? {
            let doubts = builder.take_warnings();
            let mut graph = read(text, &given.in_format(Some(Format::Edges)), declared)?;
            graph.warnings.extend(doubts);
            return Ok(graph);
        }
    }
    let (settled, mut warnings) = body.settle(&plan, |column| has_keys || Some(column) == kinds)?;
    let is_counts = |warning: &Warning| matches!(warning, Warning::SkippedLines { count: 1, line, .. } if counts.is_some_and(|counts| counts.line == *line));
    warnings.retain(|warning| !is_counts(warning));
    let mut graph = builder.finish(delimiter)?;
    graph
        .warnings
        .extend(warnings.into_iter().chain(assumed.filter(|_| !declared.has_columns && !has_keys)));
    let is_headed = body.headings[plan.owners.column].has(clues::TAIL) && kinds.is_none();
    graph.reading.undirected = (directions[0] != directions[1])
        .then_some(directions[1])
        .or(declared.undirected)
        .or(is_headed.then_some(false));
    graph.warnings.extend(
        other_shape(&body, &graph).filter(|_| given.header_rows.is_none() && counts.is_none()),
    );
    let (found, cut_short) =
        (graph.ends.len(), declared.edges.filter(|&(edges, _)| edges > graph.ends.len()));
    graph.warnings.extend(cut_short.map(|(edges, line)| {
        Warning::note(line, format!("the file announces {edges} edges, but has {found}"))
    }));
    graph.reading.main = settled.reading;
    graph.reading.main.delimiter = Some(delimiter);
    Ok(graph)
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

#[inline]
fn read_edge(
    row: &Records<'_>,
    plan: &Plan,
    builder: &mut Builder,
    unweighted: &mut Tally,
) -> Result<(), ErrorKind> {
    let (ends, len) = ([plan.owners.column, plan.choices[0]], row.len_before_comment());
    if len <= ends[0].max(ends[1]) {
        return Err(ErrorKind::unexpected(row.text(), EDGE));
    }
    let weight =
        match plan.number.filter(|&column| column < len).map_or("", |column| row.cell(column)) {
            cell if cell.starts_with('{') && row.text().ends_with('}') => keyed_weight(row.text()),
            cell => cell,
        };
    if weight.is_empty() {
        unweighted.add(row.line(), "");
    }
    builder.edge(ends.map(|column| row.cell(column)), weight, row.line())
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
    let body = pairs::body(&pairs::EDGES, sheet, given, is_edge)?;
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
