//! From the command line to parsed input.

use std::io;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use mirror_poset::formats::{
    self, Document, Files, Format, Graph, Input, Options, Printable, ReadError, Warning,
};

use crate::exit::Failure;
use crate::output::remark;

/// The instance, and how to read it.
#[derive(clap::Args)]
pub struct Source {
    /// Preference lists, a WCNF formula or a graph; - for standard input
    file: PathBuf,

    /// Read the file in this form, not in the one that is detected
    #[arg(long, value_name = "NAME", value_parser = format_parser(), ignore_case = true)]
    format: Option<Format>,

    /// Make a name with no list of its own an agent who accepts no one
    #[arg(long)]
    allow_missing: bool,

    /// The file holds clauses without weights, and all of them must hold
    #[arg(long)]
    hard: bool,

    /// Break ties by a draw with this seed; the answer is optimal for that draw only
    #[arg(long, value_name = "SEED")]
    lottery: Option<u64>,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL.iter().map(|format| PossibleValue::new(format.name()));
    let aliases = ["csv", "tsv"].map(|alias| PossibleValue::new(alias).hide(true));
    PossibleValuesParser::new(names.chain(aliases))
        .try_map(|name| Format::from_name(&name).ok_or("no such format"))
}

impl Source {
    /// The instance's file, to be [`parse`](Self::parse)d. `others` are the run's further files.
    pub fn load(&self, others: &[Option<&Path>]) -> Result<File, Failure> {
        let paths = others.iter().flatten().copied().chain([&*self.file]);
        if paths.filter(|path| is_standard_input(path)).count() > 1 {
            return Err(Failure::new("only one file can come from standard input"));
        }
        File::load(&self.file)
    }

    /// Gives the file's bytes back before the solver needs the room.
    pub fn parse(&self, file: File) -> Result<Document, Failure> {
        let document = file.read(|bytes| Files::new(bytes).read(&self.options()))?;
        file.warn(document.warnings());
        if matches!(document.input(), Input::Formula(_)) && self.allow_missing {
            return Err(lists_only("--allow-missing"));
        }
        Ok(document)
    }

    /// As [`parse`](Self::parse), for a verb that looks only at a formula's hard clauses.
    pub fn parse_hard(&self, file: File) -> Result<Document, Failure> {
        let name = file.name.clone();
        let document = self.parse(file)?;
        if document.format() == Format::Cnf && !self.hard {
            remark(format_args!(
                "warning: {name}: the file has no hard clause, so every assignment is a model. To \
                 make its clauses hard, pass --hard."
            ));
        }
        Ok(document)
    }

    pub fn lottery(&self) -> Option<u64> {
        self.lottery
    }

    /// The file as a graph.
    pub fn parse_graph(&self, file: File) -> Result<Graph, Failure> {
        let graph = file.read(|bytes| Graph::read(bytes, &self.options()))?;
        file.warn(graph.warnings());
        Ok(graph)
    }

    fn options(&self) -> Options {
        Options::new()
            .format(self.format)
            .file_name(&self.file)
            .allow_missing(self.allow_missing)
            .hard(self.hard)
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
        let bytes = bytes.map_err(|error| refusal(&name, &error))?;
        Ok(Self { name, bytes })
    }

    /// What `reader` makes of it, with the file's name put before any error.
    pub fn read<T>(
        &self,
        reader: impl FnOnce(&[u8]) -> Result<T, ReadError>,
    ) -> Result<T, Failure> {
        reader(&self.bytes).map_err(|error| refusal(&self.name, &error))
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

fn refusal(name: &str, error: &ReadError) -> Failure {
    let joint = if error.line().is_some() { ',' } else { ':' };
    Failure::new(format_args!("{name}{joint} {error}"))
}
