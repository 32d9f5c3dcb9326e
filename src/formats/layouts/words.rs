//! What headings say, and what cells look like.
//!
//! Words settle only what the data cannot: which way a row runs, whether a column of agents is
//! wished for, and which of two columns that fit alike is meant. A table whose words are all
//! unknown is still read, with a warning wherever a word would have mattered.

use alloc::string::String;
use alloc::vec::Vec;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::formats::decimal::whole_float;
use crate::formats::text::is_digits;

// A word that ends in `*` stands for all that begin so.
const OWNER: &str = "name names fullname username student agent person participant member \
    resident player employee who id email mail nom prenom eleve etudiant nombre alumno estudiante \
    nome aluno studente naam namn navn nimi imie nazwisko jmeno meno nev nume isim ad nama ten \
    vorname schuler teilnehmer имя фио імя ονομα 姓名 名字 名前 氏名 이름 성명 שם الاسم";

const CHOICE: &str = "choice* pref* pick* rank* option* wish* priorit* wahl* erstwahl zweitwahl \
    drittwahl wunsch* praferenz* choix voeu* vœu* opcion* eleccion* opcao escolha* scelta keuze* \
    voorkeur* valg* onske* toive* valinta wybor* volba tercih* pilihan выбор* вибір επιλογη";

/// The same, in scripts that have no spaces between words.
const CHOICE_PARTS: [&str; 7] = ["希望", "志望", "志愿", "志願", "选择", "選擇", "지망"];

const REMARK: &str = "comment* remark* note* bemerkung* kommentar* anmerkung* remarque* \
    comentario* observac* opmerking* phone* telefon* gender* year* birth*";

const NEGATIVE: &str = "avoid* exclu* veto* not no never don dont cannot dislike* blacklist* \
    block* ban banned enem* foe* hate* conflict* unwanted unacceptable reject* refus* incompatib* \
    current previous assigned nicht kein* pas eviter evitar";

const BEST: &str = "top most best highest favo*";
const WORST: &str = "least worst last lowest bottom letzte* dernier* ultim*";
const POINTS: &str = "point* pt pts score* star* weight* rating* utility vote* punkt* punt*";
const CAPACITY: &str = "capacit* places quota* seats slots spots spaces positions vacancies \
    kapazitat* platze plazas cupo* vagas posti plaatsen";

const ORDINALS: [&str; 10] = [
    "first erst* premier* primer* primeir* prima eerste 第一*",
    "second* zweit* deuxieme segund* tweede 第二*",
    "third dritt* troisieme tercer* terceir* terza derde 第三*",
    "fourth viert* quatrieme cuart* quart* vierde 第四*",
    "fifth funft* cinquieme quint* vijfde 第五*",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
];

/// The numbers to five, twice.
const NUMERALS: &str = "one two three four five i ii iii iv v";

/// What follows the digits of an ordinal.
const ORDINAL_ENDS: &str = "st nd rd th er ere e eme a o";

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
pub(in crate::formats) struct Heading {
    words: Vec<Word>,
}

