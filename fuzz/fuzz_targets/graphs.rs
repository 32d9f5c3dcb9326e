//! Cuts, QUBO and the search on priced edges, against brute force.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::{Poset, fuzzing};
use mirror_poset_fuzz::support::cuts::{Trial, check_graph, check_priced_search};
use mirror_poset_fuzz::{costs, lent_size, node_limit};

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    let trial = Trial { node_limit: node_limit(bytes)?, bytes: lent_size(bytes)? };
    if bytes.arbitrary()? {
        let graph = fuzzing::graph(bytes, 8)?;
        check_graph(graph.vertex_count, &graph.edges, trial);
    } else {
        let poset = fuzzing::priced_poset(bytes, 8)?;
        check_priced_search(&poset, &costs(bytes, poset.element_count(), 64)?, trial);
    }
    Ok(())
}
