//! Readers that also pass each reading back, and check that it gives the same result with nothing
//! assumed. The fuzz targets use them too.

use mirror_poset::formats::{Document, Files, Graph, Input, Options, ReadError, Warning};

pub fn document(files: Files<'_>, options: &Options) -> Result<Document, ReadError> {
    let first = files.read(options)?;
    let again = files.read(&first.reading().clone().into());
    let is_same = |again: &Document| match (first.input(), again.input()) {
        (Input::Preferences(a), Input::Preferences(b)) => {
            a.instance() == b.instance() && a.names() == b.names()
        }
        (Input::Formula(a), Input::Formula(b)) => {
            a.hard_clauses().eq(b.hard_clauses()) && a.soft_clauses().eq(b.soft_clauses())
        }
        _ => false,
    };
    assert!(
        again.as_ref().is_ok_and(|again| is_same(again) && is_sure(again.warnings())),
        "{files:?}\n{:?}\n{again:?}",
        first.reading()
    );
    Ok(first)
}

pub fn graph(file: &[u8], options: &Options) -> Result<Graph, ReadError> {
    let first = Graph::read(file, options)?;
    let again = Graph::read(file, &first.reading().clone().into());
    let is_same = |again: &Graph| {
        again.edges().eq(first.edges())
            && again.is_undirected() == first.is_undirected()
            && (0..=first.vertex_count()).all(|vertex| again.name(vertex) == first.name(vertex))
    };
    assert!(
        again.as_ref().is_ok_and(|again| is_same(again) && is_sure(again.warnings())),
        "{:?}\n{:?}\n{again:?}",
        String::from_utf8_lossy(file),
        first.reading()
    );
    Ok(first)
}

fn is_sure(warnings: &[Warning]) -> bool {
    !warnings.iter().any(Warning::is_assumption)
}
