//! One file for each verb: its flags, its work and its output.

mod analyze;
mod check;
mod count;
mod draw;
mod enumerate;
mod explain;
mod generate;
mod problem;
mod show;
mod solve;

use std::time::Instant;

use crate::exit::{Exit, Failure};
use crate::output::Output;

#[derive(clap::Subcommand)]
pub enum Verb {
    /// Find an optimal stable matching, assignment of a formula, or cut or cover of a graph
    Solve(solve::Solve),
    /// Give the mirror poset's size, its crossing distance, and the stable pairs
    Analyze(analyze::Analyze),
    /// Count the stable matchings or models, exactly
    Count(count::Count),
    /// List the stable matchings or models, one a line
    Enumerate(enumerate::Enumerate),
    /// Say whether a matching is stable, and how far it is from the optimum
    Check(check::Check),
    /// Say why each agent did not get the choices that it would rather have
    Explain(explain::Explain),
    /// Draw the mirror poset or its median graph, as SVG or DOT
    Draw(draw::Draw),
    /// Show how a file is read: its layout, its columns and its first lists
    Show(show::Show),
    /// Write a seeded instance of a named family
    Generate(generate::Generate),
}

impl Verb {
    /// `started` is when the process began, which time limits count from.
    pub fn run(self, started: Instant, out: &mut Output) -> Result<Exit, Failure> {
        match self {
            Self::Solve(verb) => verb.run(started, out),
            Self::Analyze(verb) => verb.run(started, out),
            Self::Count(verb) => verb.run(started, out),
            Self::Enumerate(verb) => verb.run(started, out),
            Self::Check(verb) => verb.run(started, out),
            Self::Explain(verb) => verb.run(started, out),
            Self::Draw(verb) => verb.run(started, out),
            Self::Show(verb) => verb.run(out),
            Self::Generate(verb) => verb.run(out),
        }
    }
}
