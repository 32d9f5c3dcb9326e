//! Variables, literals and clauses.

use core::fmt;
use core::ops::Not;

use crate::graph::Lit;
use crate::{Element, Error};

/// A Boolean variable, by its index from 0.
///
/// ```
/// use mirror_poset::two_sat::Variable;
///
/// let x = Variable::new(4);
/// assert_eq!(!x.positive(), x.negative());
/// assert_eq!(x.negative().to_dimacs(), -5);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u32);

impl Variable {
    /// The most variables that a formula may have.
    pub const LIMIT: usize = 1 << 28;

    /// The variable with this index.
    ///
    /// An index past 2^31 − 2 becomes that, which is past the limit and so is refused where it is
    /// used.
    #[inline]
    pub const fn new(index: usize) -> Self {
        const LAST: usize = i32::MAX as usize - 1;
        Self(if index > LAST { LAST } else { index } as u32)
    }

    /// The index, for use in your own arrays.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that holds when this variable is true.
    #[inline]
    pub const fn positive(self) -> Literal {
        self.is(true)
    }

    /// The literal that holds when this variable is false.
    #[inline]
    pub const fn negative(self) -> Literal {
        self.is(false)
    }

    /// The literal that holds when this variable has `value`.
    #[inline]
    pub const fn is(self, value: bool) -> Literal {
        Literal(2 * self.0 + !value as u32)
    }
}

/// A variable or its negation. `!` negates it, and it prints as in DIMACS files.
///
/// ```
/// use mirror_poset::two_sat::{Literal, Variable};
///
/// let literal = Literal::from_dimacs(-3).unwrap();
/// assert_eq!((literal.variable(), literal.is_positive()), (Variable::new(2), false));
/// assert_eq!((!literal).to_string(), "3");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(pub(super) u32);

impl Literal {
    /// The literal that DIMACS files write as `number`: variables count from 1, and a minus sign
    /// negates. `None` for 0, and past [`Variable::LIMIT`].
    #[inline]
    pub const fn from_dimacs(number: i64) -> Option<Self> {
        if number == 0 || number.unsigned_abs() > Variable::LIMIT as u64 {
            return None;
        }
        Some(Variable(number.unsigned_abs() as u32 - 1).is(number > 0))
    }

    /// The number that DIMACS files write for it.
    #[inline]
    pub const fn to_dimacs(self) -> i64 {
        let number = self.variable().0 as i64 + 1;
        if self.is_positive() { number } else { -number }
    }

    /// Its variable.
    #[inline]
    pub const fn variable(self) -> Variable {
        Variable(self.0 / 2)
    }

    /// Whether it holds when its variable is true.
    #[inline]
    pub const fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub(crate) const fn of(literal: Lit) -> Self {
        Self(literal.code())
    }

    /// Its node in the implication graph.
    #[inline]
    pub(crate) const fn lit(self) -> Lit {
        Lit::new(self.0)
    }

    /// Its place in a list of costs: `2i` for variable `i`, and `2i + 1` for the negation.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.to_dimacs(), f)
    }
}

impl fmt::Debug for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

// Soft clauses need variables of their own.
const _: () = assert!(Variable::LIMIT < Element::LIMIT / 2);

/// At most two literals, one of which is to hold.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Clause(
    /// A lone literal stands twice.
    pub(super) [Literal; 2],
);

impl Clause {
    const EMPTY: Self = Self([Literal(u32::MAX); 2]);

    #[inline]
    pub(crate) fn new(literals: &[Literal]) -> Result<Self, Error> {
        Error::check_limit("literals in a clause", literals.len(), 2)?;
        Ok(match *literals {
            [] => Self::EMPTY,
            [only] => Self([only; 2]),
            [first, second, ..] => Self([first, second]),
        })
    }

    /// Its distinct literals, in the order given.
    #[inline]
    pub fn literals(&self) -> &[Literal] {
        let [first, second] = self.0;
        &self.0[..usize::from(*self != Self::EMPTY) + usize::from(first != second)]
    }
}

impl fmt::Debug for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.literals().fmt(f)
    }
}
