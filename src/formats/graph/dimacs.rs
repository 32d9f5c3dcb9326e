//! Graphs under a `p` line: DIMACS, PACE and `.qubo`.

use super::Graph;
use super::builder::{Builder, whole};
use crate::formats::text::{self, Records, data_lines, is_blank};
use crate::formats::{ErrorKind, ReadError};

const HEADER: &str = "\"p KIND VERTICES EDGES\" or \"p qubo 0 VARIABLES DIAGONAL OTHERS\"";
const LINE: &str = "an edge \"e U V\", an arc \"a U V WEIGHT\" or a vertex \"n V WEIGHT\"";

/// Whether the first line that is no comment is a `p`, a word and counts.
pub(super) fn has_header(text: &str) -> bool {
    data_lines(text).find(|line| !is_comment(line.text)).is_some_and(|line| {
        let words = line.text.split(|c| is_blank(c) || ",;|".contains(c));
        let mut words = words.filter(|word| !word.is_empty());
        words.next() == Some("p")
            && words.next().is_some_and(|kind| whole(kind).is_none())
            && (words.clone().count() > 1 || line.text.starts_with("p edge"))
            && words.next().and_then(whole).is_some()
    })
}

pub(super) fn read(text: &str) -> Result<Graph, ReadError> {
    let delimiter = text::delimiter_of_numbers(text, is_comment);
    let mut rows = Records::new(text, delimiter).skip_comments(is_comment);
    rows.advance()?;
    let line = rows.line();
    let (vertices, edges) =
        counts(&rows).ok_or_else(|| ErrorKind::unexpected(rows.text(), HEADER).at(line))?;
    let (is_flow, is_qubo) =
        (matches!(rows.cell(1), "max" | "min" | "sp" | "asn"), rows.cell(1) == "qubo");
    if rows.cell(1) == "hs" {
        return Err(ErrorKind::unsupported("hypergraphs").at(line));
    }
    let mut has_arcs = is_flow;
    let mut builder = Builder::default();
    while rows.advance()? {
        has_arcs |= rows.cell(0) == "a";
        read_line(&mut builder, &rows).map_err(|kind| kind.at(rows.line()))?;
    }
    builder.check_counts(vertices, Some(edges), line)?;
    let mut graph = builder.finish(delimiter)?;
    graph.reading.undirected = (!is_qubo).then_some(!has_arcs);
    graph.reading.symmetric = is_qubo.then_some(false);
    Ok(graph)
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['c', '%']) || text::is_comment(line)
}

fn counts(header: &Records<'_>) -> Option<(u64, u64)> {
    let count = |column| whole(header.cell(column));
    match (header.cell(1), header.len()) {
        ("qubo", 6) => Some((count(3)?, count(4)?.checked_add(count(5)?)?)),
        ("cnf" | "wcnf", _) => None,
        (_, 4) => count(2).zip(count(3)),
        _ => None,
    }
}

#[inline]
fn read_line(builder: &mut Builder, row: &Records<'_>) -> Result<(), ErrorKind> {
    let (line, len) = (row.line(), row.len_before_comment());
    let first = usize::from(matches!(row.cell(0), "e" | "a" | "n" | "v"));
    let is_vertex = |column| text::is_digits(row.cell(column));
    match (row.cell(0), len - first) {
        _ if !is_vertex(first) => Err(ErrorKind::unexpected(row.text(), LINE)),
        ("n", 2) if row.cell(2) == "s" => builder.terminal(0, row.cell(1), line),
        ("n", 2) if row.cell(2) == "t" => builder.terminal(1, row.cell(1), line),
        ("n" | "v", 2) => builder.weigh(row.cell(1), row.cell(2), line),
        ("n" | "v", _) | ("a", 2) => Err(ErrorKind::unexpected(row.text(), LINE)),
        (_, cells @ (2 | 3)) if is_vertex(first + 1) => {
            let weight = if cells == 3 { row.cell(first + 2) } else { "" };
            builder.edge([row.cell(first), row.cell(first + 1)], weight, line)
        }
        _ => Err(ErrorKind::unexpected(row.text(), LINE)),
    }
}
