//! What [`Size`] replaces in `cut`.

use crate::cost::Cost;
use crate::search::Size;

#[doc(hidden)]
#[deprecated(note = "use `search::Size`")]
pub const fn workspace_bytes<C: Cost>(vertices: usize, edges: usize) -> usize {
    Size::new(vertices, 0).priced(edges).to_run::<C>()
}
