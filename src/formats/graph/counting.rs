//! How often each line of a graph counts: once, as half of an edge, or twice in a symmetric matrix.

use super::Graph;
use crate::formats::limits::collect;
use crate::formats::{ErrorKind, ReadError, Warning};

const BOTH_WAYS: &str = "each edge is listed from both ends, and was counted twice. To count it \
    once, pass --both-ways; to keep this, --as-written";
const TRIANGLE: &str = "the lines are one triangle of a matrix, and each was counted once. If the \
    matrix is symmetric, as Biq Mac's are, pass --symmetric; if not, --as-written";
const MIRROR: &str =
    "an edge that is listed from its other end too, with the same weight, as --both-ways says";

impl Graph {
    /// Counts the lines as the reading says, and settles what it leaves open.
    pub(super) fn count_edges(&mut self) -> Result<(), ReadError> {
        let [rising, falling] =
            [0, 1].map(|low| self.ends.iter().filter(|ends| ends[low] < ends[1 - low]).count());
        let may_be_both = rising == falling && rising > 0 && !self.reading.qubo;
        match self.reading.both_ways {
            Some(true) => self.keep_one_way()?,
            None if may_be_both && self.unmirrored()?.is_none() => {
                self.warnings.push(Warning::guess(0, BOTH_WAYS))
            }
            _ => {}
        }
        match self.reading.symmetric {
            Some(true) => {
                let weights = self.ends.iter().zip(&mut self.weights.units);
                weights.filter(|(ends, _)| ends[0] != ends[1]).for_each(|(_, weight)| *weight *= 2);
            }
            None if self.reading.qubo && (rising == 0) != (falling == 0) => {
                self.warnings.push(Warning::guess(0, TRIANGLE))
            }
            _ => {}
        }
        self.reading.both_ways.get_or_insert(false);
        self.reading.symmetric.get_or_insert(false);
        Ok(())
    }

    /// The ends of an edge that is listed more often from one of them than from the other.
    fn unmirrored(&self) -> Result<Option<[usize; 2]>, ReadError> {
        let mut arcs = collect(
            self.edges()
                .filter(|(u, v, _)| u != v)
                .map(|(u, v, weight)| ([u.min(v), u.max(v)], weight, u < v)),
        )?;
        arcs.sort_unstable();
        let mut edges = arcs.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
        Ok(edges
            .find(|arcs| 2 * arcs.iter().filter(|arc| arc.2).count() != arcs.len())
            .map(|arcs| arcs[0].0))
    }

    fn keep_one_way(&mut self) -> Result<(), ReadError> {
        if let Some(ends) = self.unmirrored()? {
            return Err(ErrorKind::unexpected(
                &ends.map(|end| self.names.name(end as u32)).join(" "),
                MIRROR,
            )
            .into());
        }
        let mut ends = self.ends.iter();
        self.weights.units.retain(|_| ends.next().is_some_and(|ends| ends[0] <= ends[1]));
        self.ends.retain(|ends| ends[0] <= ends[1]);
        Ok(())
    }
}
