//! `show`: how a file is read.

use std::io::{self, Write};

use mirror_poset::formats::{Document, Graph, Input, Preferences, Printable};
use mirror_poset::roommates::Agent;
use mirror_poset::two_sat::Formula;

use crate::exit::{Exit, Failure};
use crate::input::{Account, Purpose, Source};
use crate::json::{List, Object};
use crate::output::{Output, counted};
use crate::report::{name, write_joined};

/// How many places of a list the text gives.
const PLACES: usize = 12;

const EXAMPLES: &str = "\
Examples:
  mirror-poset show choices.xlsx
  mirror-poset show choices.csv --choices Top,Good,Backup --limit 200
  mirror-poset show network.csv --graph";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Show {
    #[command(flatten)]
    source: Source,
    /// Read the file as a graph, as solve does with --problem
    #[arg(long)]
    graph: bool,
    /// Print this many lists or edges
    #[arg(long, value_name = "N", default_value_t = 5)]
    limit: usize,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Show {
    pub fn run(self, out: &mut Output) -> Result<Exit, Failure> {
        let files = self.source.load(&[])?;
        if self.graph {
            let (graph, account) = self.source.parse_graph(files, Purpose::Any)?;
            self.write_account(account, out)?;
            self.write_graph(&graph, out)?;
            return Ok(Exit::Done);
        }
        let document = self.source.parse_tied(files)?;
        self.write_account(self.source.account(&document, None), out)?;
        match document.input() {
            Input::Preferences(lists) if self.json => self.write_json(lists, out)?,
            Input::Preferences(lists) => self.write_text(lists, out)?,
            Input::Formula(formula) => self.write_formula(&document, formula, out)?,
        }
        Ok(Exit::Done)
    }

    fn write_account(&self, account: Account, out: &mut Output) -> io::Result<()> {
        if self.json {
            out.set_account(account);
            return Ok(());
        }
        out.write_all(b"# Read with:")?;
        for argument in &account.read_with {
            write!(out, " {}", Printable::new(&for_shell(argument)))?;
        }
        writeln!(out)?;
        if account.assumed.is_empty() {
            writeln!(out, "# Nothing was assumed.")?;
        }
        account.assumed.iter().try_for_each(|assumption| writeln!(out, "# Assumed: {assumption}"))
    }

    fn write_text(&self, lists: &Preferences, out: &mut Output) -> io::Result<()> {
        let instance = lists.instance();
        writeln!(out, "# Format {}: {}.", lists.format(), lists.layout())?;
        lists.columns().iter().try_for_each(|columns| writeln!(out, "# Columns: {columns}."))?;
        let (agents, wishes) = (instance.agent_count(), instance.entry_count());
        writeln!(out, "# {}, {}.\n", counted(agents, "agent"), counted(wishes, "choice"))?;
        for agent in instance.agents().take(self.limit) {
            match instance.capacity(agent) {
                1 => write!(out, "{}:", name(lists, agent))?,
                capacity => write!(out, "{} ({capacity}):", name(lists, agent))?,
            }
            let tiers = tiers(lists, agent);
            for (at, tier) in tiers.iter().take(PLACES).enumerate() {
                out.write_all(if at == 0 { b" " } else { b", " })?;
                write_joined(out, " = ", tier.iter(), |out, it| {
                    write!(out, "{}", Printable::new(it))
                })?;
            }
            writeln!(out, "{}", if tiers.len() > PLACES { ", …" } else { "" })?;
        }
        self.write_rest(agents, out)
    }

    fn write_json(&self, lists: &Preferences, out: &mut Output) -> io::Result<()> {
        let (instance, tables) = (lists.instance(), lists.columns().iter());
        let shown = instance.agents().take(self.limit);
        Object::new(out)?
            .field("format", lists.format().name())?
            .field("layout", lists.layout())?
            .list("name_columns", tables.clone().map(|it| &it.owners))?
            .list("choice_columns", tables.clone().flat_map(|it| &it.choices))?
            .list("skipped_columns", tables.flat_map(|it| &it.skipped))?
            .field("agents", instance.agent_count())?
            .field("entries", instance.entry_count())?
            .list("names", shown.clone().map(|agent| &lists.names()[agent]))?
            .list("capacities", shown.clone().map(|agent| instance.capacity(agent)))?
            .field("lists", List(shown.map(|agent| tiers(lists, agent))))?
            .finish()
    }

    fn write_formula(
        &self,
        document: &Document,
        formula: &Formula<'_>,
        out: &mut Output,
    ) -> io::Result<()> {
        let (hard, soft) = (formula.hard_clauses().len(), formula.soft_clauses().len());
        if self.json {
            return Object::new(out)?
                .field("format", document.format().name())?
                .field("variables", formula.variable_count())?
                .field("hard_clauses", hard)?
                .field("soft_clauses", soft)?
                .finish();
        }
        let variables = counted(formula.variable_count(), "variable");
        let (hard, soft) = (counted(hard, "hard clause"), counted(soft, "soft clause"));
        writeln!(out, "# Format {}: {variables}, {hard}, {soft}.", document.format())
    }

    fn write_graph(&self, graph: &Graph, out: &mut Output) -> io::Result<()> {
        let name = |vertex| graph.name(vertex).unwrap_or_default();
        let edges = graph
            .edges()
            .take(self.limit)
            .map(|(u, v, it)| (name(u), name(v), graph.decimal(it).to_string()));
        if self.json {
            return Object::new(out)?
                .field("vertices", graph.vertex_count())?
                .field("edges", graph.edges().len())?
                .list("first_edges", edges)?
                .finish();
        }
        writeln!(
            out,
            "# A graph. Vertices: {}. Edges: {}.\n",
            graph.vertex_count(),
            graph.edges().len()
        )?;
        for (u, v, weight) in edges {
            writeln!(out, "{}, {}, {weight}", Printable::new(u), Printable::new(v))?;
        }
        self.write_rest(graph.edges().len(), out)
    }

    fn write_rest(&self, count: usize, out: &mut Output) -> io::Result<()> {
        match count.saturating_sub(self.limit) {
            0 => Ok(()),
            more => writeln!(out, "# And {more} more, which --limit shows."),
        }
    }
}

/// An argument as one word of a shell.
fn for_shell(argument: &str) -> String {
    match argument.chars().all(|c| c.is_alphanumeric() || "-_=:,./".contains(c)) {
        true => argument.into(),
        false => format!("'{}'", argument.replace('\'', r"'\''")),
    }
}

/// The names on a list, in groups of equal rank.
fn tiers(lists: &Preferences, agent: Agent) -> Vec<Vec<&str>> {
    let ranked: Vec<_> = lists.instance().ranked_list(agent).collect();
    let names = |tier: &[(Agent, usize)]| tier.iter().map(|it| &lists.names()[it.0]).collect();
    ranked.chunk_by(|a, b| a.1 == b.1).map(names).collect()
}
