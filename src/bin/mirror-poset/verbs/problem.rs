//! `solve --problem`: a cover, a cut or a QUBO on a graph.

use std::io::Write;
use std::time::Instant;

use clap::ValueEnum;
use mirror_poset::formats::{Decimal, Graph, Printable};
use mirror_poset::{
    Control, Element, Error, Optimum, Outcome, Solution, Subset, Workspace, cut, qubo, vertex_cover,
};

use crate::exit::{Exit, Failure};
use crate::input::Purpose;
use crate::json::Object;
use crate::output::{Output, remark};
use crate::watch::{Watch, stopped_by};

/// The options of `solve` that a graph has no use for.
const FOR_OTHER_INPUTS: [&str; 4] = ["Pricing", "Goal", "Fallbacks", "csv"];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Problem {
    /// The fewest vertices, or the lightest, that touch every edge
    VertexCover,
    /// The greatest weight of edges between two sides
    MaxCut,
    /// The least weight of edges that are positive between two sides or negative within one
    Frustration,
    /// The least weight of arcs from the source's side to the sink's
    MinCut,
    /// The least sum of w·x_u·x_v over the lines, for x in {0, 1}
    Qubo,
}

/// What to ask of a graph.
#[derive(clap::Args)]
pub struct Question {
    /// Read the file as a graph, and solve this problem on it
    #[arg(long, value_name = "NAME", conflicts_with_all = FOR_OTHER_INPUTS)]
    problem: Option<Problem>,

    /// For min-cut: the vertex that the flow leaves, if the file names none
    #[arg(long, value_name = "VERTEX", requires = "problem", allow_negative_numbers = true)]
    source: Option<String>,

    /// For min-cut: the vertex that the flow reaches, if the file names none
    #[arg(long, value_name = "VERTEX", requires = "problem", allow_negative_numbers = true)]
    sink: Option<String>,
}

impl Question {
    /// The question, if one is asked.
    pub fn asked(&self) -> Result<Option<Asked<'_>>, Failure> {
        let Some(problem) = self.problem else { return Ok(None) };
        let given = [("--source", self.source.is_some()), ("--sink", self.sink.is_some())];
        match given.into_iter().find(|&(_, given)| given && problem != Problem::MinCut) {
            Some((flag, _)) => Err(Failure::new(format_args!("{flag} is for --problem min-cut"))),
            None => Ok(Some(Asked { problem, flags: self })),
        }
    }
}

/// A question that names its problem.
pub struct Asked<'a> {
    problem: Problem,
    flags: &'a Question,
}

/// A set of vertices, with its value and a value that none is better than.
struct Answer {
    chosen: Subset<'static>,
    value: i128,
    bound: i128,
}

