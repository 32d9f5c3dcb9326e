//! From the command line to parsed input.

use std::io;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use mirror_poset::formats::{
    self, Document, Files, Format, Graph, Input, Options, Origin, Printable, ReadError, Warning,
};

use crate::exit::Failure;
use crate::output::remark;

/// The instance, and how to read it.
#[derive(clap::Args)]
pub struct Source {
    /// Preference lists, a formula or a graph; - for standard input
    file: PathBuf,

    /// Break ties by a draw with this seed; the answer is optimal for that draw only
    #[arg(long, value_name = "SEED")]
    lottery: Option<u64>,

    /// The lists of the second side, which may use the same names
    #[arg(long, value_name = "FILE", help_heading = READING)]
    other_side: Option<PathBuf>,

    /// Rows of a name and the number of partners that it has room for
    #[arg(long, value_name = "FILE", help_heading = READING)]
    capacities: Option<PathBuf>,

    /// Read the file in this form, not in the one that is detected
    #[arg(long, value_name = "NAME", value_parser = format_parser(), ignore_case = true)]
    #[arg(help_heading = READING)]
    format: Option<Format>,

    /// The sheet of a workbook, or the key of JSON or YAML; give two for two sides
    #[arg(long, value_name = "NAME", help_heading = READING)]
    sheet: Vec<String>,

    /// The column of the agents' own names, by its heading or its number
    #[arg(long, value_name = "NAME", help_heading = READING)]
    name_column: Option<String>,

    /// The columns of choices, best first
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', help_heading = READING)]
    choices: Vec<String>,

    /// Skip this column; may be repeated
    #[arg(long, value_name = "NAME", help_heading = READING)]
    ignore_column: Vec<String>,

    /// Each list runs from the worst to the best
    #[arg(long, conflicts_with = "choices", help_heading = READING)]
    worst_first: bool,

    /// The number of the first agent, where rows have no owners
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(u8).range(0..=1))]
    #[arg(help_heading = READING)]
    count_from: Option<u8>,

    /// Make a name with no list of its own an agent who accepts no one
    #[arg(long, help_heading = READING)]
    allow_missing: bool,

    /// Make a name with no list of its own accept all who list it, as one tie
    #[arg(long, conflicts_with = "allow_missing", help_heading = READING)]
    indifferent: bool,

    /// Keep the first of an entry that a list repeats
    #[arg(long, help_heading = READING)]
    allow_repeats: bool,

    /// The file holds clauses without weights, and all of them must hold
    #[arg(long, help_heading = READING)]
    hard: bool,
}

const READING: &str = "Reading the file";

/// The files of a [`Source`].
pub struct Loaded {
    main: File,
    other_side: Option<File>,
    capacities: Option<File>,
}

impl Loaded {
    fn name(&self, origin: Origin) -> &str {
        let other = match origin {
            Origin::OtherSide => self.other_side.as_ref(),
            Origin::Capacities => self.capacities.as_ref(),
            _ => None,
        };
        &other.unwrap_or(&self.main).name
    }
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL.iter().map(|format| PossibleValue::new(format.name()));
    let aliases = ["csv", "tsv"].map(|alias| PossibleValue::new(alias).hide(true));
    PossibleValuesParser::new(names.chain(aliases))
        .try_map(|name| Format::from_name(&name).ok_or("no such format"))
}

impl Source {
    /// The instance's files, to be [`parse`](Self::parse)d. `others` are the run's further files.
    pub fn load(&self, others: &[Option<&Path>]) -> Result<Loaded, Failure> {
        let own = [Some(&*self.file), self.other_side.as_deref(), self.capacities.as_deref()];
        if others.iter().chain(&own).flatten().filter(|path| is_standard_input(path)).count() > 1 {
            return Err(Failure::new("only one file can come from standard input"));
        }
        Ok(Loaded {
            main: File::load(&self.file)?,
            other_side: own[1].map(File::load).transpose()?,
            capacities: own[2].map(File::load).transpose()?,
        })
    }

    /// Refuses ties, unless there is a lottery. Gives the files' bytes back before the solver needs
    /// the room.
    pub fn parse(&self, files: Loaded) -> Result<Document, Failure> {
        self.read(&files, self.lottery.is_some())
    }

    /// As [`parse`](Self::parse), for a verb that takes ties as they are.
    pub fn parse_tied(&self, files: Loaded) -> Result<Document, Failure> {
        self.read(&files, true)
    }

    /// As [`parse`](Self::parse), for a verb that looks only at a formula's hard clauses.
    pub fn parse_hard(&self, files: Loaded) -> Result<Document, Failure> {
        let document = self.read(&files, self.lottery.is_some())?;
        let is_soft = matches!(document.input(), Input::Formula(it) if it.soft_clauses().len() > 0);
        if document.format() == Format::Cnf && is_soft {
            remark(format_args!(
                "warning: {}: the file has no hard clause, so every assignment is a model. To make \
                 its clauses hard, pass --hard.",
                files.main.name
            ));
        }
        Ok(document)
    }

