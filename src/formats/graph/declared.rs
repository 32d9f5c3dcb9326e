//! What the comments at the top of a graph's file declare: Matrix Market, KONECT, SNAP and dimod.

use alloc::string::String;
use alloc::vec::Vec;

use crate::formats::text::{SAMPLE, lines};
use crate::formats::{ErrorKind, ReadError, Warning};

#[derive(Default)]
pub(super) struct Declared {
    pub(super) undirected: Option<bool>,
    /// Whether a line off the diagonal stands for its mirror image too.
    pub(super) symmetric: Option<bool>,
    /// Whether a line of rows, columns and entries comes first.
    pub(super) is_matrix: bool,
    /// Whether the weights, if any, are in the third column.
    pub(super) has_columns: bool,
    /// SNAP's count of edges, and its line.
    edges: Option<(usize, usize)>,
}

impl Declared {
    /// SNAP may count an edge once that it lists twice, so only too few are a sign.
    pub(super) fn lacking_edges(&self, found: usize) -> Option<Warning> {
        let (edges, line) = self.edges.filter(|&(edges, _)| edges > found)?;
        Some(Warning::note(
            line,
            alloc::format!("the file announces {edges} edges, but has {found}"),
        ))
    }

    pub(super) fn find(text: &str, is_qubo: bool) -> Result<Self, ReadError> {
        let mut this = Self::default();
        let is_remark = |line: &str| {
            line.is_empty() || line.starts_with(['%', '#', '/']) || line.starts_with("c ")
        };
        for line in lines(text).take(SAMPLE).take_while(|line| is_remark(line.text)) {
            let words =
                line.text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
            let words: Vec<String> = words.take(SAMPLE).map(str::to_lowercase).collect();
            let has =
                |known: &str| words.iter().any(|word| known.split(' ').any(|known| known == word));
            let refuse = |what| Err(ErrorKind::unsupported(what).at(line.number));
            match words.first().map_or("", |first| first) {
                "matrixmarket" if has("array") => {
                    return refuse("Matrix Market arrays; save the matrix in coordinates");
                }
                "matrixmarket" if has("complex skew hermitian") => {
                    return refuse("complex, Hermitian and skew-symmetric matrices");
                }
                "matrixmarket" => {
                    (this.undirected, this.symmetric) =
                        (Some(has("symmetric")), Some(has("symmetric")));
                    (this.is_matrix, this.has_columns) = (true, true);
                }
                "bip" if line.text.starts_with('%') => {
                    return refuse(
                        "KONECT's bipartite graphs, whose two sides use the same numbers",
                    );
                }
                kind @ ("sym" | "asym") => {
                    (this.undirected, this.has_columns) = (Some(kind == "sym"), true)
                }
                "vartype" if has("spin") && is_qubo => {
                    return refuse("dimod's models of spins; convert this one to BINARY");
                }
                "nodes" if words.len() == 4 && has("edges") => {
                    this.edges = words[3].parse().ok().zip(Some(line.number))
                }
                "vartype" => this.symmetric = Some(false),
                _ if has("undirected") != has("directed") && !has("not false") => {
                    this.undirected.get_or_insert(has("undirected"));
                }
                _ => {}
            }
        }
        Ok(this)
    }
}
