//! `draw`: the oriented poset with its crossing edges, or the median graph with its optimum.

use std::io::Write;
use std::time::Instant;

use clap::ArgGroup;
use mirror_poset::draw::{Diagram, EDGE_LIMIT, NODE_LIMIT};
use mirror_poset::formats::Input;
use mirror_poset::poset::HasseDiagram;
use mirror_poset::roommates::Sides;
use mirror_poset::two_sat::{Formula, Literal, Variable};
use mirror_poset::{Element, Error, Optimum, Outcome, Subset, Violation, Workspace, crossing};

use crate::exit::{Exit, Failure};
use crate::goal::{Goal, Prices, Pricing};
use crate::input::Source;
use crate::lottery::Lottery;
use crate::output::{Output, counted, remark};
use crate::report::{Proof, name};
use crate::space::Space;
use crate::watch::{Limit, Watch, stopped_by};

/// A label has this many lines at most, and then says how much is left out.
const LABEL_LINES: usize = 6;

const EXAMPLES: &str = "\
Examples:
  mirror-poset draw rooms.txt > poset.svg
  mirror-poset draw rooms.txt --median --objective min-regret > matchings.svg
  mirror-poset draw plan.wcnf --dot > poset.dot

Costs, objective, constraints and strategy choose the optimum that --median marks.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = ArgGroup::new("optimum").multiple(true).requires("median")
    .args(["costs", "objective", "together", "apart", "strategy"]))]
pub struct Draw {
    #[command(flatten)]
    source: Source,
    /// Draw the median graph: every solution, joined to those that are one step away
    #[arg(long)]
    median: bool,
    /// Write DOT for Graphviz, not SVG
    #[arg(long)]
    dot: bool,
    #[command(flatten)]
    pricing: Pricing,
    #[command(flatten)]
    goal: Goal,
    #[command(flatten)]
    limit: Limit,
}

/// A picture, and whether what it marks is proven best.
type Picture<'i> = Outcome<(Diagram<'static>, bool), Proof<'i>>;

impl Draw {
    pub fn run(self, started: Instant, out: &mut Output) -> Result<Exit, Failure> {
        let (file, costs) = (self.source.load(&[self.pricing.path()])?, self.pricing.load()?);
        let watch = Watch::start(started, &self.limit)?;
        let document = self.source.parse_hard(file)?;
        let prices = Prices::parse(costs, &document)?;
        let constraints = match document.input() {
            Input::Preferences(lists) => self.goal.constraints(lists)?,
            Input::Formula(_) => Vec::new(),
        };
        let lottery = &Lottery::for_whole_answer(
            document.input(),
            self.source.lottery(),
            &constraints,
            watch,
        )?;
        let picture = match watch
            .run(|cost| cost, |control| Space::new(document.input(), lottery, control))?
        {
            Outcome::Solved(space) if self.median => {
                self.median_graph(&space, lottery, &prices, watch)?
            }
            Outcome::Solved(space) => Outcome::Solved(hasse(&space, watch)?),
            Outcome::Unsolvable(proof) => Outcome::Unsolvable(proof),
        };
        let (diagram, proven) = match picture {
            Outcome::Solved(picture) => picture,
            Outcome::Unsolvable(proof) => {
                remark(format_args!("{} There is nothing to draw.", proof.summary()));
                return Ok(Exit::Negative);
            }
        };
        match self.dot {
            true => write!(out, "{}", diagram.dot())?,
            false => write!(out, "{}", diagram.svg())?,
        }
        if !proven {
            remark(format_args!("{}: what the picture marks is not proven best.", stopped_by()));
        }
        Ok(Exit::done_if(proven))
    }

    fn median_graph<'i>(
        &self,
        space: &Space<'i>,
        lottery: &Lottery,
        prices: &Prices,
        watch: Watch,
    ) -> Result<Picture<'i>, Failure> {
        let mut subsets = space.subsets()?;
        let count = (0..=NODE_LIMIT).take_while(|_| subsets.advance().is_some()).count();
        if count > NODE_LIMIT {
            return Err(too_large(format!("more than {NODE_LIMIT} {}s", space.noun()), NODE_LIMIT));
        }
        let (optimum, proven) = match self.optimum(space, lottery, prices, watch)? {
            Outcome::Solved(optimum) => optimum,
            Outcome::Unsolvable(proof) => return Ok(Outcome::Unsolvable(proof)),
        };
        let covers = watch.run(|cost| cost, |control| space.covers(control))?;
        let base = minimum(&covers, watch)?;

        let mut fault = Ok(());
        let label = |subset: &Subset<'_>| {
            solution_label(space, prices, subset)
                .map_err(|error| fault = Err(error))
                .unwrap_or_default()
        };
        let diagram = Diagram::median_graph(
            &covers,
            base.orientation().base(),
            &optimum,
            label,
            &Workspace::heap(),
        );
        let diagram = match fault.and(diagram) {
            Err(Error::TooLarge { count, .. }) => {
                return Err(too_large(format!("{count} edges"), EDGE_LIMIT));
            }
            diagram => diagram?,
        };
        let hint = match space {
            Space::Matchings(..) => "pairs that are in every one are left out",
            Space::Models(..) => "variables that are the same in every one are left out",
        };
        let title = format!("{}\n{hint}", counted(count, space.noun()));
        Ok(Outcome::Solved((diagram.title(title), proven)))
    }

    fn optimum<'i>(
        &self,
        space: &Space<'i>,
        lottery: &Lottery,
        prices: &Prices,
        watch: Watch,
    ) -> Result<Outcome<(Subset<'static>, bool), Proof<'i>>, Failure> {
        let workspace = Workspace::heap();
        let (subset, proven) = match space {
            Space::Matchings(lists, poset) => {
                self.goal.check_sides(Sides::find(lists.instance(), &workspace)?.is_some())?;
                match self.goal.best_matching(
                    lottery.instance(lists),
                    &self.goal.constraints(lists)?,
                    prices,
                    watch,
                )? {
                    Outcome::Solved(best) => {
                        (poset.subset(best.matching(), &workspace)?, best.is_proven())
                    }
                    Outcome::Unsolvable(cause) => {
                        return Ok(Outcome::Unsolvable(Proof::of_lists(lists, cause)));
                    }
                }
            }
            Space::Models(formula, poset) => match self.goal.best_model(formula, prices, watch)? {
                Outcome::Solved(best) => {
                    (poset.subset(best.assignment(), &workspace)?, best.is_proven())
                }
                Outcome::Unsolvable(cause) => {
                    return Ok(Outcome::Unsolvable(Proof::Contradiction(cause)));
                }
            },
        };
        Ok(Outcome::Solved((subset.ok_or(Error::from(Violation::NoSubset))?, proven)))
    }
}

