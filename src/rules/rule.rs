//! One rule, and the clauses that it stands for.

use core::fmt;

use crate::two_sat::{Literal, Variable};

/// A rule on one key or two.
///
/// ```
/// use mirror_poset::rules::Rule;
/// assert_eq!(Rule::Needs("tls", "crypto").to_string(), "tls needs crypto");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule<K> {
    /// If the first is chosen, so is the second.
    Needs(K, K),
    /// At most one of the two is chosen.
    Excludes(K, K),
    /// At least one of the two is chosen.
    Either(K, K),
    /// Both are chosen, or neither.
    Same(K, K),
    /// It is chosen.
    Require(K),
    /// It is not chosen.
    Forbid(K),
}

impl<K> Rule<K> {
    /// The same rule, on `rename` of each key in turn.
    pub fn map<T>(self, mut rename: impl FnMut(K) -> T) -> Rule<T> {
        match self {
            Self::Needs(a, b) => Rule::Needs(rename(a), rename(b)),
            Self::Excludes(a, b) => Rule::Excludes(rename(a), rename(b)),
            Self::Either(a, b) => Rule::Either(rename(a), rename(b)),
            Self::Same(a, b) => Rule::Same(rename(a), rename(b)),
            Self::Require(a) => Rule::Require(rename(a)),
            Self::Forbid(a) => Rule::Forbid(rename(a)),
        }
    }
}

impl Rule<Variable> {
    /// The clauses that all hold exactly if the rule does. No assignment fails two of them.
    pub(super) fn clauses(self) -> impl Iterator<Item = [Literal; 2]> + Clone {
        let needs = |a: Variable, b: Variable| [a.negative(), b.positive()];
        let (first, second) = match self {
            Self::Needs(a, b) => (needs(a, b), None),
            Self::Excludes(a, b) => ([a.negative(), b.negative()], None),
            Self::Either(a, b) => ([a.positive(), b.positive()], None),
            Self::Same(a, b) => (needs(a, b), Some(needs(b, a))),
            Self::Require(a) => ([a.positive(); 2], None),
            Self::Forbid(a) => ([a.negative(); 2], None),
        };
        [first].into_iter().chain(second)
    }
}

impl<K: fmt::Display> fmt::Display for Rule<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Needs(a, b) => write!(f, "{a} needs {b}"),
            Self::Excludes(a, b) => write!(f, "{a} excludes {b}"),
            Self::Either(a, b) => write!(f, "either {a} or {b} is required"),
            Self::Same(a, b) => write!(f, "{a} and {b} go together"),
            Self::Require(a) => write!(f, "{a} is required"),
            Self::Forbid(a) => write!(f, "{a} is forbidden"),
        }
    }
}
