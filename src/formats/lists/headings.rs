//! What headers and the cells under them look like.

use alloc::string::String;
use alloc::vec::Vec;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::formats::text::is_digits;

/// Whole words that head the column of the lists' owners.
const OWNER_WORDS: &str = "name names fullname username student agent person participant member \
    resident player employee who id email mail nom prenom eleve etudiant nombre alumno estudiante \
    nome aluno studente naam namn navn nimi imie nazwisko jmeno meno nev nume isim ad nama ten \
    vorname schuler teilnehmer имя фио імя ονομα 姓名 名字 名前 氏名 이름 성명 שם الاسم";

/// Beginnings of words that head a column of choices.
const CHOICE_STEMS: &str = "choice pref pick rank option wish wahl erstwahl zweitwahl drittwahl \
    wunsch praferenz choix voeu vœu opcion eleccion opcao escolha scelta keuze voorkeur valg onske \
    toive valinta wybor volba tercih pilihan выбор вибір επιλογη";

/// The same, in scripts that have no spaces between words.
const CHOICE_PARTS: [&str; 7] = ["希望", "志望", "志愿", "志願", "选择", "選擇", "지망"];

/// Beginnings of words that head a column of free text or personal details.
const REMARK_STEMS: &str = "comment remark note bemerkung kommentar anmerkung remarque comentario observac opmerking \
    phone telefon gender year birth";

/// Whole words that head a column of agents who are anything but choices.
const VETO_WORDS: &str = "avoid exclude excluded veto not never don dont dislike dislikes \
    blacklist current previous assigned nicht pas";

/// Beginnings of words that only a title has.
const TITLE_STEMS: &str = "room survey report export sheet table list response";

const ORDINALS: &str = "first second third fourth fifth sixth seventh eighth ninth tenth";

/// A cell that may be a heading, in lower case and without accents.
pub(super) struct Heading {
    text: String,
}

impl Heading {
    pub(super) fn new(cell: &str) -> Self {
        const LONGEST: usize = 300;
        let plain = cell.chars().take(LONGEST).nfkd().filter(|&c| !is_combining_mark(c));
        Self { text: plain.flat_map(char::to_lowercase).nfc().collect() }
    }

    pub(super) fn is_owner(&self) -> bool {
        self.has_word(OWNER_WORDS)
    }

    pub(super) fn is_choice(&self) -> bool {
        let has_part = || CHOICE_PARTS.iter().any(|part| self.text.contains(part));
        (self.has_stem(CHOICE_STEMS) || self.ordinal().is_some() && !self.is_owner() || has_part())
            && !self.is_remark()
            && !["preferred name", "your name"].iter().any(|phrase| self.text.contains(phrase))
    }

    pub(super) fn is_remark(&self) -> bool {
        self.has_stem(REMARK_STEMS) && self.number().is_none()
    }

    pub(super) fn is_veto(&self) -> bool {
        self.has_word(VETO_WORDS) && self.number().is_none()
    }

    pub(super) fn is_title(&self) -> bool {
        self.is_choice() || self.has_stem(TITLE_STEMS)
    }

    /// The last number in it, in digits or as an ordinal.
    pub(super) fn number(&self) -> Option<usize> {
        let digits = self.text.rsplit(|c: char| !c.is_ascii_digit()).find(|run| !run.is_empty());
        digits.and_then(|digits| digits.parse().ok()).or_else(|| self.ordinal())
    }

    /// Its words without its number: what the headings of a series share.
    pub(super) fn stem(&self) -> String {
        let counts = |word: &&str| {
            matches!(*word, "st" | "nd" | "rd" | "th")
                || ORDINALS.split(' ').any(|known| known == *word)
        };
        self.words().filter(|word| !counts(word)).collect::<Vec<_>>().join(" ")
    }

    fn ordinal(&self) -> Option<usize> {
        let place = |word| ORDINALS.split(' ').position(|known| known == word);
        self.words().find_map(place).map(|place| place + 1)
    }

    fn has_word(&self, known: &str) -> bool {
        self.words().any(|word| known.split(' ').any(|known| known == word))
    }

    fn has_stem(&self, stems: &str) -> bool {
        self.words().any(|word| stems.split(' ').any(|stem| word.starts_with(stem)))
    }

    fn words(&self) -> impl Iterator<Item = &str> {
        self.text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
    }
}

/// What kind of thing a cell holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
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
            _ if is_digits(cell) => Self::Number,
            _ if cell.split_once('@').is_some_and(is_email) => Self::Email,
            _ if is_time(cell) => Self::Time,
            _ => Self::Text,
        }
    }

    /// The commonest shape among the cells that hold something.
    pub(super) fn of_most<'t>(cells: impl Iterator<Item = &'t str>) -> Self {
        let shapes: Vec<_> = cells.map(Self::of).filter(|&shape| shape != Self::Empty).collect();
        let count = |shape: &Self| shapes.iter().filter(|&other| other == shape).count();
        let kinds = [Self::Time, Self::Email, Self::Number, Self::Text];
        kinds.into_iter().filter(|shape| count(shape) > 0).max_by_key(count).unwrap_or(Self::Empty)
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