/// Sizes are checked before the search for a base, which can be long.
fn hasse(space: &Space<'_>, watch: Watch) -> Result<(Diagram<'static>, bool), Failure> {
    let pairs = space.pair_count();
    if 2 * pairs > NODE_LIMIT {
        return Err(too_large(format!("{} elements", 2 * pairs), NODE_LIMIT));
    }
    let covers = watch.run(|cost| cost, |control| space.covers(control))?;
    if covers.edge_count() > EDGE_LIMIT {
        return Err(too_large(format!("{} cover edges", covers.edge_count()), EDGE_LIMIT));
    }
    let minimum = minimum(&covers, watch)?;
    let label = |element| element_label(space, element);
    let diagram = Diagram::hasse(&covers, minimum.orientation().base(), label, &Workspace::heap())?;

    let hint = match space {
        _ if pairs == 0 => &format!("there is only one {}", space.noun()),
        Space::Matchings(..) => "each box is a rotation; in \"A: B → C\", A moves from B to C",
        Space::Models(..) => "each box holds literals that imply each other",
    };
    let crossing = counted(minimum.orientation().crossing_edge_count(), "crossing edge");
    let title = format!("{}, {crossing}\n{hint}", counted(pairs, "dual pair"));
    Ok((diagram.title(title), minimum.is_proven()))
}

fn minimum(covers: &HasseDiagram<'_>, watch: Watch) -> Result<crossing::Minimum<'static>, Error> {
    watch.run(|pairs| 2 * pairs, |control| crossing::minimum(covers, control, &Workspace::heap()))
}

fn too_large(size: String, limit: usize) -> Failure {
    let advice = "For figures in place of a picture, run analyze or count.";
    Failure::new(format_args!(
        "too large to read: {size}, and a picture shows {limit} at most. {advice}"
    ))
}

fn element_label(space: &Space<'_>, element: Element) -> String {
    match space {
        Space::Matchings(lists, poset) => {
            let pairs =
                || poset.rotation(element).into_iter().flat_map(|rotation| rotation.pairs());
            let moves =
                pairs().zip(pairs().skip(1).chain(pairs())).map(|((agent, from), (_, to))| {
                    format!("{}: {} → {}", name(lists, agent), name(lists, from), name(lists, to))
                });
            label_lines(moves, 1, "")
        }
        Space::Models(formula, poset) => {
            let members =
                literals(formula).filter(|&literal| poset.element(literal) == Some(element));
            label_lines(members.map(literal_label), 4, " ")
        }
    }
}

fn solution_label(
    space: &Space<'_>,
    prices: &Prices,
    subset: &Subset<'_>,
) -> Result<String, Error> {
    let workspace = Workspace::heap();
    let (cost, body) = match space {
        Space::Matchings(lists, poset) => {
            let matching = poset.matching(subset, &workspace)?;
            let mut fixed: Vec<_> = poset.fixed_pairs().collect();
            fixed.sort_unstable();
            let varying = matching.pairs().filter(|pair| fixed.binary_search(pair).is_err());
            let pairs = varying.map(|(a, b)| format!("{} + {}", name(lists, a), name(lists, b)));
            let in_a_line = if pairs.clone().count() > LABEL_LINES { 2 } else { 1 };
            (prices.show(matching.cost(prices)?), label_lines(pairs, in_a_line, ", "))
        }
        Space::Models(formula, poset) => {
            let model = poset.assignment(subset, &workspace)?;
            let varying = model.literals().filter(|&literal| poset.element(literal).is_some());
            (
                prices.show_weight(formula.cost(&model)).to_string(),
                label_lines(varying.map(literal_label), 4, " "),
            )
        }
    };
    Ok(format!("cost {cost}\n{body}"))
}

fn literals(formula: &Formula<'_>) -> impl Iterator<Item = Literal> {
    (0..formula.variable_count()).map(Variable::new).flat_map(|v| [v.positive(), v.negative()])
}

fn literal_label(literal: Literal) -> String {
    format!("{}x{}", if literal.is_positive() { "" } else { "¬" }, literal.variable().index() + 1)
}

fn label_lines(
    mut items: impl Iterator<Item = String>,
    in_a_line: usize,
    separator: &str,
) -> String {
    let shown: Vec<_> = items.by_ref().take(LABEL_LINES * in_a_line).collect();
    let mut lines: Vec<_> = shown.chunks(in_a_line).map(|line| line.join(separator)).collect();
    if let more @ 1.. = items.count() {
        lines.push(format!("and {more} more"));
    }
    lines.join("\n")
}
