//! The mirror poset of either kind of input, whose subsets are its solutions.

use mirror_poset::formats::{Input, Preferences};
use mirror_poset::poset::HasseDiagram;
use mirror_poset::roommates::RotationPoset;
use mirror_poset::semilattice::{self, Count, Subsets};
use mirror_poset::two_sat::{Formula, FormulaPoset};
use mirror_poset::{Control, Error, Outcome, Workspace};

use crate::lottery::Lottery;
use crate::report::Proof;

#[allow(clippy::large_enum_variant, reason = "there is one in a run")]
pub enum Space<'i> {
    Matchings(&'i Preferences, RotationPoset<'static>),
    Models(&'i Formula<'static>, FormulaPoset<'static>),
}

/// Evaluates `$work` with `$poset` bound to the poset, whichever type that has.
macro_rules! with_poset {
    ($space:expr, $poset:ident => $work:expr) => {
        match $space {
            Space::Matchings(_, $poset) => $work,
            Space::Models(_, models) => {
                let $poset = models.poset();
                $work
            }
        }
    };
}

impl<'i> Space<'i> {
    pub fn new(
        input: &'i Input,
        lottery: &Lottery,
        control: &mut Control<'_>,
    ) -> Result<Outcome<Self, Proof<'i>>, Error> {
        let workspace = Workspace::heap();
        Ok(match input {
            Input::Preferences(lists) => {
                match RotationPoset::new_in(lottery.instance(lists), control, &workspace)? {
                    Outcome::Solved(poset) => Outcome::Solved(Self::Matchings(lists, poset)),
                    Outcome::Unsolvable(proof) => {
                        Outcome::Unsolvable(Proof::OddParties(lists, proof))
                    }
                }
            }
            Input::Formula(formula) => match FormulaPoset::new_in(formula, control, &workspace)? {
                Outcome::Solved(poset) => Outcome::Solved(Self::Models(formula, poset)),
                Outcome::Unsolvable(proof) => Outcome::Unsolvable(Proof::Contradiction(proof)),
            },
        })
    }

    /// What a solution is called.
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Matchings(..) => "stable matching",
            Self::Models(..) => "model",
        }
    }

    pub fn pair_count(&self) -> usize {
        with_poset!(self, poset => poset.pair_count())
    }

    pub fn covers(&self, control: &mut Control<'_>) -> Result<HasseDiagram<'static>, Error> {
        with_poset!(self, poset => HasseDiagram::new_in(poset, control, &Workspace::heap()))
    }

    pub fn count(&self, control: &mut Control<'_>) -> Result<Count<'static>, Error> {
        with_poset!(self, poset => semilattice::count(poset, control, &Workspace::heap()))
    }

    pub fn subsets(&self) -> Result<Subsets<'static>, Error> {
        with_poset!(self, poset => semilattice::subsets(poset, &Workspace::heap()))
    }
}

/// `None` for a step that was stopped.
pub fn unless_stopped<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::Stopped) => Ok(None),
        result => result.map(Some),
    }
}