impl Asked<'_> {
    pub fn purpose(&self) -> Purpose {
        match self.problem {
            Problem::VertexCover => Purpose::Cover,
            Problem::MaxCut | Problem::Frustration => Purpose::Cut,
            Problem::MinCut => Purpose::Flow,
            Problem::Qubo => Purpose::Qubo,
        }
    }

    pub fn answer(
        &self,
        graph: &Graph,
        json: bool,
        watch: Watch,
        out: &mut Output,
    ) -> Result<Exit, Failure> {
        self.warn_of_weights(graph);
        let terminals = match self.problem {
            Problem::MinCut => self.terminals(graph)?,
            _ => [0; 2],
        };
        // The search minimises a maximum cut's negation.
        let sign = if self.problem == Problem::MaxCut { -1 } else { 1 };
        let clock = Instant::now();
        let answer = watch.run(
            |cost| self.show(graph, sign * cost),
            |control| self.solve(graph, terminals, control),
        )?;
        let (seconds, optimal) = (clock.elapsed().as_secs_f64(), answer.value == answer.bound);
        let [value, bound] = [answer.value, answer.bound].map(|it| self.show(graph, it));
        let names = answer.chosen.iter().filter_map(|vertex| graph.name(vertex.index()));
        if json {
            Object::new(out)?
                .field("status", if optimal { "optimal" } else { "feasible" })?
                .field("solve_seconds", seconds)?
                .number("value", value)?
                .number("bound", bound)?
                .list("chosen", names)?
                .finish()?;
        } else {
            let (noun, members) = self.words();
            if optimal {
                writeln!(out, "# {noun}: {value}. That is optimal.")?;
            } else {
                writeln!(out, "# {noun}: {value}. {}: none is better than {bound}.", stopped_by())?;
            }
            writeln!(out, "# {members}, {} of {}:\n", answer.chosen.len(), graph.vertex_count())?;
            names.into_iter().try_for_each(|name| writeln!(out, "{}", Printable::new(name)))?;
        }
        Ok(Exit::done_if(optimal))
    }

    fn solve(
        &self,
        graph: &Graph,
        [source, sink]: [usize; 2],
        control: &mut Control<'_>,
    ) -> Result<Answer, Error> {
        let (count, workspace) = (graph.vertex_count(), &Workspace::heap());
        let edges = graph.edges();
        let of_cut = |cut: cut::Cut<'static, i128>| {
            let value = *cut.value();
            let bound = *cut.best_bound().expect("a cut has a bound");
            Answer { chosen: cut.into_side(), value, bound }
        };
        let of_solution = |outcome: Outcome<Solution<'static, i128>, _>| {
            let best = outcome.solved().expect("with no assumption, none can clash");
            let (value, bound) = (*best.cost(), *best.lower_bound());
            Answer { chosen: best.into_subset(), value, bound }
        };
        match self.problem {
            Problem::VertexCover => {
                let weights = graph.vertex_weights();
                let weight = |vertex: Element| weights.map_or(1, |all| all[vertex.index()]);
                let ends = edges.map(|(u, v, _)| (u, v));
                vertex_cover::search(count, ends, &weight)
                    .run_in(control, workspace)
                    .map(of_solution)
            }
            Problem::MaxCut => cut::maximum_in(count, edges, control, workspace).map(of_cut),
            Problem::Frustration => {
                cut::frustration_in(count, edges, control, workspace).map(of_cut)
            }
            Problem::MinCut => {
                let ways = if graph.is_undirected() { 2 } else { 1 };
                let arcs =
                    edges.flat_map(|(u, v, it)| [(u, v, it), (v, u, it)].into_iter().take(ways));
                cut::minimum_in(count, arcs, source, sink, control, workspace).map(of_cut)
            }
            Problem::Qubo => qubo::search(count, edges).run_in(control, workspace).map(of_solution),
        }
    }

    /// The source and the sink of a graph that has a minimum cut.
    fn terminals(&self, graph: &Graph) -> Result<[usize; 2], Failure> {
        let name = |vertex| Printable::new(graph.name(vertex).unwrap_or_default());
        let find = |flag: &str, given: &Option<String>, in_file: Option<usize>| match given {
            Some(given) => graph.vertex(given).ok_or_else(|| {
                let given = Printable::new(given);
                Failure::new(format_args!("--{flag}: the graph has no vertex \"{given}\""))
            }),
            None => in_file.ok_or_else(|| {
                Failure::new(format_args!("the file names no {flag}; pass --{flag} VERTEX"))
            }),
        };
        let source = find("source", &self.flags.source, graph.source())?;
        let sink = find("sink", &self.flags.sink, graph.sink())?;
        if source == sink {
            let both = name(source);
            return Err(Failure::new(format_args!("\"{both}\" is both the source and the sink")));
        }
        if let Some((u, v, weight)) = graph.edges().find(|&(.., weight)| weight < 0) {
            let (u, v, weight) = (name(u), name(v), graph.decimal(weight));
            return Err(Failure::new(format_args!(
                "the arc from \"{u}\" to \"{v}\" weighs {weight}, and min-cut takes no negative weight"
            )));
        }
        Ok([source, sink])
    }

    fn warn_of_weights(&self, graph: &Graph) {
        let mut weights = graph.edges().map(|(.., weight)| weight);
        if self.problem == Problem::Frustration && weights.all(|weight| weight >= 0) {
            remark(
                "warning: no weight is negative, so one side holds everyone. Give each edge between \
                 enemies a negative weight.",
            );
        }
        if self.problem != Problem::VertexCover && graph.vertex_weights().is_some() {
            remark("warning: the vertices have weights, which only vertex-cover counts");
        }
    }

    fn show(&self, graph: &Graph, total: i128) -> Decimal {
        match self.problem {
            Problem::VertexCover => graph.vertex_decimal(total),
            _ => graph.decimal(total),
        }
    }

    /// What the value is, and what the chosen vertices are.
    fn words(&self) -> (&'static str, &'static str) {
        match self.problem {
            Problem::VertexCover => ("Weight of the cover", "Its vertices"),
            Problem::MaxCut => ("Weight of the cut", "The vertices of one side"),
            Problem::Frustration => ("Frustrated weight", "The vertices of one side"),
            Problem::MinCut => ("Weight of the cut", "The vertices of the source's side"),
            Problem::Qubo => ("Value", "The variables that are 1"),
        }
    }
}
