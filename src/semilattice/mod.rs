//! The structure of all the complete closed subsets of a mirror poset.
//!
//! Join two subsets if they differ in one pair, and they form a *median graph*: any three have a
//! single [`median`], which lies on a shortest path between each two. Root that graph at a *base*
//! and it is a *median semilattice*, in which a subset is below another if it lies on a shortest
//! path to it from the base. Each interval from the base is a distributive lattice, where one
//! maximum closure finds the cheapest subset.
//!
//! | to | use |
//! | --- | --- |
//! | move about | [`distance`], [`neighbors`], [`shortest_path`], [`interval`] |
//! | combine | [`median`], [`meet`], [`join`] |
//! | see them all | [`subsets`], [`count`], [`Sampler`] |
//! | look from a base | [`Orientation`], [`MaximalElements`], [`Intervals`] |

mod counting;
mod intervals;
mod listing;
mod maximal;
mod median;
mod orientation;
mod steps;

pub use counting::{Count, Sampler, count};
pub(crate) use intervals::IntervalFlow;
pub use intervals::Intervals;
pub use listing::{Subsets, subsets};
pub use maximal::MaximalElements;
pub(crate) use maximal::Tops;
pub use median::{distance, interval, join, median, meet};
pub use orientation::Orientation;
pub(crate) use orientation::crossing_arcs;
pub use steps::{Steps, neighbors, shortest_path};
