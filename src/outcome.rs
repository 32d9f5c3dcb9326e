//! An answer, or the proof that there is none.

/// An answer `T`, or a proof `P` that none exists. Neither is an error.
///
/// ```
/// use mirror_poset::Outcome;
/// let outcome: Outcome<u32, &str> = Outcome::Solved(7);
/// assert_eq!(outcome.solved(), Some(7));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Outcome<T, P> {
    /// There is an answer.
    Solved(T),
    /// There is none, for this reason.
    Unsolvable(P),
}

impl<T, P> Outcome<T, P> {
    /// The answer, if there is one.
    pub fn solved(self) -> Option<T> {
        match self {
            Self::Solved(answer) => Some(answer),
            Self::Unsolvable(_) => None,
        }
    }

    /// The proof, if there is no answer.
    pub fn unsolvable(self) -> Option<P> {
        match self {
            Self::Solved(_) => None,
            Self::Unsolvable(proof) => Some(proof),
        }
    }
}