    /// The file as a graph.
    pub fn parse_graph(&self, files: Loaded) -> Result<Graph, Failure> {
        if let Some(flag) = self.flag_for_lists().or(self.hard.then_some("--hard")) {
            return Err(Failure::new(format_args!("{flag} is not for graphs")));
        }
        let graph = files.main.read(|bytes| Graph::read(bytes, &self.options()))?;
        files.main.warn(graph.warnings());
        Ok(graph)
    }

    pub fn lottery(&self) -> Option<u64> {
        self.lottery
    }

    fn read(&self, loaded: &Loaded, allow_ties: bool) -> Result<Document, Failure> {
        let mut files = Files::new(&loaded.main.bytes);
        if let Some(file) = &loaded.other_side {
            files = files.other_side(&file.bytes);
        }
        if let Some(file) = &loaded.capacities {
            files = files.capacities(&file.bytes);
        }
        let document = files.read(&self.options().allow_ties(allow_ties));
        let document = document.map_err(|error| refusal(|origin| loaded.name(origin), &error))?;
        loaded.main.warn(document.warnings());
        match (document.input(), self.flag_for_lists()) {
            (Input::Formula(_), Some(flag)) => Err(lists_only(flag)),
            (Input::Preferences(_), _) if self.hard => {
                Err(Failure::new("--hard is for formulas, and this file holds preference lists"))
            }
            _ => Ok(document),
        }
    }

    /// One of the flags that only lists can have, if any is given.
    fn flag_for_lists(&self) -> Option<&'static str> {
        let flags = [
            (self.other_side.is_some(), "--other-side"),
            (self.capacities.is_some(), "--capacities"),
            (!self.sheet.is_empty(), "--sheet"),
            (self.name_column.is_some(), "--name-column"),
            (!self.choices.is_empty(), "--choices"),
            (!self.ignore_column.is_empty(), "--ignore-column"),
            (self.worst_first, "--worst-first"),
            (self.count_from.is_some(), "--count-from"),
            (self.allow_missing, "--allow-missing"),
            (self.indifferent, "--indifferent"),
            (self.allow_repeats, "--allow-repeats"),
        ];
        flags.into_iter().find_map(|(is_given, flag)| is_given.then_some(flag))
    }

    fn options(&self) -> Options {
        let options = Options::new()
            .format(self.format)
            .file_name(&self.file)
            .choices(&self.choices)
            .count_from_zero(self.count_from.map(|first| first == 0))
            .allow_missing(self.allow_missing)
            .worst_first(self.worst_first)
            .indifferent(self.indifferent)
            .allow_repeats(self.allow_repeats)
            .hard(self.hard);
        let options = self.name_column.iter().fold(options, Options::name_column);
        let options = self.ignore_column.iter().fold(options, Options::ignore_column);
        self.sheet.iter().fold(options, Options::sheet)
    }
}

/// The refusal of a verb or an option, since the input is a formula.
pub fn lists_only(name: &str) -> Failure {
    Failure::new(format_args!("{name} is for preference lists, and this file is a formula"))
}

/// A file's bytes, and its name for messages.
pub struct File {
    name: String,
    bytes: Vec<u8>,
}

impl File {
    pub fn load(path: &Path) -> Result<Self, Failure> {
        let (name, bytes) = match is_standard_input(path) {
            true => ("standard input".to_owned(), formats::load(io::stdin().lock())),
            false => {
                (Printable::new(&path.to_string_lossy()).to_string(), formats::load_file(path))
            }
        };
        let bytes = bytes.map_err(|error| refusal(|_| &name, &error))?;
        Ok(Self { name, bytes })
    }

    /// What `reader` makes of it, with the file's name put before any error.
    pub fn read<T>(
        &self,
        reader: impl FnOnce(&[u8]) -> Result<T, ReadError>,
    ) -> Result<T, Failure> {
        reader(&self.bytes).map_err(|error| refusal(|_| &self.name, &error))
    }

    pub fn warn(&self, warnings: &[Warning]) {
        warnings
            .iter()
            .for_each(|warning| remark(format_args!("warning: {}: {warning}", self.name)));
    }
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// A line for each fault, after the name of its file.
fn refusal<'n>(name: impl Fn(Origin) -> &'n str, error: &ReadError) -> Failure {
    let line = |fault: &ReadError| {
        let joint = if fault.line().is_some() { ',' } else { ':' };
        format!("{}{joint} {fault}", name(fault.origin()))
    };
    let more = Some(error.unlisted_count()).filter(|&count| count > 0);
    let more = more.map(|count| format!("and at least {count} more."));
    Failure::new(error.faults().map(line).chain(more).collect::<Vec<_>>().join("\nerror: "))
}
