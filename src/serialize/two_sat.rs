//! Literals, clauses, formulas and assignments.

use serde::de::{Error as _, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Each, Items};
use crate::two_sat::{Assignment, Clause, Formula, FormulaBuilder, Literal, Variable};
use crate::{Error, Workspace};

impl Serialize for Literal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_i32(self.to_dimacs() as i32)
    }
}

impl<'de> Deserialize<'de> for Literal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = i32::deserialize(deserializer)?.into();
        let expected = "a variable's number, from 1 up to the limit, or its negation";
        Self::from_dimacs(number)
            .ok_or_else(|| D::Error::invalid_value(Unexpected::Signed(number), &expected))
    }
}

impl Serialize for Clause {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.literals())
    }
}

impl<'de> Deserialize<'de> for Clause {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(&Items::deserialize(deserializer)?.0).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Formula", deny_unknown_fields)]
struct FormulaShape<H, S> {
    variables: u32,
    hard: H,
    soft: S,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SoftClause {
    weight: u64,
    clause: Clause,
}

impl Serialize for Formula<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let hard = Each(self.hard_clauses());
        let soft = Each(self.soft_clauses().map(|(weight, clause)| SoftClause { weight, clause }));
        FormulaShape { variables: self.variable_count() as u32, hard, soft }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Formula<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let FormulaShape { variables, hard: Items(hard), soft: Items(soft) } =
            FormulaShape::deserialize(deserializer)?;
        let formula = build(variables as usize, &hard, &soft).map_err(D::Error::custom)?;
        match formula.variable_count() {
            named if named > variables as usize => Err(D::Error::custom(format_args!(
                "a clause names variable {named}, but `variables` is {variables}"
            ))),
            _ => Ok(formula),
        }
    }
}

fn build(
    variables: usize,
    hard: &[Clause],
    soft: &[SoftClause],
) -> Result<Formula<'static>, Error> {
    let heap = Workspace::heap();
    let mut builder = FormulaBuilder::new(&heap);
    builder.variables(variables)?.reserve(hard.len(), soft.len())?;
    for clause in hard {
        builder.hard(clause.literals())?;
    }
    for SoftClause { weight, clause } in soft {
        builder.soft(*weight, clause.literals())?;
    }
    builder.build()
}

impl Serialize for Assignment<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.variable_count()).map(|x| self.value(Variable::new(x))))
    }
}

impl<'de> Deserialize<'de> for Assignment<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Items::<bool>(values) = Items::deserialize(deserializer)?;
        Assignment::from_fn(values.len(), |x| values[x.index()], &Workspace::heap())
            .map_err(D::Error::custom)
    }
}
