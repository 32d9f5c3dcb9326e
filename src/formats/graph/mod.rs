//! Graphs: edge lists, DIMACS, PACE, METIS and `.qubo`.

mod builder;
mod counting;
mod declared;
mod dimacs;
mod edges;
mod metis;

use alloc::vec::Vec;

use self::declared::Declared;
use super::decimal::Decimals;
use super::printable::excerpt;
use super::problem::unheeded;
use super::source::Source;
use super::{
    Alternative, Decimal, ErrorKind, Format, Given, Names, Options, ReadError, Reading, Warning,
};

/// A graph as a file gave it. Parallel edges and loops are kept, and each edge keeps its direction.
///
/// Vertices that are all numbers are in ascending order, and others in the order in which they
/// appear. One that a header counts but no line names is left out. Weights are whole multiples of
/// the finest decimal place in the file, so that sums are exact.
///
/// ```
/// use mirror_poset::formats::{Graph, Options};
///
/// let graph = Graph::read(b"from,to,weight\nAnn,Bob,0.5\nBob,Cy,-2", &Options::new())?;
/// assert!(graph.edges().eq([(0, 1, 5), (1, 2, -20)]));
/// assert_eq!((graph.name(2), graph.decimal(-15).to_string().as_str()), (Some("Cy"), "-1.5"));
/// # Ok::<(), mirror_poset::formats::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Graph {
    names: Names,
    ends: Vec<[u32; 2]>,
    weights: Decimals,
    /// Empty, or one for each vertex.
    vertex_weights: Decimals,
    terminals: [Option<u32>; 2],
    reading: Reading,
    warnings: Vec<Warning>,
}

impl Graph {
    /// Reads any of the forms, in linear time but for a sort of the vertices. Its formats are
    /// [`Edges`](Format::Edges) and [`Metis`](Format::Metis).
    ///
    /// # Errors
    /// If the file is malformed, ambiguous or past a limit, a count is wrong, or memory runs out.
    pub fn read(bytes: &[u8], options: &Options) -> Result<Self, ReadError> {
        let (source, given) = (Source::open(bytes)?, &Given::new(&options.reading, true));
        let text = &*source.text(given)?;
        let declared = Declared::find(text, given.all.qubo)?;
        let mut graph = match given.format {
            Some(Format::Metis) => metis::read(text),
            None | Some(Format::Edges | Format::Table) if dimacs::has_header(text) => {
                dimacs::read(text)
            }
            None if given.columns().next().is_none() && !declared.has_columns => {
                detected(text, given, &declared)
            }
            None | Some(Format::Edges | Format::Table) => edges::read(text, given, &declared),
            Some(other) => {
                let expected = "the format of a graph: edges or metis";
                Err(ErrorKind::unexpected(other.name(), expected).into())
            }
        }?;
        let Reading { mut main, undirected, symmetric, .. } = core::mem::take(&mut graph.reading);
        if let Some(name) = given.columns().next().filter(|_| main.name_column.is_none()) {
            return Err(ErrorKind::NoSuch {
                what: "column",
                name: excerpt(name),
                known: Vec::new(),
            }
            .into());
        }
        main.format.get_or_insert(Format::Edges);
        main.sheet = given.sheet.clone().filter(|_| source.is_workbook());
        graph.warnings.extend(source.warnings(given).into_iter().chain(unheeded(given, &main)));
        let all = options.reading.clone();
        let symmetric = all.symmetric.or(symmetric.or(declared.symmetric).filter(|_| all.qubo));
        let undirected = all.undirected.or(all.both_ways.filter(|&it| it)).or(undirected);
        graph.reading = Reading { main, undirected, symmetric, ..all };
        graph.count_edges()?;
        Ok(graph)
    }

    /// The reading that gives this graph, and leaves nothing to guess.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// How many vertices there are.
    pub fn vertex_count(&self) -> usize {
        self.names.len()
    }

    /// The vertex's name, if it is in range.
    pub fn name(&self, vertex: usize) -> Option<&str> {
        (vertex < self.names.len()).then(|| self.names.name(vertex as u32))
    }

    /// The vertex that is spelled exactly so.
    pub fn vertex(&self, name: &str) -> Option<usize> {
        self.names.find(name.as_bytes()).map(|vertex| vertex as usize)
    }

    /// Each edge's ends and weight, in the order of the file. A weight that is not given is 1.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (usize, usize, i128)> + Clone + '_ {
        let weighted = self.ends.iter().zip(&self.weights.units);
        weighted.map(|(&[from, to], &weight)| (from as usize, to as usize, weight))
    }

    /// The number that an edge's weight, or a sum of such, stands for.
    pub fn decimal(&self, total: i128) -> Decimal {
        self.weights.decimal(total)
    }

    /// Each vertex's weight, if the file gives any.
    pub fn vertex_weights(&self) -> Option<&[i128]> {
        Some(&self.vertex_weights.units[..]).filter(|weights| !weights.is_empty())
    }

    /// The number that a vertex's weight, or a sum of such, stands for.
    pub fn vertex_decimal(&self, total: i128) -> Decimal {
        self.vertex_weights.decimal(total)
    }

    /// Whether the reading or the file says that edges have no direction, as METIS, PACE and
    /// `p edge` do. A plain list of edges does not say.
    pub fn is_undirected(&self) -> bool {
        self.reading.undirected == Some(true)
    }

    /// The source that a DIMACS `p max` file names.
    pub fn source(&self) -> Option<usize> {
        self.terminals[0].map(|vertex| vertex as usize)
    }

    /// The sink that a DIMACS `p max` file names.
    pub fn sink(&self) -> Option<usize> {
        self.terminals[1].map(|vertex| vertex as usize)
    }

    /// What was skipped or guessed.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Both METIS files and edge lists may begin with `n m`.
fn detected(text: &str, given: &Given, declared: &Declared) -> Result<Graph, ReadError> {
    const NOT_METIS: &str = "the name says METIS, but the file is lawful only as an edge on each \
        line. To see its fault as METIS, pass --format metis";
    let is_named_metis =
        ["graph", "metis"].iter().any(|ending| given.extension.eq_ignore_ascii_case(ending));
    let Some(fits) = metis::counts_its_lines(text) else {
        return edges::read(text, given, declared);
    };
    match (fits || is_named_metis).then(|| metis::read(text)) {
        None => edges::read(text, given, declared),
        Some(Ok(graph)) if is_named_metis || !edges::is_counted(text) => Ok(graph),
        Some(Ok(_)) => {
            let readings = [
                Alternative::new("each vertex's neighbours", "--format metis"),
                Alternative::new("an edge on each line", "--format table"),
            ];
            Err(ErrorKind::SeveralReadings { readings: readings.into() }.into())
        }
        Some(Err(error)) if is_named_metis && !edges::is_counted(text) && fits => Err(error),
        Some(Err(error)) => {
            let mut graph = edges::read(text, given, declared)
                .map_err(|other| if is_named_metis { error } else { other })?;
            graph.warnings.extend(
                (is_named_metis && !edges::is_counted(text)).then(|| Warning::guess(0, NOT_METIS)),
            );
            Ok(graph)
        }
    }
}