/// A number in a heading, and what its neighbours say of it.
#[derive(Clone, Copy)]
pub(super) struct Number {
    pub(super) value: usize,
    pub(super) role: Role,
    pub(super) is_bracketed: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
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
    pub(in crate::formats) fn new(cell: &str) -> Self {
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

    pub(super) fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub(in crate::formats) fn is_owner(&self) -> bool {
        self.has(OWNER)
    }

    pub(super) fn is_choice(&self) -> bool {
        let is_name = self
            .words
            .windows(2)
            .any(|two| two[1].text == "name" && matches!(&*two[0].text, "preferred" | "your"));
        let is_worded = self.words.iter().any(|word| is_choice(&word.text));
        (is_worded || self.place().is_some() && !self.is_owner()) && !self.is_remark() && !is_name
    }

    pub(super) fn is_remark(&self) -> bool {
        self.has(REMARK) && self.numbers().is_empty()
    }

    pub(in crate::formats) fn is_negative(&self) -> bool {
        // "No" alone or before a number is short for that word.
        let is_short = || self.words.len() == 1 || !self.numbers().is_empty();
        let mut words = self.words.iter().filter(|it| it.text != "no" || !is_short());
        words.any(|word| is_among(&word.text, NEGATIVE))
    }

    pub(super) fn is_best(&self) -> bool {
        self.has(BEST) && !self.has(WORST)
    }

    pub(super) fn is_worst(&self) -> bool {
        self.has(WORST) && !self.words.windows(2).any(|two| two[0].text == "at")
    }

    /// Whether it speaks of the worst before the best, as `worst to best` does.
    pub(super) fn begins_with_worst(&self) -> bool {
        let mut ends = self.words.iter().filter(|it| {
            is_among(&it.text, WORST) || is_among(&it.text, BEST) || it.text == "first"
        });
        let is_reversed = ends.next().is_some_and(|it| is_among(&it.text, WORST));
        is_reversed && self.is_worst()
    }

    /// Whether it is a sentence that says which way the lists run, and that the worst comes first.
    pub(super) fn reverses_lists(&self) -> bool {
        let is_plain = self.has("worst least lowest") && (self.has(BEST) || self.has("first"));
        is_plain && self.begins_with_worst()
    }

    pub(in crate::formats) fn is_summary(&self) -> bool {
        self.words.len() <= 2 && self.has("total* sum summe gesamt mean average avg")
    }

    pub(super) fn is_last(&self) -> bool {
        self.has("last final")
    }

    /// Whether it heads those who wish, in a table with a row for each wish.
    pub(super) fn is_sender(&self) -> bool {
        self.has("from source who chooser rater voter von")
    }

    pub(super) fn is_score(&self) -> bool {
        self.has(POINTS)
    }

    pub(super) fn is_rank(&self) -> bool {
        self.has("rank* rang* position order place choice") && !self.is_score()
    }

    pub(in crate::formats) fn is_capacity(&self) -> bool {
        self.has(CAPACITY) && self.numbers().is_empty()
    }

    pub(super) fn is_title(&self) -> bool {
        self.is_choice() || self.has("room* survey* report* export* sheet* table* list* response*")
    }

    /// The first number that plainly is a place in a list.
    pub(super) fn place(&self) -> Option<usize> {
        let places = self.numbers().into_iter().filter(|number| number.role == Role::Place);
        places.min_by_key(|number| number.is_bracketed).map(|number| number.value)
    }

    /// In digits, as ordinals, or as a last letter or numeral.
    pub(super) fn numbers(&self) -> Vec<Number> {
        let number = |(at, word): (usize, &Word)| {
            let (value, role) = self.number_at(at)?;
            Some(Number { value, role, is_bracketed: word.is_bracketed })
        };
        self.words.iter().enumerate().filter_map(number).collect()
    }

    /// Its words without numbers and brackets: what the headings of a series share.
    pub(super) fn stem(&self) -> String {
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

    fn has(&self, known: &str) -> bool {
        self.words.iter().any(|word| is_among(&word.text, known))
    }
}

fn is_choice(word: &str) -> bool {
    is_among(word, CHOICE) || CHOICE_PARTS.iter().any(|part| word.contains(part))
}

/// What kind of thing a cell holds.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Shape {
    #[default]
    Empty,
    Time,
    Email,
    Number,
    Text,
}

impl Shape {
    pub(super) fn of(cell: &str) -> Self {
        let is_email = |(_, host): (&str, &str)| host.contains('.') && !cell.contains(' ');
        match cell {
            "" => Self::Empty,
            _ if is_digits(cell) || whole_float(cell).is_some() => Self::Number,
            _ if cell.split_once('@').is_some_and(is_email) => Self::Email,
            _ if is_time(cell) => Self::Time,
            _ => Self::Text,
        }
    }

    /// The commonest shape among the cells that hold something.
    pub(super) fn of_most<'t>(cells: impl Iterator<Item = &'t str>) -> Self {
        let mut counts = [0; 5];
        cells.for_each(|cell| counts[Self::of(cell) as usize] += 1);
        let kinds = [Self::Time, Self::Email, Self::Number, Self::Text].into_iter();
        let found = kinds.filter(|&shape| counts[shape as usize] > 0);
        found.max_by_key(|&shape| counts[shape as usize]).unwrap_or(Self::Empty)
    }

    /// Whether a form adds such cells by itself.
    pub(super) fn is_stamp(self) -> bool {
        matches!(self, Self::Time | Self::Email)
    }
}

/// Whether a cell has a time of day, or three numbers of which one is a year.
fn is_time(cell: &str) -> bool {
    let is_clock = |run: &[u8]| matches!(run, [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']);
    let date = cell.split([' ', 'T']).next().unwrap_or_default();
    let parts = date.split(['/', '-', '.']);
    let is_date = parts.clone().count() == 3
        && parts.clone().all(is_digits)
        && parts.filter(|part| part.len() <= 2).count() >= 2;
    is_date || cell.as_bytes().windows(4).any(is_clock)
}
