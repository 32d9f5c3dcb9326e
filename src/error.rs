//! What can go wrong in the generic routines.

use core::fmt;

use crate::Element;

/// Why a routine gave no answer. Having no solution is not an error: see [`Outcome`](crate::Outcome).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The workspace could not supply a buffer.
    OutOfMemory(OutOfMemory),
    /// A sum of costs does not fit its type.
    Overflow,
    /// A floating-point cost is NaN or infinite.
    #[non_exhaustive]
    NotFinite {
        /// The element whose cost it is.
        element: Element,
    },
    /// A floating-point cost would be rounded away beside a far larger one.
    #[non_exhaustive]
    LostPrecision {
        /// The element whose cost would be lost.
        element: Element,
        /// The element whose finite cost is largest in magnitude.
        largest: Element,
    },
    /// A poset or a subset breaks a law.
    Violation(Violation),
    /// An input is past a limit.
    #[non_exhaustive]
    TooLarge {
        /// What was counted, in the plural.
        what: &'static str,
        /// How many there are, at least.
        count: u64,
        /// How many there may be.
        limit: u64,
    },
    /// Two inputs that belong together differ in size.
    #[non_exhaustive]
    WrongLength {
        /// What was counted, in the plural.
        what: &'static str,
        /// How many there are.
        found: usize,
        /// How many there must be.
        expected: usize,
    },
    /// An index names something that does not exist.
    #[non_exhaustive]
    Unknown {
        /// What the index stands for.
        what: &'static str,
        /// The index, from 0.
        index: usize,
        /// How many there are.
        count: usize,
    },
    /// The [`Control`](crate::Control) stopped a routine that has no partial answer.
    Stopped,
    /// What was asked for does not apply to this input.
    #[non_exhaustive]
    Unsuited {
        /// What it takes.
        needs: &'static str,
    },
    /// A solver has assumptions in force that this call cannot meet or report on.
    Assumptions,
}

impl Error {
    /// The same, with other names for the two elements of a broken law of order.
    pub(crate) fn with_order_renamed(mut self, name: impl Fn(Element) -> Element) -> Self {
        if let Self::Violation(
            Violation::Cycle { upper, lower }
            | Violation::ComparableDuals { upper, lower }
            | Violation::NotMirrored { upper, lower },
        ) = &mut self
        {
            (*upper, *lower) = (name(*upper), name(*lower));
        }
        self
    }

    /// Passes if `count` is at most `limit`.
    pub(crate) fn check_limit(what: &'static str, count: usize, limit: usize) -> Result<(), Self> {
        if count <= limit {
            return Ok(());
        }
        Err(Self::TooLarge { what, count: count as u64, limit: limit as u64 })
    }

    /// Passes if `index` is below `count`.
    pub(crate) fn check_index(what: &'static str, index: usize, count: usize) -> Result<(), Self> {
        if index < count { Ok(()) } else { Err(Self::Unknown { what, index, count }) }
    }

    /// Passes if `found` is `expected`.
    pub(crate) fn check_length(
        what: &'static str,
        found: usize,
        expected: usize,
    ) -> Result<(), Self> {
        if found == expected {
            return Ok(());
        }
        Err(Self::WrongLength { what, found, expected })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfMemory(error) => error.fmt(f),
            Self::Overflow => f.write_str(
                "a sum of costs does not fit its type; use a wider type or smaller costs",
            ),
            Self::NotFinite { element } => {
                write!(
                    f,
                    "the cost of element {element} is NaN or infinite; only `FloatCosts::checked` takes infinities, all of one sign"
                )
            }
            Self::LostPrecision { element, largest } => write!(
                f,
                "the cost of element {element} would be rounded away beside that of element \
                 {largest}; use infinity for \"never\", and 0 for a cost that does not matter"
            ),
            Self::Violation(violation) => violation.fmt(f),
            Self::TooLarge { what, count, limit } => {
                write!(f, "{count} {what} are past the limit of {limit}")
            }
            Self::WrongLength { what, found, expected } => {
                write!(f, "{found} {what} were given, but {expected} are needed")
            }
            Self::Unknown { what, index, count } => {
                write!(f, "{what} {index} is out of range: there are {count}")
            }
            Self::Stopped => f.write_str("stopped before there was an answer"),
            Self::Assumptions => f.write_str(
                "this call cannot serve the assumptions in force; retract them, or call `solve_in`, \
                 which names any that clash",
            ),
            Self::Unsuited { needs } => write!(f, "this objective needs {needs}"),
        }
    }
}

impl core::error::Error for Error {}

/// A request that a [`Workspace`](crate::Workspace) could not meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory {
    requested: usize,
    available: usize,
}

impl OutOfMemory {
    pub(crate) const fn new(requested: usize, available: usize) -> Self {
        Self { requested, available }
    }

    /// The system's allocator refused `count` values of `T`.
    #[cfg(feature = "alloc")]
    pub(crate) const fn refused<T>(count: usize) -> Self {
        Self::new(count.saturating_mul(size_of::<T>()), 0)
    }

    /// The bytes asked for.
    pub const fn requested(&self) -> usize {
        self.requested
    }

    /// The largest request that could have been met; 0 when the system's allocator refused, or
    /// when the request is past `isize::MAX`.
    pub const fn available(&self) -> usize {
        self.available
    }
}

impl fmt::Display for OutOfMemory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "out of memory: {} bytes were asked for and {} are left",
            self.requested, self.available
        )
    }
}

