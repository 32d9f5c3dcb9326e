//! An answer, or the proof that there is none.

/// An answer `T`, or a proof `P` that none exists. Neither is an error.
///
/// ```
/// use mirror_poset::Outcome;
/// let outcome: Outcome<u32, &str> = Outcome::Solved(7);
/// assert_eq!(outcome.solved(), Some(7));
/// assert_eq!(outcome.map(|n| n + 1).into_result(), Ok(8));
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

    /// The answer, or the proof as an error, for `?`. The crate's proofs are errors that explain
    /// themselves.
    ///
    /// # Errors
    /// If there is no answer.
    pub fn into_result(self) -> Result<T, P> {
        match self {
            Self::Solved(answer) => Ok(answer),
            Self::Unsolvable(proof) => Err(proof),
        }
    }

    /// Whether there is an answer.
    pub fn is_solved(&self) -> bool {
        matches!(self, Self::Solved(_))
    }

    /// The same, by reference.
    pub fn as_ref(&self) -> Outcome<&T, &P> {
        match self {
            Self::Solved(answer) => Outcome::Solved(answer),
            Self::Unsolvable(proof) => Outcome::Unsolvable(proof),
        }
    }

    /// The same, with `change` applied to the answer.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Outcome<U, P> {
        match self {
            Self::Solved(answer) => Outcome::Solved(change(answer)),
            Self::Unsolvable(proof) => Outcome::Unsolvable(proof),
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
