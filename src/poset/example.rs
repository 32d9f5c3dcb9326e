//! The poset that many doc examples share.

/// Lines for a doc example that has imported `Element` and `Workspace`. They define `workspace` and
/// `poset`, and on request `hasse` or the closure `subset`.
macro_rules! example {
    () => {
        "
 // Of the elements 0, 2 and 4, a subset holds at most one.
 let workspace = Workspace::heap();
 let mut builder = mirror_poset::poset::PosetBuilder::new(3, &workspace)?;
 for (lower, upper) in [(1, 2), (3, 4), (5, 0)] {
     builder.relate(Element::new(lower), Element::new(upper))?;
 }
 let poset = builder.build()?;"
    };
    (hasse) => {
        concat!(
            $crate::poset::example!(),
            "\n let hasse = mirror_poset::poset::HasseDiagram::new(&poset, &workspace)?;"
        )
    };
    (subset) => {
        concat!(
            $crate::poset::example!(),
            "\n let subset = |held: [usize; 3]| Subset::from_elements(6, held.map(Element::new), &workspace);"
        )
    };
}

pub(crate) use example;