impl core::error::Error for OutOfMemory {}

impl From<OutOfMemory> for Error {
    fn from(error: OutOfMemory) -> Self {
        Self::OutOfMemory(error)
    }
}

/// A law of mirror posets, or of their complete closed subsets, that an input breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Violation {
    /// An element was named that the poset does not have.
    OutOfRange {
        /// The element.
        element: Element,
        /// How many the poset has.
        count: usize,
    },
    /// An element is its own dual, or is not the dual of its dual.
    NotPaired {
        /// The element.
        element: Element,
        /// What was given as its dual.
        dual: Element,
    },
    /// Two elements are each below the other.
    Cycle {
        /// One of them.
        upper: Element,
        /// The other, which an edge puts below the first.
        lower: Element,
    },
    /// An element is below its own dual.
    ComparableDuals {
        /// The dual.
        upper: Element,
        /// The element.
        lower: Element,
    },
    /// One element is below another, but their duals are not in the opposite order.
    NotMirrored {
        /// The upper end of the edge.
        upper: Element,
        /// Its lower end.
        lower: Element,
    },
    /// An element is listed as a lower cover that is not one, or is listed twice.
    NotCover {
        /// The element whose covers were listed.
        upper: Element,
        /// The entry at fault.
        lower: Element,
    },
    /// A lower cover is not listed.
    MissingCover {
        /// The element whose covers were listed.
        upper: Element,
        /// The cover that is missing.
        lower: Element,
    },
    /// The poset gave different answers to the same question.
    Unsteady,
    /// A subset holds an element and lacks one below it.
    NotClosed {
        /// The element that it holds.
        upper: Element,
        /// The element that it lacks.
        lower: Element,
    },
    /// A subset holds both an element and its dual, or neither.
    NotComplete {
        /// One of the pair.
        element: Element,
    },
    /// A subset is not a maximal element of an orientation.
    NotMaximal {
        /// An element outside the base that it could take in place of its dual.
        element: Element,
    },
    /// A solution's stated cost is not the sum of its elements' costs.
    WrongCost,
    /// Two assumptions that were said to clash can both be met.
    NoClash,
    /// The poset has no complete closed subset, so it is not a mirror poset.
    NoSubset,
    /// A minimum cut was given a negative price.
    NegativePrice {
        /// The element that lists the edge, or an arc's tail.
        element: Element,
        /// The far end.
        other: Element,
    },
    /// A minimum cut was asked for between a vertex and itself.
    SourceIsSink {
        /// The vertex.
        element: Element,
    },
    /// In a series of gains that may only rise, one fell.
    FallingGain {
        /// The element whose gain fell.
        element: Element,
        /// The step at which it was lower than before.
        step: usize,
    },
    /// A subset does not meet an assumption.
    Unmet {
        /// The element that the assumption is about.
        element: Element,
    },
    /// A price was set between two elements that no priced edge joins.
    NoEdge {
        /// The element that was to list the edge.
        element: Element,
        /// The far end.
        other: Element,
    },
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange { element, count } => write!(f, "element {element} is out of range: there are {count} elements"),
            Self::NotPaired { element, dual } => write!(f, "element {element} has the dual {dual}, but the two must differ and be each other's dual"),
            Self::Cycle { upper, lower } => write!(f, "elements {upper} and {lower} are each below the other"),
            Self::ComparableDuals { upper, lower } => write!(f, "element {lower} is below its own dual, element {upper}"),
            Self::NotMirrored { upper, lower } => write!(f, "element {lower} is below element {upper}, but the dual of {upper} is not below the dual of {lower}"),
            Self::NotCover { upper, lower } => write!(f, "element {lower} is listed as a lower cover of element {upper}, but is not directly below it or is listed twice"),
            Self::MissingCover { upper, lower } => write!(f, "element {lower} is directly below element {upper}, but is not listed among its lower covers"),
            Self::Unsteady => f.write_str("the poset gave different edges when asked twice"),
            Self::NotClosed { upper, lower } => write!(f, "the subset holds element {upper} but not element {lower} below it"),
            Self::NotComplete { element } => write!(f, "the subset must hold exactly one of element {element} and its dual"),
            Self::NotMaximal { element } => write!(f, "the subset is not maximal: it could take element {element}"),
            Self::WrongCost => f.write_str("the stated cost is not the sum of the subset's costs"),
            Self::NegativePrice { element, other } => write!(f, "the edge from {element} to {other} has a negative weight or price, which a minimum cut cannot take"),
            Self::SourceIsSink { element } => write!(f, "vertex {element} is both the source and the sink; a cut needs two"),
            Self::FallingGain { element, step } => write!(f, "the gain of element {element} falls at step {step}; nested closures need gains that only rise"),
            Self::Unmet { element } => write!(f, "the subset does not meet the assumption about element {element}"),
            Self::NoEdge { element, other } => write!(f, "no priced edge joins elements {element} and {other}; list one, at a price of zero if need be, before the solver is made"),
            Self::NoClash => f.write_str("the two assumptions can both be met"),
            Self::NoSubset => f.write_str("not a mirror poset: it has no complete closed subset; `validate` names the elements at fault"),
        }
    }
}

impl core::error::Error for Violation {}

impl From<Violation> for Error {
    fn from(violation: Violation) -> Self {
        Self::Violation(violation)
    }
}
