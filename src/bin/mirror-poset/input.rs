//! From the command line to parsed input.

use std::io;
use std::path::{Path, PathBuf};

use mirror_poset::formats::{
    self, Costs, Document, Files, Format, Graph, Input, Origin, Printable, ReadError, Reading,
    Warning,
};

use crate::exit::Failure;
use crate::flags::{Arguments, Flags, READING};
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

    #[command(flatten)]
    flags: Flags,
}

/// What a graph's lines will stand for, which decides the doubts that matter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Only to be shown.
    Any,
    /// Edges whose weights and repeats do not count.
    Cover,
    Cut,
    /// Arcs, unless the file or a flag says otherwise.
    Flow,
    Qubo,
}

/// How the files were read: the fields `read_with` and `assumed`.
pub struct Account {
    pub read_with: Vec<String>,
    pub assumed: Vec<String>,
}

const DIRECTED: &str = "each line was read as an arc from its first end to its second. If edges \
    have no direction, pass --undirected; if they have, --directed.";

/// The files of a [`Source`].
pub struct Loaded {
    main: File,
    other_side: Option<File>,
    capacities: Option<File>,
    reading: Reading,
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

impl Source {
    /// The instance's files, to be [`parse`](Self::parse)d. `others` are the run's further
    /// files: that of the costs, and then that of a matching.
    pub fn load(&self, others: &[Option<&Path>]) -> Result<Loaded, Failure> {
        let own = [Some(&*self.file), self.other_side.as_deref(), self.capacities.as_deref()];
        if others.iter().chain(&own).flatten().filter(|path| is_standard_input(path)).count() > 1 {
            return Err(Failure::new("only one file can come from standard input"));
        }
        let mut reading = self.flags.reading(|origin| match origin {
            Origin::Costs => others.first().is_some_and(Option::is_some),
            Origin::Matching => others.get(1).is_some_and(Option::is_some),
            _ => self.capacities.is_some(),
        })?;
        let extension = |path: Option<&Path>| {
            path.and_then(Path::extension).unwrap_or_default().to_string_lossy().into_owned()
        };
        (reading.main.extension, reading.other_side.extension) =
            (extension(own[0]), extension(own[1]));
        Ok(Loaded {
            reading,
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
    pub fn parse_graph(
        &self,
        files: Loaded,
        purpose: Purpose,
    ) -> Result<(Graph, Account), Failure> {
        let (mut reading, is_flow) = (files.reading, purpose == Purpose::Flow);
        if let Some(flag) = self.flag_for_lists().or(reading.hard.then_some("--hard")) {
            return Err(Failure::new(format_args!("{flag} is not for graphs")));
        } else if let Some(undirected) =
            reading.undirected.filter(|_| !is_flow && purpose != Purpose::Any)
        {
            let flag = if undirected { "--undirected" } else { "--directed" };
            return Err(Failure::new(format_args!("{flag} is for --problem min-cut")));
        } else if reading.symmetric == Some(true)
            && !matches!(purpose, Purpose::Qubo | Purpose::Any)
        {
            return Err(Failure::new("--symmetric is for --problem qubo"));
        }
        reading.qubo = purpose == Purpose::Qubo;
        reading.both_ways = reading.both_ways.or((purpose == Purpose::Cover).then_some(false));
        let graph = files.main.read(|bytes| Graph::read(bytes, &reading.into()))?;
        files.main.warn(graph.warnings(), Origin::Main);
        let (mut arguments, mut assumed) =
            (Arguments::default(), Vec::from_iter(assumptions(graph.warnings())));
        if is_flow && graph.reading().undirected.is_none() {
            remark(format_args!("warning: {}: {DIRECTED}", files.main.name));
            assumed.push(DIRECTED.into());
        }
        arguments.graph(graph.reading(), is_flow);
        Ok((graph, Account { read_with: arguments.0, assumed }))
    }

    /// How a document was read, and the costs at a path with it.
    pub fn account(&self, document: &Document, costs: Option<(&Path, &Costs)>) -> Account {
        let (mut arguments, mut assumed) =
            (Arguments::default(), Vec::from_iter(assumptions(document.warnings())));
        let paths = [
            ("--other-side", self.other_side.as_deref()),
            ("--capacities", self.capacities.as_deref()),
            ("--costs", costs.map(|(path, _)| path)),
        ];
        for (flag, path) in paths {
            path.inspect(|path| arguments.value(flag, &path.to_string_lossy()));
        }
        arguments.document(document.reading());
        if let Some((_, costs)) = costs {
            arguments.file(Origin::Costs, costs.reading());
            assumed.extend(
                assumptions(costs.warnings()).map(|text| format!("in the file of costs: {text}")),
            );
        }
        Account { read_with: arguments.0, assumed }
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
        if let Some(flag) = self.flags.for_graphs() {
            return Err(Failure::new(format_args!("{flag} is for graphs, which need --problem")));
        }
        let mut reading = loaded.reading.clone();
        reading.allow_ties = allow_ties;
        let document = files.read(&reading.into());
        let document = document.map_err(|error| refusal(|origin| loaded.name(origin), &error))?;
        for warning in document.warnings() {
            let (origin, warning) = match warning {
                Warning::OtherSide(inner) => (Origin::OtherSide, &**inner),
                Warning::Capacities(inner) => (Origin::Capacities, &**inner),
                warning => (Origin::Main, warning),
            };
            remark(format_args!(
                "warning: {}: {}",
                loaded.name(origin),
                addressed(warning, origin)
            ));
        }
        let skips = !loaded.reading.main.ignored_columns.is_empty();
        match (document.input(), self.flag_for_lists().or(skips.then_some("--ignore-column"))) {
            (Input::Formula(_), Some(flag)) => Err(lists_only(flag)),
            (Input::Preferences(_), _) if loaded.reading.hard => {
                Err(Failure::new("--hard is for formulas, and this file holds preference lists"))
            }
            _ => Ok(document),
        }
    }

    /// One of the flags that only lists can have, if any is given.
    fn flag_for_lists(&self) -> Option<&'static str> {
        let other_side = self.other_side.as_ref().map(|_| "--other-side");
        other_side.or(self.capacities.as_ref().map(|_| "--capacities")).or(self.flags.for_lists())
    }
}

fn assumptions(warnings: &[Warning]) -> impl Iterator<Item = String> {
    warnings.iter().filter(|warning| warning.is_assumption()).map(Warning::to_string)
}

/// A message about one file, and how to aim its advice at that file if it is not the first.
fn addressed(message: impl ToString, origin: Origin) -> String {
    const OF_FIRST_FILE: [&str; 6] =
        ["--format", "--sheet", "--header-rows", "--name-column", "--choices", "--lists-in"];
    let (message, prefix) = (message.to_string(), origin.prefix());
    match OF_FIRST_FILE.iter().any(|flag| message.contains(flag)) && !message.contains(prefix) {
        true => format!("{message} For this file, begin the flag's value with \"{prefix}\"."),
        false => message,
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

    pub fn warn(&self, warnings: &[Warning], origin: Origin) {
        for warning in warnings {
            remark(format_args!("warning: {}: {}", self.name, addressed(warning, origin)));
        }
    }
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// A line for each fault, after the name of its file.
fn refusal<'n>(name: impl Fn(Origin) -> &'n str, error: &ReadError) -> Failure {
    let line = |fault: &ReadError| {
        let joint = if fault.line().is_some() { ',' } else { ':' };
        format!("{}{joint} {}", name(fault.origin()), addressed(fault, fault.origin()))
    };
    let more = Some(error.unlisted_count()).filter(|&count| count > 0);
    let more = more.map(|count| format!("and at least {count} more."));
    Failure::new(error.faults().map(line).chain(more).collect::<Vec<_>>().join("\nerror: "))
}
