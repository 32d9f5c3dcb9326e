//! The order of ties that a run works with.

use std::io::{self, Write};

use mirror_poset::Workspace;
use mirror_poset::formats::{Input, Preferences};
use mirror_poset::roommates::{self, Constraint, Draw, Instance};

use crate::exit::Failure;
use crate::json::Object;
use crate::output::{counted, remark};
use crate::watch::{Watch, stopped_by};

/// A lottery's seed and its draw, or nothing where there is no tie to break.
#[derive(Default)]
pub struct Lottery(Option<(u64, Draw<'static>)>);

impl Lottery {
    /// Draws until the lists have a stable matching within the constraints, or it gives up.
    pub fn hold(
        lists: &Preferences,
        seed: Option<u64>,
        constraints: &[Constraint],
        watch: Watch,
    ) -> Result<Self, Failure> {
        let Some(seed) = seed.filter(|_| lists.instance().has_ties()) else {
            return Ok(Self(None));
        };
        let draw = watch.run(
            |cost| cost,
            |control| {
                roommates::lottery(lists.instance(), seed, constraints, control, &Workspace::heap())
            },
        );
        Ok(Self(Some((seed, draw?))))
    }

    /// For a verb whose whole answer is about the one draw, as it then says on standard error.
    pub fn for_whole_answer(
        input: &Input,
        seed: Option<u64>,
        constraints: &[Constraint],
        watch: Watch,
    ) -> Result<Self, Failure> {
        let Input::Preferences(lists) = input else { return Ok(Self(None)) };
        let lottery = Self::hold(lists, seed, constraints, watch)?;
        if let Some(cause) = lottery.failure(watch) {
            return Err(Failure::Unknown(cause));
        }
        if let Some((seed, _)) = lottery.0 {
            remark(format_args!("note: this is for the draw of --lottery {seed} only."));
        }
        Ok(lottery)
    }

    /// The lists, with their ties as drawn.
    pub fn instance<'a>(&'a self, lists: &'a Preferences) -> &'a Instance<'static> {
        self.0.as_ref().map_or(lists.instance(), |(_, draw)| draw.instance())
    }

    /// The seed, and how many draws were made.
    pub fn held(&self) -> Option<(u64, usize)> {
        self.0.as_ref().map(|(seed, draw)| (*seed, draw.count()))
    }

    pub fn draw(&self) -> Option<&Draw<'static>> {
        self.0.as_ref().map(|(_, draw)| draw)
    }

    pub fn write_fields(&self, object: &mut Object<'_, impl Write>) -> io::Result<()> {
        if let Some((seed, draws)) = self.held() {
            object.field("lottery", seed)?.field("draws", draws)?;
        }
        Ok(())
    }

    /// A sentence on why it gave up, if it did.
    pub fn failure(&self, watch: Watch) -> Option<String> {
        let (_, draw) = self.0.as_ref().filter(|(_, draw)| !draw.is_solvable())?;
        let draws = counted(draw.count(), "draw");
        let cause = if watch.is_stopped() { stopped_by() } else { "The lottery gave up" };
        Some(format!("{cause} after {draws} of the ties, with no stable matching to show."))
    }
}
