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
    /// The number of agents, then one list a line, with agents numbered from 1 or 0.
    Numbered,
    /// The size of a side, then `i: …` lines for each side. The agents are named `A1`, `A2`, … and
    /// `B1`, `B2`, ….
    TwoSided,
    /// Cells between commas, semicolons, tabs, bars or blanks, or in a workbook: an agent, then its choices.
    Table,
    /// JSON or a Python literal: lists under names, arrays or records.
    Json,
    /// A formula as in the MaxSAT Evaluations: with `h` lines, `p wcnf` or `p cnf`.
    Wcnf,
    /// Clauses without weights, with or without a header or closing zeros.
    Cnf,
    /// A [`Graph`](super::Graph) with an edge on each line, and no line of bare counts.
    Edges,
    /// A [`Graph`](super::Graph) with each vertex's neighbours on a line, as METIS has it.
    Metis,
    /// A list on each line or in each array, with no owner: the agents are numbered in turn.
    Rows,
    /// A table with a column for each agent.
    Columns,
    /// A table with a row for each wish: who, whom, and a rank.
    Long,
    /// A grid with a row and a column for each agent, or a row for each wish, where low is good.
    Ranks,
    /// As [`Ranks`](Self::Ranks), where high is good.
    Scores,
    /// Two counts, the residents' lists, and then `id capacity list` for each hospital.
    Hospitals,
    /// What JSON may hold, in YAML.
    Yaml,
    /// PrefLib's ordinal files, whose voters are named `Voter 1`, `Voter 2`, ….
    Preflib,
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
        Self::Rows,
        Self::Columns,
        Self::Long,
        Self::Ranks,
        Self::Scores,
        Self::Hospitals,
        Self::Yaml,
        Self::Preflib,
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
            Self::Rows => "rows",
            Self::Columns => "columns",
            Self::Long => "long",
            Self::Ranks => "ranks",
            Self::Scores => "scores",
            Self::Hospitals => "hospitals",
            Self::Yaml => "yaml",
            Self::Preflib => "preflib",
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
