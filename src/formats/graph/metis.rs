//! METIS files: counts, and then each vertex's neighbours on a line of their own.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::Graph;
use super::builder::{Builder, whole};
use crate::formats::limits::push;
use crate::formats::printable::excerpt;
use crate::formats::text::{self, Line, lines, tokens};
use crate::formats::{ErrorKind, Format, ReadError, Warning};

const HEADER: &str = "\"VERTICES EDGES\", and perhaps a code of up to three digits 0 or 1";

struct Header {
    line: usize,
    vertices: u64,
    edges: u64,
    has_sizes: bool,
    vertex_weights: usize,
    has_edge_weights: bool,
}

/// Whether the first number counts the lines that follow, if the file begins as a METIS file does.
pub(super) fn counts_its_lines(text: &str) -> Option<bool> {
    let mut lines = uncommented(text);
    let header = header(&mut lines).ok()?;
    let (all, filled) = lines.fold((0, 0), |(all, filled), line| {
        (all + 1, filled + u64::from(tokens(line.text).next().is_some()))
    });
    Some((filled..=all).contains(&header.vertices))
}

pub(super) fn read(text: &str) -> Result<Graph, ReadError> {
    let mut lines = uncommented(text);
    let header = header(&mut lines)?;
    // An empty line is a vertex without neighbours, unless all vertices are there without it.
    let is_filled = |line: &Line<'_>| tokens(line.text).next().is_some();
    let keeps_empty = (lines.clone().filter(is_filled).count() as u64) < header.vertices;
    let (mut builder, mut arcs, mut found) = (Builder::default(), Vec::new(), 0);
    for line in lines {
        if is_filled(&line) || keeps_empty && found < header.vertices {
            found += 1;
            let read = read_vertex(&header, found, line, &mut builder, &mut arcs);
            read.map_err(|kind| kind.at(line.number))?;
        }
    }
    if found != header.vertices {
        let expected = header.vertices;
        return Err(ErrorKind::WrongCount { what: "vertices", expected, found }.at(header.line));
    }
    check_symmetry(arcs)?;
    builder.check_counts(header.vertices, Some(header.edges), header.line)?;
    let several = "each vertex has several weights, and the first was read";
    builder.warn((header.vertex_weights > 1).then(|| Warning::note(header.line, several)));
    let mut graph = builder.finish(b' ')?;
    (graph.reading.undirected, graph.reading.main.format) = (Some(true), Some(Format::Metis));
    Ok(graph)
}

/// An entry of a list: the edge's lower and higher end, its weight, and the list's line.
type Arc<'t> = ([u64; 2], &'t str, usize);

fn read_vertex<'t>(
    header: &Header,
    vertex: u64,
    line: Line<'t>,
    builder: &mut Builder,
    arcs: &mut Vec<Arc<'t>>,
) -> Result<(), ErrorKind> {
    let (name, mut words) = (vertex.to_string(), tokens(line.text).skip(header.has_sizes.into()));
    builder.vertex(&name, line.number)?;
    if header.vertex_weights > 0 {
        builder.weigh(&name, words.next().unwrap_or_default(), line.number)?;
        words.by_ref().take(header.vertex_weights - 1).for_each(drop);
    }
    while let Some(word) = words.next() {
        let highest = header.vertices as usize;
        let other = whole(word).filter(|other| (1..=header.vertices).contains(other));
        let other = other.ok_or_else(|| ErrorKind::OutOfRange { text: excerpt(word), highest })?;
        let weight = if header.has_edge_weights { words.next() } else { Some("") };
        let weight = weight.ok_or_else(|| ErrorKind::unexpected("", "the last edge's weight"))?;
        push(arcs, ([vertex.min(other), vertex.max(other)], weight, line.number))?;
        if vertex < other {
            builder.edge([&name, &other.to_string()], weight, line.number)?;
        }
    }
    Ok(())
}

/// Each edge is on the lines of both its ends, with the same weight.
fn check_symmetry(mut arcs: Vec<Arc<'_>>) -> Result<(), ReadError> {
    const BOTH: &str = "an edge that the lines of both its ends have, with the same weight";
    arcs.sort_unstable();
    for edge in arcs.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let ([lower, higher], _, line) = edge[0];
        if 2 * edge.iter().filter(|arc| arc.2 == line).count() != edge.len() {
            let found = alloc::format!("{lower} {higher}");
            return Err(ErrorKind::unexpected(&found, BOTH).at(line));
        }
    }
    Ok(())
}

fn header<'t>(lines: &mut impl Iterator<Item = Line<'t>>) -> Result<Header, ReadError> {
    let line = lines.find(|line| tokens(line.text).next().is_some()).ok_or(ErrorKind::Empty)?;
    let parse = || {
        let mut words = tokens(line.text);
        let (vertices, edges) = (whole(words.next()?)?, whole(words.next()?)?);
        let code = words.next().unwrap_or("0");
        let flags = u8::from_str_radix(code, 2).ok().filter(|_| code.len() <= 3)?;
        let [has_edge_weights, has_vertex_weights, has_sizes] = [1, 2, 4].map(|it| flags & it > 0);
        let count = words.next().map_or(Some(1), |count| {
            count.parse().ok().filter(|&it| it == 1 || it > 1 && has_vertex_weights)
        })?;
        let vertex_weights = if has_vertex_weights { count } else { 0 };
        let header = Header {
            line: line.number,
            vertices,
            edges,
            has_sizes,
            vertex_weights,
            has_edge_weights,
        };
        words.next().is_none().then_some(header)
    };
    parse().ok_or_else(|| ErrorKind::unexpected(line.text, HEADER).at(line.number))
}

fn uncommented(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    lines(text).filter(|line| !line.text.starts_with('%') && !text::is_comment(line.text))
}
