//! The forms of input, by name.

use core::fmt;

/// A form of input.
///
/// ```
/// use mirror_poset::formats::Format;
/// assert_eq!(Format::from_name("csv"), Some(Format::Table));
/// assert_eq!(Format::TwoSided.name(), "two-sided");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `Ann: Bob Cy`, or `Ann Lee: Bob Roy, Cy Orr` where names hold spaces.
    Named,
    /// The number of agents, then one list a line, with agents numbered from 1.
    Numbered,
    /// The size of a side, then `i: …` lines for each side. The agents are named `A1`, `A2`, … and
    /// `B1`, `B2`, ….
    TwoSided,
    /// Cells between commas, semicolons, tabs or bars: an agent, then its choices.
    Table,
    /// An object from names to arrays of names or numbers.
    Json,
    /// A formula as in the MaxSAT Evaluations: with `h` lines, `p wcnf` or `p cnf`.
    Wcnf,
    /// Clauses without weights, with or without a header or closing zeros.
    Cnf,
    /// A [`Graph`](super::Graph) with an edge on each line, and no line of bare counts.
    Edges,
    /// A [`Graph`](super::Graph) with each vertex's neighbours on a line, as METIS has it.
    Metis,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Named,
        Self::Numbered,
        Self::TwoSided,
        Self::Table,
        Self::Json,
        Self::Wcnf,
        Self::Cnf,
        Self::Edges,
        Self::Metis,
    ];

    /// Its name, in lower case.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Named => "named",
            Self::Numbered => "numbered",
            Self::TwoSided => "two-sided",
            Self::Table => "table",
            Self::Json => "json",
            Self::Wcnf => "wcnf",
            Self::Cnf => "cnf",
            Self::Edges => "edges",
            Self::Metis => "metis",
        }
    }

    /// The format with this name in any letter case; `csv` and `tsv` are known too.
    pub fn from_name(name: &str) -> Option<Self> {
        let aliases = [("csv", Self::Table), ("tsv", Self::Table)];
        let mut known = Self::ALL.iter().map(|&format| (format.name(), format)).chain(aliases);
        known.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, format)| format)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
