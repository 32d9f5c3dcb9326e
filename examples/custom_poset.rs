//! The traits on a type of your own: which optional parts of a product to ship.
//!
//! Each part has two elements, *shipped* and *left out*. Whatever a choice needs lies below it, so
//! the complete closed subsets are the builds that work.

use mirror_poset::poset::{HasseDiagram, validate};
use mirror_poset::{Control, Element, Error, MirrorPoset, Poset, Workspace, crossing, search};

struct Product {
    /// Each part's name and profit.
    parts: Vec<(&'static str, i32)>,
    /// The first part needs the second.
    needs: Vec<(usize, usize)>,
    /// The two parts cannot ship together.
    conflicts: Vec<(usize, usize)>,
}

fn shipped(part: usize) -> Element {
    Element::new(2 * part)
}

fn left_out(part: usize) -> Element {
    Element::new(2 * part + 1)
}

impl Poset for Product {
    fn element_count(&self) -> usize {
        2 * self.parts.len()
    }

    fn predecessors(&self, choice: Element) -> impl Iterator<Item = Element> {
        let needs = self.needs.iter().map(|&(a, b)| (shipped(a), shipped(b)));
        let conflicts = self.conflicts.iter().map(|&(a, b)| (shipped(a), left_out(b)));
        // Each rule comes with its mirror image: without what it needs, a choice is ruled out.
        let both_ways = |(cause, effect)| [(cause, effect), (self.dual(effect), self.dual(cause))];
        let rules = needs.chain(conflicts).flat_map(both_ways);
        rules.filter(move |&(cause, _)| cause == choice).map(|(_, effect)| effect)
    }
}

impl MirrorPoset for Product {
    fn dual(&self, choice: Element) -> Element {
        Element::new(choice.index() ^ 1)
    }
}

fn main() -> Result<(), Error> {
    let product = Product {
        parts: vec![("radio", -3), ("battery", -4), ("camera", 9), ("maps", 14), ("slim case", 6)],
        needs: vec![(2, 1), (3, 0), (0, 1)],
        conflicts: vec![(4, 1), (2, 3)],
    };
    let workspace = Workspace::heap();
    validate(&product, &workspace)?;

    let loss = |choice: Element| {
        let part = choice.index() / 2;
        if choice == shipped(part) { -product.parts[part].1 } else { 0 }
    };
    let best = search::minimize(&product, &loss)?;
    println!("The best build earns {}:", -best.cost());
    for (part, (name, profit)) in product.parts.iter().enumerate() {
        let verdict = if best.subset().contains(shipped(part)) { "ship" } else { "leave out" };
        println!("  {verdict:9} {name} ({profit:+})");
    }

    let diagram = HasseDiagram::new(&product, &workspace)?;
    let minimum = crossing::minimum(&diagram, &mut Control::new(), &workspace)?;
    println!("Crossing distance: {}", minimum.orientation().crossing_edge_count());
    Ok(())
}
