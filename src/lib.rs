//! Exact optimisation over *mirror posets*: optimal stable roommates, weighted 2-SAT, vertex cover
//! and maximum closure, with or without an allocator.
//!
//! Take some either-or choices, rules of the form "this needs that", and a cost for each option. The
//! rules make a mirror poset, the lawful ways to choose are its *complete closed subsets*, and this
//! crate finds the cheapest. That is NP-hard, but quick where the poset has few *crossing edges*, as
//! Cheng and Rosenbaum show in *Bridging the Gap Between Stable Marriage and Stable Roommates* (ACM
//! TEAC 2026, doi:10.1145/3839240).
//!
//! ```
//! use mirror_poset::Outcome;
//! use mirror_poset::roommates::{self, Roster};
//!
//! let roster = Roster::new([
//!     ("Ann", ["Bob", "Cy", "Di"]),
//!     ("Bob", ["Cy", "Ann", "Di"]),
//!     ("Cy", ["Di", "Ann", "Bob"]),
//!     ("Di", ["Ann", "Cy", "Bob"]),
//! ])?;
//! match roommates::solve(roster.instance())? {
//!     Outcome::Solved(best) => roster.pairs(best.matching()).for_each(|(a, b)| println!("{a} + {b}")),
//!     Outcome::Unsolvable(proof) => println!("{proof}"),
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # One way to ask
//!
//! For a poset of your own, a [`Search`](search::Search) holds the question. Its options all combine,
//! and it gives the optimum, the solutions in order of cost, or a solver to keep. Its type is
//! `Search<CostedPoset<YourPoset, YourCosts>>`.
//!
//! ```
//! use mirror_poset::poset::{Assumption, PosetBuilder, PricedEdge};
//! use mirror_poset::search::{Search, Size, Solver, Strategy};
//! use mirror_poset::{Control, Element, Optimum, Workspace};
//!
//! // Three choices. Choice `i` is the elements `2i` (yes) and `2i + 1` (no), and each has a cost.
//! let [road, mill, park, no_park] = [0, 2, 4, 5].map(Element::new);
//! let costs = [3, 0, -9, 0, -4, 0];
//! // Each `(lower, upper)` says that `upper` needs `lower`: the mill needs the road, and no park.
//! let heap = Workspace::heap();
//! let mut builder = PosetBuilder::new(3, &heap)?;
//! for (lower, upper) in [(road, mill), (no_park, mill)] {
//!     builder.relate(lower, upper)?;
//! }
//! let poset = builder.build()?;
//! // The park should have the road, and without it costs 2 more.
//! let prices = [(park, PricedEdge::needs(road, 2))];
//! let search = Search::new(&poset, &costs).prices(&prices);
//! assert!(search.run()?.into_result()?.subset().contains(mill));
//!
//! // The two best with no mill.
//! let pins = [Assumption::Out(mill)];
//! for solution in search.assuming(&pins).ranked()?.take(2) {
//!     println!("{}", solution?.value());
//! }
//!
//! // A solver owns a copy of it all. Any cost can change, and the price of any edge that was listed.
//! let mut solver: Solver<'static, i32> = search.assuming(&pins).keep()?;
//! solver.set_cost(road, 1)?.set_price(park, PricedEdge::needs(road, 5))?.retract(pins[0]);
//! assert_eq!(*solver.solve()?.into_result()?.value(), -8);
//!
//! // With the least code, in bytes that are enough to search 3 pairs, 2 relations and 1 priced edge.
//! // A poset can be built in lent bytes too, and takes its own room there.
//! const BYTES: usize = Size::new(3, 2).priced(1).strategy(Strategy::Lean).to_run::<i32>();
//! let mut bytes = [core::mem::MaybeUninit::uninit(); BYTES];
//! let lent = Workspace::new(&mut bytes);
//! let best = search.strategy(Strategy::Lean).run_in(&mut Control::new(), &lent)?.into_result()?;
//! assert!(best.is_proven());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to start
//!
//! | you have | go to |
//! | --- | --- |
//! | preference lists | [`roommates`] |
//! | named options that need or exclude each other | `rules` |
//! | clauses of two literals, hard or soft | [`two_sat`] |
//! | a graph to cover, or to pick non-neighbours from | [`vertex_cover`] |
//! | a weighted or signed graph to split in two | [`cut`] |
//! | a quadratic function of bits | [`qubo`] |
//! | a grid or graph of your own, with rules that may be broken at a price | [`poset::PricedPoset`] |
//! | things that need other things, and nothing that excludes | [`closure::EdgeList`] or [`Poset`], then [`closure`] |
//! | choices of your own that also exclude each other | [`MirrorPoset`] or [`poset::PosetBuilder`], then [`search`] |
//! | two parties to be fair to, each with its own costs | [`fairness`] |
//! | solutions to list, count, sample or compare | [`semilattice`] |
//! | an interest in the paper's algorithm, step by step | [`OrientablePoset`], then [`crossing`] |
//!
//! # Conventions
//!
//! - **Memory** comes from a [`Workspace`]: the heap, or bytes that you lend. A short form such as
//!   `run` uses the heap and runs to its end, and its `_in` form takes the workspace. That is always
//!   the last argument, and a [`Control`], which stops a long routine, comes just before it.
//! - **No solution** is an [`Outcome`] with a proof. [`Outcome::into_result`] makes that an error for
//!   `?`. An [`Error`] is bad input, overflow, a full workspace, or a stop with nothing to show.
//! - **No routine panics** on its input unless its docs say so, and none recurses on its size.
//! - **A result** is an [`Optimum`]: a value, a bound, and whether it is proven. A stopped optimiser
//!   returns its best so far.
//! - **Costs** come from a [`ClosureCostOracle`], such as a slice or a closure, and are exact: see
//!   [`cost`].
//! - **Lists of subsets** lend each one in turn, through `advance`. With `alloc` they are iterators too.
//! - **Solving again** after a change of costs or assumptions is the job of each module's `Solver`.
//!   All have `set_cost`, `assume`, `retract`, `solve` and `solve_in`, and lose nothing on an error.
//! - **Answers** are the same on every run and platform. Which of several optima you get may change
//!   between releases, and in a workspace that is too small for the search's optional parts.
//!
//! # Features
//!
//! | feature | adds |
//! | --- | --- |
//! | none | The algorithms, in lent bytes |
//! | `alloc` | Heap workspaces, the short forms, agents and rules by label |
//! | `std` (default) | `alloc`, and the standard library for the features that need it |
//! | `serde` | Serialising instances, formulas, posets, matchings, subsets and assignments; what is read is checked |
//! | `petgraph` | `poset::Petgraph`: a `petgraph` 0.8 graph that you already have, as it is |
//! | `arbitrary` | `fuzzing`: valid posets, formulas and instances from any bytes |
//! | `formats` | `formats`: reading and writing lists, costs, matchings, formulas and graphs |
//! | `workbooks` | `formats`, and reading Excel workbooks |
//! | `threads` | Reading long lists on several threads, with the same result |
//! | `draw` | `draw`: posets and median graphs as SVG or DOT |
//! | `cli` | The `mirror-poset` tool |

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// What every layer shares.
mod control;
mod deprecated;
mod element;
mod error;
mod memory;
mod optimum;
mod outcome;
mod random;
mod sort;
mod subset;
mod traits;

