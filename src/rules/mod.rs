//! Yes-or-no choices under your own keys, with rules between them and costs on them.
//!
//! A key is anything that is `Hash + Eq + Clone`: a name, an enum, an id. To print a conflict, or to
//! pass it on with `?` as below, it must be `Debug + Display` too. Rules may form cycles and
//! force choices. The answer, and the reason if there is none, come back in your keys.
//!
//! ```
//! use mirror_poset::rules::{Rule, Rules};
//!
//! let mut rules = Rules::new();
//! rules.require("http").either("json", "xml").needs("tls", "crypto").excludes("xml", "crypto");
//! rules.cost("json", 8).cost("xml", 5).cost("crypto", 20);
//! rules.prefer(Rule::Needs("http", "tls"), 30);
//!
//! let best = rules.solve()?.into_result()?;
//! assert!(best.chosen().eq(&["http", "json", "tls", "crypto"]));
//! assert_eq!(best.cost(), 28);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Every rule is on one key or two. That is what keeps a solve exact and a conflict short; "any of
//! three" cannot be said. For numbered variables and no allocator, see [`two_sat`](crate::two_sat).

mod conflict;
mod model;
mod rule;
mod selection;
mod store;
mod trim;

pub use conflict::Conflict;
pub use model::Rules;
pub use rule::Rule;
pub use selection::Selection;
