//! Damaged files.

use mirror_poset::Random;
use mirror_poset::formats::{self, Costs, Document, Files, Format, Input, Options};
use mirror_poset::roommates::Instance;

use crate::{read, replay};

const FILES: &[&str] = &[
    "a: b é\nb: é a # x\né: a\n",
    "a b: \"c\", d\nc: a b\nd: [c]\n",
    "3\n2 3\n\n1 2 // x\n",
    "2\n1: 1 2\n2: 2\n1: 1\n2: 2 1\n",
    "T,,\nTime,Name,Choice 2,Choice 1\n8:00,a,\"b\",é\n8:01,b,,a\n8:02,é\n",
    "{\"a\": [\"b\", 1],\n\"b\": [], \"1\": [\"\\u0061\"]}",
    "{\"pairs\": [[\"a\", \"b\"]]}",
    "p wcnf 2 2 9\n9 1 -2 0\n3 2 0\n",
    "h 1 2 0\n3 -1 0\n",
    "x;y;z\na;b;1,5\nb;a;-2e3\na;é;1.000,5\né;a;0\n",
    "a + \"b\"  # x\né\n",
    "a (2): (b é)\nb: a=é\né: [a]\n",
    "2 1\n1 1\n2 1\n1 2 1 2\n",
    ",a,b,é\na,,1,2\nb,2,,1\né,1,2,\n",
    "x,y,z\na,b,1\na,é,2\nb,a,1\nb,é,2\né,a,1\n",
    "x:\n  - n: a\n    l: [b]\n  - n: b\n    l: [a]\n",
];

const PIECES: &[&str] = &[
    "",
    " ",
    "\n",
    "\r",
    "\t",
    ",",
    ";",
    ":",
    "：",
    "\"",
    "#",
    "(",
    "[",
    "]",
    "-",
    ".",
    "0",
    "1",
    "a",
    "e",
    "é",
    "\u{a0}",
    "\u{200b}",
    "\0",
    "\x01",
    "\\u{",
    "99999999999999999999",
    "```",
    "sep=",
];

fn damaged(random: &mut Random) -> Vec<u8> {
    let mut below = |bound: usize| random.below(bound);
    let mut file = FILES[below(FILES.len())].as_bytes().to_vec();
    for _ in 0..=below(4) {
        let start = below(file.len() + 1);
        let end = file.len().min(start + [0, 0, 1, 2, 9, 99][below(6)]);
        file.splice(start..end, PIECES[below(PIECES.len())].bytes());
    }
    file
}

#[test]
fn damage_gives_a_lawful_instance_or_a_printable_error() {
    let (mut random, lists) = (Random::new(2), read(FILES[0]));
    let forced = Format::ALL.iter().copied().map(Some).chain([None; 16]).cycle();
    for (round, format) in forced.take(10_000).enumerate() {
        let file = damaged(&mut random);
        let options = Options::new().format(format).allow_missing(round % 3 == 0);
        let result = replay::document(Files::new(&file), &options).map(Document::into_input);
        if let Ok(Input::Preferences(read)) = &result {
            let instance = read.instance();
            let rows: Vec<Vec<_>> = instance.agents().map(|a| instance.list(a).collect()).collect();
            assert!(
                !rows.is_empty()
                    && Instance::new(&rows).is_ok()
                    && rows.len() == read.names().len(),
                "{file:?}"
            );
        }
        let errors = [
            result.err(),
            replay::graph(&file, &Options::new()).err(),
            Costs::read(&file, &lists).err(),
            formats::read_matching(&file, &lists).err(),
        ];
        for error in errors.into_iter().flatten() {
            assert!(!error.to_string().contains(char::is_control), "{file:?}");
        }
    }
}
