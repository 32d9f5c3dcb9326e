//! Gathering a graph's vertices and edges, whatever the file's form.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::Graph;
use crate::Error;
use crate::formats::decimal::{self, Decimal, Marks};
use crate::formats::finder::Finder;
use crate::formats::limits::{ENTRY_LIMIT, VARIABLE_LIMIT, collect, filled, push};
use crate::formats::printable::excerpt;
use crate::formats::text::is_digits;
use crate::formats::{ErrorKind, Names, ReadError, Warning};

const WEIGHT: &str = "a weight: a finite number such as 12, -0.5 or 1e3";
const SCALE: &str =
    "a weight that keeps all weights within 30 digits, down to the finest decimal place";

#[derive(Default)]
pub(super) struct Builder {
    graph: Graph,
    marks: Marks,
    /// Each vertex's number, for as long as all have one.
    numbers: Vec<u64>,
    /// The highest of those, and the line that first has it.
    highest: (u64, usize),
    /// The weights that are given to vertices, and their lines.
    vertex_weights: Vec<(u32, Decimal, usize)>,
}

impl Builder {
    pub(super) fn edge_count(&self) -> u64 {
        self.graph.ends.len() as u64
    }

    pub(super) fn vertex_count(&self) -> u64 {
        self.graph.names.len() as u64
    }

    /// The highest vertex, if all are numbers.
    pub(super) fn highest(&self) -> Option<u64> {
        (self.numbers.len() == self.graph.names.len()).then_some(self.highest.0)
    }

    pub(super) fn warn(&mut self, warning: Option<Warning>) {
        self.graph.warnings.extend(warning);
    }

    pub(super) fn take_warnings(&mut self) -> Vec<Warning> {
        core::mem::take(&mut self.graph.warnings)
    }

    #[inline]
    pub(super) fn vertex(&mut self, name: &str, line: usize) -> Result<u32, ErrorKind> {
        if let Some(vertex) = self.graph.names.find(name.as_bytes()) {
            return Ok(vertex);
        }
        if name.is_empty() {
            return Err(ErrorKind::unexpected(name, "a vertex"));
        }
        if let Some(whole) = decimal::whole_float(name) {
            return self.vertex(&whole.to_string(), line);
        }
        let count = self.graph.names.len();
        Error::check_limit("vertices", count + 1, VARIABLE_LIMIT)?;
        if let Some(number) = whole(name).filter(|_| self.numbers.len() == count) {
            push(&mut self.numbers, number)?;
            self.highest = self.highest.max((number, line));
        }
        Ok(self.graph.names.add(name)?.0)
    }

    /// An empty `weight` is 1.
    #[inline]
    pub(super) fn edge(
        &mut self,
        [from, to]: [&str; 2],
        weight: &str,
        line: usize,
    ) -> Result<(), ErrorKind> {
        let ends = [self.vertex(from, line)?, self.vertex(to, line)?];
        Error::check_limit("edges", self.graph.ends.len() + 1, ENTRY_LIMIT)?;
        let value = if weight.is_empty() { Decimal::ONE } else { self.number(weight, line)? };
        push(&mut self.graph.ends, ends)?;
        push(&mut self.graph.weights.units, 0)?;
        let set = self.graph.weights.set(self.graph.ends.len() - 1, value);
        set.ok_or_else(|| ErrorKind::unexpected(weight, SCALE))
    }

    pub(super) fn weigh(&mut self, name: &str, weight: &str, line: usize) -> Result<(), ErrorKind> {
        let weighed = (self.vertex(name, line)?, self.number(weight, line)?, line);
        Ok(push(&mut self.vertex_weights, weighed)?)
    }

    /// Sets the source, at place 0, or the sink.
    pub(super) fn terminal(
        &mut self,
        place: usize,
        name: &str,
        line: usize,
    ) -> Result<(), ErrorKind> {
        let vertex = self.vertex(name, line)?;
        match self.graph.terminals[place].replace(vertex) {
            Some(_) => Err(ErrorKind::unexpected(name, "only one source and one sink")),
            None => Ok(()),
        }
    }

    /// Checks what the header on `line` announces. Numbers may count from 0 or from 1.
    pub(super) fn check_counts(
        &self,
        vertices: u64,
        edges: Option<u64>,
        line: usize,
    ) -> Result<(), ReadError> {
        let wrong =
            |what, expected, found| ErrorKind::WrongCount { what, expected, found }.at(line);
        if let Some(edges) = edges.filter(|&edges| edges != self.edge_count()) {
            return Err(wrong("edges", edges, self.edge_count()));
        }
        if let Some(number) = self.highest().filter(|&number| number > vertices) {
            let (text, highest) = (number.to_string(), vertices as usize);
            return Err(ErrorKind::OutOfRange { text, highest }.at(self.highest.1));
        }
        match self.vertex_count() {
            found if found > vertices => Err(wrong("vertices", vertices, found)),
            _ => Ok(()),
        }
    }

    pub(super) fn finish(mut self, delimiter: u8) -> Result<Graph, ReadError> {
        self.marks.check(delimiter)?;
        let places = self.sort()?;
        let place = |vertex: u32| places.get(vertex as usize).copied().unwrap_or(vertex);
        let mut graph = self.graph;
        graph.ends.iter_mut().for_each(|ends| *ends = ends.map(place));
        graph.terminals = graph.terminals.map(|terminal| terminal.map(place));
        if !self.vertex_weights.is_empty() {
            let mut lines = filled(graph.names.len(), 0)?;
            graph.vertex_weights.units = filled(graph.names.len(), 1)?;
            for (vertex, weight, line) in self.vertex_weights {
                let vertex = place(vertex);
                if let first_line @ 1.. = core::mem::replace(&mut lines[vertex as usize], line) {
                    let name = excerpt(graph.names.name(vertex));
                    return Err(ErrorKind::RepeatedAgent { name, first_line }.at(line));
                }
                let set = graph.vertex_weights.set(vertex as usize, weight);
                set.ok_or_else(|| ErrorKind::unexpected(&weight.to_string(), SCALE).at(line))?;
            }
        }
        let similar = Finder::new(&graph.names).similar_names()?;
        graph.warnings.extend(similar);
        Ok(graph)
    }

    /// Puts vertices that are all numbers in order, and returns each one's new place if any moved.
    fn sort(&mut self) -> Result<Vec<u32>, ReadError> {
        if self.highest().is_none() || self.numbers.is_sorted() {
            return Ok(Vec::new());
        }
        let mut order = collect(self.numbers.iter().copied().zip(0_u32..))?;
        order.sort_unstable();
        let (mut names, mut places) = (Names::default(), filled(order.len(), 0)?);
        names.reserve(order.len())?;
        for (_, vertex) in order {
            places[vertex as usize] = names.add(self.graph.names.name(vertex))?.0;
        }
        self.graph.names = names;
        Ok(places)
    }

    #[inline]
    fn number(&mut self, text: &str, line: usize) -> Result<Decimal, ErrorKind> {
        let written = decimal::parse(text).ok_or_else(|| ErrorKind::unexpected(text, WEIGHT))?;
        self.marks.note(&written, text, line)?;
        Ok(written.value)
    }
}

/// The number that plain digits spell.
pub(super) fn whole(text: &str) -> Option<u64> {
    text.parse().ok().filter(|_| is_digits(text))
}
