//! Public types are `Send` and `Sync` where they can be. This is checked by compiling.
//!
//! A workspace keeps its books in cells, so it is only `Send`, and a builder that borrows one is
//! neither. Nor is a `Control`, whose observer need not be.

use mirror_poset::roommates::{self, Agent};
use mirror_poset::{Buffer, Element, Error, OutOfMemory, Outcome, Progress, Random, Violation};
use mirror_poset::{Workspace, closure, crossing, generate, poset, search, semilattice};
use mirror_poset::{two_sat, vertex_cover};

const fn sent<T: Send>() {}
const fn shared<T: Send + Sync>() {}

macro_rules! shared {
    ($($type:ty),* $(,)?) => {
        const _: () = { $(shared::<$type>();)* };
    };
}

const _: () = sent::<(Workspace, poset::OwnedPosetBuilder, two_sat::OwnedFormulaBuilder)>();

shared!(Buffer<u8>, Element, Error, OutOfMemory, Outcome<u8, u8>, Progress, Random, Violation);
shared!(poset::Assumption, poset::Clash, poset::FloatCosts, poset::HasseDiagram);
shared!(poset::Restriction, poset::Solution<i64>, poset::StoredPoset, poset::Subset);
shared!(closure::Closure<i64>, closure::Solver<poset::StoredPoset, i64>, search::Ranked<i64>);
shared!(crossing::Minimum, search::Strategy, generate::GenerateError);
shared!(semilattice::Intervals<i64>, semilattice::MaximalElements, semilattice::Orientation);
shared!(search::Solver<i64>, two_sat::Clash, two_sat::Solver);
shared!(semilattice::Count, semilattice::Sampler);
shared!(semilattice::Steps, semilattice::Subsets, vertex_cover::IndependentSet<i64>);
shared!(two_sat::Assignment, two_sat::Clause, two_sat::Contradiction, two_sat::CrossingFormula);
shared!(two_sat::Formula, two_sat::FormulaPoset, two_sat::Literal, two_sat::Model<u128>);
shared!(two_sat::Refutation, two_sat::Variable);
shared!(Agent, roommates::BlockingPair, roommates::BlockingPairs, roommates::Conflict);
shared!(roommates::Constraint, roommates::Flaw, roommates::Instance, roommates::InstanceError);
shared!(roommates::Matching, roommates::MatchingError, roommates::Objective, roommates::Obstacle);
shared!(roommates::Options, roommates::Partition, roommates::Ranks, roommates::Rotation);
shared!(roommates::RotationCosts<i64>, roommates::RotationPoset, roommates::Side);
shared!(roommates::Solution);

#[cfg(feature = "alloc")]
shared!(
    mirror_poset::cost::Lexicographic,
    mirror_poset::rules::Conflict<String>,
    mirror_poset::rules::Rules<String>,
    mirror_poset::rules::Selection<String>,
    roommates::Roster<String>,
    roommates::RosterError<String>,
);

#[cfg(feature = "petgraph")]
shared!(poset::Petgraph<u32>);

#[cfg(feature = "formats")]
mod formats {
    use mirror_poset::formats::*;

    use super::shared;

    shared!(Costs, Decimal, ErrorKind, Format, Input, Names, Options, Preferences);
    shared!(Printable, ReadError, Warning);
}