// The generic core. `docs/architecture.md` gives the order in which the layers may use each other.
pub mod closure;
pub mod cost;
pub mod crossing;
mod engine;
pub mod fairness;
mod graph;
mod model;
pub mod poset;
pub mod search;
pub mod semilattice;

// Sources of mirror posets.
pub mod cut;
pub mod qubo;
pub mod roommates;
#[cfg(feature = "alloc")]
pub mod rules;
pub mod two_sat;
pub mod vertex_cover;

// In and out.
#[cfg(feature = "draw")]
pub mod draw;
#[cfg(feature = "formats")]
pub mod formats;
#[cfg(feature = "arbitrary")]
pub mod fuzzing;
pub mod generate;
#[cfg(feature = "serde")]
mod serialize;

pub use control::{Control, Progress};
pub use element::Element;
pub use error::{Error, OutOfMemory, Violation};
pub use memory::{Buffer, Workspace};
pub use optimum::Optimum;
pub use outcome::Outcome;
pub use poset::{ClosureCostOracle, MirrorPoset, OrientablePoset, Poset, Solution, Subset};
pub use random::Random;

#[cfg(all(test, feature = "alloc"))]
mod footprints;

/// The manual's examples are tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/ideas.md")]
    struct Ideas;
    #[doc = include_str!("../docs/your-own-poset.md")]
    struct YourOwnPoset;
    #[doc = include_str!("../docs/embedding.md")]
    struct Embedding;
    #[doc = include_str!("../docs/solving-again.md")]
    struct SolvingAgain;
    #[doc = include_str!("../docs/cuts.md")]
    struct Cuts;
    #[doc = include_str!("../docs/assigning.md")]
    struct Assigning;
}
