//! Every tuning constant of the search, with its reason. None of them affects which costs are
//! optimal. A *scan* is one step for each variable and edge of the subproblem at hand.

use crate::control::Mode;

/// Steps between two polls: about a millisecond.
pub(crate) const POLL_INTERVAL: u64 = 1 << 16;

/// Scaled gains add up to at most this many bits. That keeps the weights of real inputs exact, and
/// leaves room in 64 bits for the multipliers of cutting planes.
pub(crate) const SCALED_BITS: i32 = 52;

/// The limits that tests and fuzz targets lower, so that small inputs reach every part.
#[derive(Clone, Copy)]
pub(crate) struct Thresholds {
    /// With fewer variables than this, branching costs less than a stronger bound.
    pub(crate) small: usize,
    /// The scans that variable elimination may take. A node with cutting planes takes about this.
    pub(crate) elimination_scans: u64,
    /// The scans that the heuristic order runs alone. Most components end within them.
    pub(crate) first_turn_scans: u64,
    /// Whether each order runs at all.
    pub(crate) heuristic_order: bool,
    pub(crate) bounded_order: bool,
}

impl Thresholds {
    pub(crate) fn of(mode: Mode) -> Self {
        let standard = Self {
            small: 24,
            elimination_scans: 400,
            first_turn_scans: 2000,
            heuristic_order: true,
            bounded_order: true,
        };
        match mode {
            Mode::Standard => standard,
            Mode::SmallThresholds => {
                Self { small: 3, elimination_scans: 8, first_turn_scans: 40, ..standard }
            }
            Mode::BoundedOrder => Self { heuristic_order: false, ..standard },
            Mode::HeuristicOrder => Self { bounded_order: false, ..standard },
        }
    }
}

// Sharing work between the orders.

/// The bounded order gets one step for this many of the heuristic order's. Any constant keeps the
/// guarantee, and this one costs the inputs that do not need it little.
pub(crate) const BOUNDED_SHARE: u64 = 16;
/// With at most this many crossing pairs the bounded order is likely to end first, and gets as many
/// steps as the heuristic order.
pub(crate) const HOPEFUL_CROSSINGS: usize = 20;
/// Local search gets one step for this many, or as many as the tree while it still improves.
pub(crate) const PRIMAL_SHARE: u64 = 6;
/// Crossing pairs are *few* if there are this many variables for each.
pub(crate) const VARIABLES_PER_CROSSING: usize = 16;
/// Where they are few, the heuristic order branches on them for this many nodes before it turns to
/// cutting planes, which converge slowly on long chains.
pub(crate) const NODES_ON_CROSSINGS: u64 = 256;
/// A quick orientation that starts near a crossing can leave a whole region the wrong way round, so
/// this many starts are tried, unless one conflict in [`HOPELESS_CROSSINGS`] crosses.
pub(crate) const ORIENTATION_STARTS: usize = 6;
pub(crate) const HOPELESS_CROSSINGS: usize = 8;

// Reductions.

/// The rules pass over variables with more neighbours than this, which they rarely reduce.
pub(crate) const MOST_NEIGHBOURS: usize = 64;
/// How much of a neighbour's list the test for dominance reads.
pub(crate) const LONGEST_DOMINATED_LIST: usize = 4 * MOST_NEIGHBOURS;
/// How many of a neighbour's own neighbours are tried as a twin.
pub(crate) const TWIN_CANDIDATES: usize = 16;
/// A confining set is given up at this size, or when it has this many neighbours.
pub(crate) const MOST_CONFINED: usize = 8;
pub(crate) const MOST_FRONTIER: usize = MOST_CONFINED * MOST_NEIGHBOURS;
/// The neighbours of a merge's greater variable see only a change of gain, so waking a few is enough.
pub(crate) const WOKEN_BY_MERGE: usize = 8;
/// The scans that the rules on neighbours' neighbours may take at one node.
pub(crate) const COSTLY_RULE_SCANS: u64 = 200;

// Variable elimination.

/// Tables may have this many entries for each variable and edge, and [`SPARE_ENTRIES`] more, which
/// keeps memory linear.
pub(crate) const ENTRIES_PER_STEP: usize = 16;
pub(crate) const SPARE_ENTRIES: usize = 1 << 20;

// Bounds.

/// What a relaxation costs, in scans. The flow does not count its own steps.
pub(crate) const RELAXATION_SCANS: usize = 8;
/// The scans that a packing of cycles may take: enough for a few dozen that each span the graph.
pub(crate) const PACKING_SCANS: u64 = 100;
/// A packing first looks this many steps for each cycle, so that short ones come first, and then
/// this many times further in each round.
pub(crate) const FIRST_PACKING_REACH: usize = 32;
pub(crate) const PACKING_REACH_GROWTH: usize = 4;
/// A round of cutting planes is this many sweeps, a certificate, and a search for violated rows.
pub(crate) const SWEEPS: usize = 10;
pub(crate) const MOST_ROUNDS: usize = 200;
/// Rounds go on while this many times the progress of the last two would close the node. A
/// component's first node gets longer, since every other starts from its multipliers.
pub(crate) const FIRST_PATIENCE: i64 = 30;
pub(crate) const LATER_PATIENCE: i64 = 5;
/// How hard a typical gain pulls, which sets the length of the proximal step.
pub(crate) const MEAN_PULL: f32 = 1.5;
/// Rows that are kept, for each variable and for each priced edge, and their mean length.
pub(crate) const ROWS_PER_VARIABLE: usize = 4;
pub(crate) const ROWS_PER_PRICED_EDGE: usize = 3;
pub(crate) const LITERALS_PER_ROW: usize = 10;
/// A row is added only if it is violated by this much; less is noise of the ascent.
pub(crate) const CYCLE_VIOLATION: f32 = 0.02;
pub(crate) const CLIQUE_VIOLATION: f32 = 0.05;
/// The scans that one round's search for cycles, and for cliques, may take.
pub(crate) const CYCLE_SCANS: usize = 8;
pub(crate) const CLIQUE_SCANS: usize = 20;
/// A search from one variable ends at this many cycles, which spreads them over the graph.
pub(crate) const CYCLES_PER_SEARCH: u32 = 4;
/// Slack is measured in steps of one over this. Each edge is a step longer, so that short cycles
/// come first.
pub(crate) const SLACK_RESOLUTION: u16 = 128;
/// A variable this far from a half is as good as decided, and starts no search for a cycle or clique.
pub(crate) const DECIDED: f32 = 0.46;

// Heuristics.

/// Local search before the first node, at a component's first node and at later ones, in scans.
pub(crate) const EARLY_SEARCH_SCANS: u64 = 20;
pub(crate) const FIRST_SEARCH_SCANS: u64 = 200;
pub(crate) const LATER_SEARCH_SCANS: u64 = 20;
/// A move that pushes out more variables than this is given up.
pub(crate) const LONGEST_MOVE: usize = 64;
/// A move that loses this much more of a typical gain is taken half as often.
pub(crate) const LOSS_PER_HALVING: f32 = 0.14;
/// How much a branch's promise grows for each conflict behind a variable that it settles.
pub(crate) const LOOKAHEAD: f32 = 0.05;
/// A column's promise is scaled by this less the square of its distance from a half.
pub(crate) const UNDECIDED_BONUS: f32 = 0.3;
/// Local search and a packing of cycles take turns this often at most, before the first node.
pub(crate) const EARLY_PACKINGS: usize = 2;
