//! What `roommates` had for those whom no stable matching serves.

use crate::roommates::{Agent, AlmostStable, Instance, Matching, Sides, pair_rest_in};
use crate::{Buffer, Error, Optimum, Workspace};

#[doc(hidden)]
#[deprecated(note = "use `pair_rest_in`, which keeps to constraints")]
pub fn pair_rest<'w>(
    instance: &Instance<'_>,
    matching: &Matching<'_>,
    sides: Option<&Sides<'_>>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, (Agent, Agent)>, Error> {
    pair_rest_in(instance, matching, sides, &[], workspace)
}

impl<C> AlmostStable<'_, C> {
    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::is_proven`")]
    pub fn is_optimal(&self) -> bool {
        self.is_proven()
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Optimum::best_bound`")]
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }
}
