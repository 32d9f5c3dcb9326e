//! From the command line to parsed input.

use std::io;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use mirror_poset::formats::{self, Format, Input, Options, Printable, ReadError, Warning};

use crate::exit::Failure;
use crate::output::remark;

/// The instance, and how to read it.
#[derive(clap::Args)]
pub struct Source {
    /// Preference lists or a WCNF formula; - for standard input
    file: PathBuf,

    /// Read the file in this form, not in the one that is detected
    #[arg(long, value_name = "NAME", value_parser = format_parser(), ignore_case = true)]
    format: Option<Format>,

    /// Make a name with no list of its own an agent who accepts no one
    #[arg(long)]
    allow_missing: bool,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL.iter().map(|format| PossibleValue::new(format.name()));
    let aliases = ["csv", "tsv", "cnf"].map(|alias| PossibleValue::new(alias).hide(true));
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
    pub fn parse(&self, file: File) -> Result<Input, Failure> {
        let options = Options::new().format(self.format).allow_missing(self.allow_missing);
        let input = file.read(|bytes| formats::read(bytes, &options))?;
        match &input {
            Input::Preferences(lists) => file.warn(lists.warnings()),
            Input::Formula(_) if self.allow_missing => return Err(lists_only("--allow-missing")),
            Input::Formula(_) => {}
        }
        Ok(input)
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
