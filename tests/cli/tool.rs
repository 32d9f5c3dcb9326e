//! Runs the real binary, and holds the brute force that its answers are compared with.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

pub const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data");

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{self:?}");
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    #[track_caller]
    pub fn assert_refused(self, cause: &str) {
        assert!(
            self.code == 2 && self.out.is_empty() && self.err.contains(cause),
            "{cause}: {self:?}"
        );
    }
}

/// The tool, started among the sample files. Arguments are separated by blanks.
pub fn start(arguments: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mirror-poset"));
    command.args(arguments.split_whitespace().map(|word| match word.strip_prefix("saved/") {
        Some(name) => saved_path(name),
        None => word.into(),
    }));
    command.current_dir(DATA).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

pub fn finish(child: Child) -> Run {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        code: output.status.code().unwrap_or(-1),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

pub fn feed(arguments: &str, input: &str) -> Run {
    let mut child = start(arguments);
    // The tool may refuse its arguments before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    finish(child)
}

pub fn run(arguments: &str) -> Run {
    feed(arguments, "")
}

/// Writes the file that the argument `saved/NAME` stands for.
pub fn save(name: &str, text: &str) {
    std::fs::write(saved_path(name), text).unwrap();
}

fn saved_path(name: &str) -> PathBuf {
    [env!("CARGO_TARGET_TMPDIR"), name].iter().collect()
}

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{DATA}/{name}")).unwrap()
}

pub type Pairs = BTreeSet<[String; 2]>;

pub fn pairs(value: &Value) -> Pairs {
    let pairs: Vec<[String; 2]> = serde_json::from_value(value.clone()).unwrap();
    pairs.into_iter().map(|[a, b]| pair(&a, &b)).collect()
}

pub fn pair(a: &str, b: &str) -> [String; 2] {
    [a.min(b).to_owned(), a.max(b).to_owned()]
}

/// The lists of a sample file in the named form.
pub struct Lists(BTreeMap<String, Vec<String>>);

impl Lists {
    pub fn of(name: &str) -> Self {
        let text = sample(name);
        let rows = text
            .lines()
            .filter(|line| !line.starts_with('#'))
            .filter_map(|line| line.split_once(':'));
        Self(
            rows.map(|(owner, list)| {
                (owner.into(), list.split_whitespace().map(Into::into).collect())
            })
            .collect(),
        )
    }

    fn rank(&self, agent: &str, other: &str) -> Option<usize> {
        self.0[agent].iter().position(|entry| entry == other).map(|index| index + 1)
    }

    fn acceptable(&self) -> Pairs {
        let entries = self.0.iter().flat_map(|(a, list)| list.iter().map(move |b| (a, b)));
        entries.filter(|(a, b)| self.rank(b, a).is_some()).map(|(a, b)| pair(a, b)).collect()
    }

    /// The matched agents' ranks, in rising order.
    pub fn ranks(&self, matching: &Pairs) -> Vec<usize> {
        let mut ranks: Vec<_> = matching
            .iter()
            .flat_map(|[a, b]| [self.rank(a, b), self.rank(b, a)])
            .flatten()
            .collect();
        ranks.sort_unstable();
        ranks
    }

    pub fn cost(&self, matching: &Pairs) -> usize {
        self.ranks(matching).iter().sum()
    }

    pub fn blocking(&self, matching: &Pairs) -> Pairs {
        let prefers = |agent: &String, other: &String| {
            let better = &self.0[agent][..self.rank(agent, other).unwrap()];
            !better.iter().any(|partner| matching.contains(&pair(agent, partner)))
        };
        self.acceptable().into_iter().filter(|[a, b]| prefers(a, b) && prefers(b, a)).collect()
    }

    /// Those in which everyone has a partner. If there is one, they are all of the stable matchings.
    pub fn stable_matchings(&self) -> Vec<Pairs> {
        let acceptable = self.acceptable();
        let (mut open, mut stable) = (vec![Pairs::new()], Vec::new());
        while let Some(matching) = open.pop() {
            let is_free = |agent: &String| !matching.iter().any(|pair| pair.contains(agent));
            match self.0.keys().find(|agent| is_free(agent)) {
                Some(agent) => {
                    let choices = acceptable
                        .iter()
                        .filter(|pair| pair.contains(agent) && pair.iter().all(is_free));
                    open.extend(
                        choices.map(|pair| matching.iter().chain([pair]).cloned().collect()),
                    );
                }
                None => stable.extend(self.blocking(&matching).is_empty().then_some(matching)),
            }
        }
        stable
    }
}
