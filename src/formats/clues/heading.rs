//! What headings say.

use alloc::string::String;
use alloc::vec::Vec;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::*;

fn is_among(word: &str, known: &str) -> bool {
    // Most words are in no list, and one search for their beginning shows that.
    let start = word.char_indices().nth(2).map_or(word, |(at, _)| &word[..at]);
    known.contains(start)
        && known.split_ascii_whitespace().any(|known| match known.strip_suffix('*') {
            Some(start) => word.starts_with(start),
            None => word == known,
        })
}

/// A run of letters or of digits.
struct Word {
    text: String,
    is_bracketed: bool,
    /// Whether no blank is between it and the word before.
    is_attached: bool,
}

/// A cell that may be a heading, as words in lower case and without accents.
pub(crate) struct Heading {
    words: Vec<Word>,
}

/// A number in a heading, and what its neighbours say of it.
#[derive(Clone, Copy)]
pub(crate) struct Number {
    pub(crate) value: usize,
    pub(crate) role: Role,
    pub(crate) is_bracketed: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// `Choice 2`, `2nd`, `Second`.
    Place,
    /// `5 points`.
    Points,
    /// `Q7`.
    Question,
    /// `5 gold`: an amount, or a place.
    Leading,
    Other,
}

impl Heading {
    pub(crate) fn new(cell: &str) -> Self {
        const LONGEST: usize = 300;
        let plain = cell.chars().take(LONGEST).nfkd().filter(|&c| !is_combining_mark(c)).nfc();
        let (mut words, mut depth, mut before) = (Vec::<Word>::new(), 0_usize, ' ');
        for c in plain {
            depth = (depth + usize::from("([".contains(c))).saturating_sub(")]".contains(c).into());
            let goes_on = before.is_alphanumeric()
                && before.is_ascii_digit() == c.is_ascii_digit()
                && !(before.is_lowercase() && c.is_uppercase());
            match words.last_mut() {
                _ if !c.is_alphanumeric() => {}
                Some(word) if goes_on => word.text.extend(c.to_lowercase()),
                _ => words.push(Word {
                    text: c.to_lowercase().collect(),
                    is_bracketed: depth > 0,
                    is_attached: before.is_alphanumeric(),
                }),
            }
            before = c;
        }
        Self { words }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub(crate) fn is_owner(&self) -> bool {
        self.has(OWNER)
    }

    pub(crate) fn is_choice(&self) -> bool {
        let is_name = self
            .words
            .windows(2)
            .any(|two| two[1].text == "name" && matches!(&*two[0].text, "preferred" | "your"));
        let is_worded = self.words.iter().any(|word| is_choice(&word.text));
        (is_worded || self.place().is_some() && !self.is_owner()) && !self.is_remark() && !is_name
    }

    pub(crate) fn is_remark(&self) -> bool {
        self.has(REMARK) && self.numbers().is_empty()
    }

    pub(crate) fn is_negative(&self) -> bool {
        // "No" alone or before a number is short for that word.
        let is_short = || self.words.len() == 1 || !self.numbers().is_empty();
        let mut words = self.words.iter().filter(|it| it.text != "no" || !is_short());
        words.any(|word| is_among(&word.text, NEGATIVE))
    }

    pub(crate) fn is_best(&self) -> bool {
        self.has(BEST) && !self.has(WORST)
    }

    pub(crate) fn is_worst(&self) -> bool {
        self.has(WORST) && !self.words.windows(2).any(|two| two[0].text == "at")
    }

    /// Whether it speaks of the worst before the best, as `worst to best` does.
    pub(crate) fn begins_with_worst(&self) -> bool {
        let mut ends = self.words.iter().filter(|it| {
            is_among(&it.text, WORST) || is_among(&it.text, BEST) || it.text == "first"
        });
        let is_reversed = ends.next().is_some_and(|it| is_among(&it.text, WORST));
        is_reversed && self.is_worst()
    }

    /// Whether it is a sentence that says which way the lists run, and that the worst comes first.
    pub(crate) fn reverses_lists(&self) -> bool {
        let is_plain = self.has("worst least lowest") && (self.has(BEST) || self.has("first"));
        is_plain && self.begins_with_worst()
    }

    pub(crate) fn is_summary(&self) -> bool {
        self.words.len() <= 2 && self.has(SUMMARY)
    }

    pub(crate) fn is_rank(&self) -> bool {
        self.has(RANK) && !self.has(POINTS)
    }

    pub(crate) fn is_capacity(&self) -> bool {
        self.has(CAPACITY) && !self.has(LOWER) && self.numbers().is_empty()
    }

    pub(crate) fn is_title(&self) -> bool {
        self.is_choice() || self.has(TITLE)
    }

    /// The first number that plainly is a place in a list.
    pub(crate) fn place(&self) -> Option<usize> {
        let places = self.numbers().into_iter().filter(|number| number.role == Role::Place);
        places.min_by_key(|number| number.is_bracketed).map(|number| number.value)
    }

    /// In digits, as ordinals, or as a last letter or numeral.
    pub(crate) fn numbers(&self) -> Vec<Number> {
        let number = |(at, word): (usize, &Word)| {
            let (value, role) = self.number_at(at)?;
            Some(Number { value, role, is_bracketed: word.is_bracketed })
        };
        self.words.iter().enumerate().filter_map(number).collect()
    }

    /// Its words without numbers and brackets: what the headings of a series share.
    pub(crate) fn stem(&self) -> String {
        let is_kept = |&(at, word): &(usize, &Word)| {
            let is_ending = word.is_attached && is_among(&word.text, ORDINAL_ENDS);
            !word.is_bracketed && !is_ending && self.number_at(at).is_none()
        };
        let kept = self.words.iter().enumerate().filter(is_kept);
        kept.map(|(_, word)| word.text.trim_end_matches('s')).collect::<Vec<_>>().join(" ")
    }

    fn number_at(&self, at: usize) -> Option<(usize, Role)> {
        let word = &self.words[at];
        let is_beside = |other: &&Word| other.is_bracketed == word.is_bracketed;
        let before = self.words[..at].last().filter(is_beside).map_or("", |word| &word.text);
        let next = self.words.get(at + 1).filter(is_beside);
        let after = next.map_or("", |word| &word.text);
        let is_last = at + 1 == self.words.len() && !word.is_attached;
        let counted = NUMERALS.split(' ').position(|known| known == word.text && at > 0);
        let value = match word.text.as_bytes() {
            [b'0'..=b'9', ..] => word.text.parse().ok()?,
            [letter @ b'a'..=b'h'] if is_last => usize::from(letter - b'a') + 1,
            _ if is_last && counted.is_some() => counted? % 5 + 1,
            _ => {
                let place = ORDINALS.iter().position(|known| is_among(&word.text, known))?;
                return (after != "name").then_some((place + 1, Role::Place));
            }
        };
        let is_ordinal = next.is_some_and(|next| next.is_attached) && is_among(after, ORDINAL_ENDS);
        let role = match (before, after) {
            _ if is_ordinal => Role::Place,
            ("q" | "question" | "frage", _) => Role::Question,
            _ if is_among(after, POINTS) || is_among(before, POINTS) => Role::Points,
            _ if is_choice(before) || is_choice(after) => Role::Place,
            ("", "") => Role::Other,
            ("", _) => Role::Leading,
            _ => Role::Other,
        };
        Some((value, role))
    }

    /// Whether it is nothing but one of these words.
    pub(crate) fn is(&self, known: &str) -> bool {
        self.words.len() == 1 && self.has(known)
    }

    pub(crate) fn has(&self, known: &str) -> bool {
        self.words.iter().any(|word| is_among(&word.text, known))
    }
}

fn is_choice(word: &str) -> bool {
    is_among(word, CHOICE) || CHOICE_PARTS.iter().any(|part| word.contains(part))
}
