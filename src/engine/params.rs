//! Every tuning constant of the search, with its reason. None of them affects which costs are
//! optimal. A *scan* is one step for each variable and edge of the subproblem at hand.

use crate::Control;
use crate::model::Size;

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
    const STANDARD: Self = Self {
        small: 24,
        elimination_scans: 400,
        first_turn_scans: 2000,
        heuristic_order: true,
        bounded_order: true,
    };

    #[cfg(not(any(test, feature = "arbitrary")))]
    pub(crate) fn of(_: &Control<'_>) -> Self {
        Self::STANDARD
    }

    #[cfg(any(test, feature = "arbitrary"))]
    pub(crate) fn of(control: &Control<'_>) -> Self {
        use crate::control::Tuning;
        match control.tuning {
            Tuning::Standard => Self::STANDARD,
            Tuning::SmallThresholds => {
                Self { small: 3, elimination_scans: 8, first_turn_scans: 40, ..Self::STANDARD }
            }
            Tuning::BoundedOrder => {
                Self { heuristic_order: false, first_turn_scans: u64::MAX, ..Self::STANDARD }
            }
            Tuning::HeuristicOrder => Self { bounded_order: false, ..Self::STANDARD },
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
/// Local search gets one step for this many of the heuristic order's: most while it still finds
/// better solutions, and least while the tree finds them itself.
pub(crate) fn primal_share(has_improved: bool, tree_has_improved: bool) -> u64 {
    match (has_improved, tree_has_improved) {
        (true, _) => 1,
        (false, false) => 3,
        (false, true) => 10,
    }
}
/// Crossing pairs are *few* if there are this many variables for each.
pub(crate) const VARIABLES_PER_CROSSING: usize = 16;
/// Where they are few, the heuristic order branches on them for this many nodes before it turns to
/// cutting planes, which converge slowly on long chains.
pub(crate) const NODES_ON_CROSSINGS: u64 = 256;
/// A quick orientation that starts near a crossing can leave a whole region the wrong way round, so
/// this many starts are tried, unless one conflict in [`HOPELESS_CROSSINGS`] crosses.
pub(crate) const ORIENTATION_STARTS: usize = 6;
pub(crate) const HOPELESS_CROSSINGS: usize = 8;
/// What a quick orientation costs, in scans.
pub(crate) const ORIENTATION_SCANS: usize = 8;
/// Finding the covers can take a scan for every this many variables.
pub(crate) const VARIABLES_PER_COVER_SCAN: u64 = 32;

// Solving again.

/// Smaller components are solved afresh, in about the time that a kept flow would save.
pub(crate) const LEAST_KEPT_VARIABLES: usize = 32;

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

// Solving outright.

/// Tables may have this many entries for each variable and edge, and [`SPARE_ENTRIES`] more, which
/// keeps memory linear.
pub(crate) const ENTRIES_PER_STEP: usize = 16;
pub(crate) const SPARE_ENTRIES: usize = 1 << 20;

/// A block that hangs on one variable may take this many nodes, and is else left to the main search.
pub(crate) const NODES_PER_BLOCK: u64 = 5000;
/// What finding the blocks costs, in scans.
pub(crate) const BLOCK_SCANS: usize = 3;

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
pub(crate) const SWEEPS: usize = 8;
pub(crate) const MOST_ROUNDS: usize = 200;
/// Rounds go on while this many times the progress of the last two would close the node.
pub(crate) const PATIENCE: i64 = 5;
/// A bound counts as this part of a unit further from closing the node than it is, which ends a crawl
/// towards a bound that a solution meets exactly.
pub(crate) const CRAWL_MARGIN: i64 = 8;

/// How cutting planes are run.
#[derive(Clone, Copy)]
pub(crate) struct Ascent {
    /// The patience at a goal's first node, from whose multipliers every other starts.
    pub(crate) first_patience: i64,
    /// How hard a typical gain pulls, which sets the length of the proximal step.
    pub(crate) mean_pull: f32,
    /// The scans that one round's search for cycles may take.
    pub(crate) cycle_scans: usize,
    /// A search from one variable ends at this many cycles, which spreads them over the graph.
    pub(crate) cycles_per_search: u32,
}

impl Ascent {
    /// Conflicts bound well by themselves, and need few cycles. Priced edges bound nothing until
    /// cycles pass through all of them.
    pub(crate) fn of(size: Size) -> Self {
        match size.conflicts < size.priced {
            false => {
                Self { first_patience: 30, mean_pull: 1.0, cycle_scans: 3, cycles_per_search: 6 }
            }
            true => Self {
                first_patience: 100,
                mean_pull: 2.0,
                cycle_scans: 10,
                cycles_per_search: 100,
            },
        }
    }
}

/// A row with no multiplier and this much slack sits out a round, as most rows do.
pub(crate) const IDLE_SLACK: f32 = 0.15;
/// A cut leaves the pool once it has had no multiplier at this many nodes in a row.
pub(crate) const MOST_IDLE_NODES: u32 = 3;
/// Rows that are kept, for each variable and for each priced edge, and their mean length.
pub(crate) const ROWS_PER_VARIABLE: usize = 4;
pub(crate) const ROWS_PER_PRICED_EDGE: usize = 3;
pub(crate) const LITERALS_PER_ROW: usize = 10;
/// A row is added only if it is violated by this much; less is noise of the ascent.
pub(crate) const CYCLE_VIOLATION: f32 = 0.04;
pub(crate) const CLIQUE_VIOLATION: f32 = 0.05;
/// The scans that one round's search for cliques may take.
pub(crate) const CLIQUE_SCANS: usize = 20;
/// Slack is measured in steps of one over this. Each edge is a step longer, so that short cycles
/// come first.
pub(crate) const SLACK_RESOLUTION: u16 = 128;
/// A variable this far from a half is as good as decided, and starts no search for a cycle or clique.
pub(crate) const DECIDED: f32 = 0.46;

// Heuristics.

/// Local search before the first node, at a component's first node and at later ones, in scans.
pub(crate) const EARLY_SEARCH_SCANS: u64 = 10;
pub(crate) const FIRST_SEARCH_SCANS: u64 = 100;
pub(crate) const LATER_SEARCH_SCANS: u64 = 15;
/// Local search and a packing of cycles take turns this often at most, before the first node.
pub(crate) const EARLY_PACKINGS: usize = 2;
/// With fewer scans than this, setting up every method of local search would take most of them.
pub(crate) const SHORTEST_SHARED_SCANS: u64 = 100;
/// After each failure, local search waits for one more node than before, up to this many.
pub(crate) const LONGEST_REST: u32 = 30;
/// A move that pushes out more variables than this is given up.
pub(crate) const LONGEST_MOVE: usize = 64;
/// Of ties that a programme is about as sure of, the heavier are followed first.
pub(crate) const WEIGHT_IN_CERTAINTY: f32 = 0.05;
/// How much of a neighbour's list is read to see what it shares with the seed of a clique.
pub(crate) const LONGEST_COMPARED_LIST: usize = 512;

/// A run of annealing.
#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    /// At its start and at its end: a move that loses this much more of a typical gain is taken
    /// half as often.
    pub(crate) first: f32,
    pub(crate) last: f32,
    /// Whether it tries moves that gain only by what they free. They cost most of the time.
    pub(crate) is_bold: bool,
}

/// Moves anywhere. It ends cold, since a large solution is never at its best everywhere at once.
pub(crate) const COOLING: Schedule = Schedule { first: 0.17, last: 0.06, is_bold: false };
/// With priced edges, where a variable has no conflict to keep it in place.
pub(crate) const PRICED_COOLING: Schedule = Schedule { first: 0.5, last: 0.06, is_bold: false };
/// Moves at defects only. Where mending one makes few others they can be much warmer, and where it
/// makes many they cannot, so both are tried.
pub(crate) const WARM_FOCUS: Schedule = Schedule { first: 0.65, last: 0.3, is_bold: true };
pub(crate) const COLD_FOCUS: Schedule = Schedule { first: 0.2, last: 0.08, is_bold: true };

/// How much a branch's promise grows for each conflict behind a variable that it settles.
pub(crate) const LOOKAHEAD: f32 = 0.05;
/// A branch on an edge merges one end into the other, which settles less than fixing that end.
pub(crate) const EDGE_PROMISE: f32 = 0.9;
/// How many of a variable's priced edges are read to judge it, which keeps hubs from being quadratic.
pub(crate) const STRENGTH_SAMPLE: usize = 8;
/// A column's promise is scaled by this less the square of its distance from a half.
pub(crate) const UNDECIDED_BONUS: f32 = 0.3;
