//! The sniffer's one table: every word that it knows, and the thresholds by which it judges.
//!
//! Words settle only what the data cannot. A file whose words are all unknown is still read, and
//! each assumption that a word would have spared is said. So no word is added to suit a file.

mod heading;
mod shape;

pub(crate) use heading::{Heading, Number, Role};
pub(crate) use shape::Shape;

/// A fraction that a part must reach.
#[derive(Clone, Copy)]
pub(crate) struct Share(usize, usize);

impl Share {
    pub(crate) fn is_met(self, part: usize, whole: usize) -> bool {
        part * self.1 >= whole * self.0
    }

    /// Whether so many of the items pass the test, and at least one.
    pub(crate) fn holds<T>(
        self,
        items: impl Iterator<Item = T>,
        mut test: impl FnMut(T) -> bool,
    ) -> bool {
        let count = |(part, whole), item| (part + usize::from(test(item)), whole + 1);
        let (part, whole) = items.fold((0, 0), count);
        part > 0 && self.is_met(part, whole)
    }
}

/// Of a column's cells, for it to be one of agents or of numbers.
pub(crate) const TYPICAL: Share = Share(1, 2);
/// Of a file's lines, for their mark or shape to be the file's.
pub(crate) const MOST: Share = Share(51, 100);
/// Of rows, cells or pairs, for the others to be slips.
pub(crate) const NEARLY_ALL: Share = Share(3, 4);
/// Of a column's cells that differ, for it to hold the rows' owners.
pub(crate) const DISTINCT_OWNERS: Share = Share(2, 3);
/// Of a column's cells that differ, for it to be one agent's list.
pub(crate) const DISTINCT_ENTRIES: Share = Share(7, 8);
/// Of a column's cells that repeat, for each row to be one wish.
pub(crate) const REPEATED_NAMES: Share = Share(1, 5);
/// Of unknown entries that recur, for them to be another side's agents.
pub(crate) const RECURRING_STRANGERS: Share = Share(1, 3);
/// Of rows that repeat an agent or an entry, for them to be no lists.
pub(crate) const REPEATS: Share = Share(1, 8);
/// The faults for each entry, from which a layout is not the file's.
pub(crate) const FOREIGN_FAULTS: f64 = 0.6;
/// By how much a less likely layout must have fewer faults, for them to be the ones reported.
pub(crate) const NEARER: f64 = 1.5;
/// How many columns are tried as the owners', or as part of a wish.
pub(crate) const TRIED_COLUMNS: usize = 32;
pub(crate) const WISH_COLUMNS: usize = 12;

// A word that ends in `*` stands for all that begin so.
pub(crate) const OWNER: &str = "name names fullname username student agent person participant member \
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
pub(crate) const POINTS: &str =
    "point* pt pts score* star* weight* rating* utility vote* punkt* punt*";
pub(crate) const CAPACITY: &str = "capacit* places quota* seats slots spots spaces positions vacancies \
    kapazitat* platze plazas cupo* vagas posti plaatsen";

pub(crate) const LOWER: &str = "min minimum minimal lower";
pub(crate) const SUPERVISOR: &str = "lecturer* supervisor*";
pub(crate) const PROJECT: &str = "project*";
pub(crate) const STUDENT: &str = "student*";
pub(crate) const LAST: &str = "last final";
const RANK: &str = "rank* rang* position order place choice";
const SUMMARY: &str = "total* sum summe gesamt mean average avg";
const TITLE: &str = "room* survey* report* export* sheet* table* list* response*";

// The columns of a table with a row for each pair.
pub(crate) const SENDER: &str = "from source who chooser rater voter von";
pub(crate) const AGENT: &str = "a agent from name person student";
pub(crate) const PARTNER: &str = "b partner to roommate with";
pub(crate) const TAIL: &str = "source* src* from* tail* start* origin*";
pub(crate) const HEAD: &str = "target* dst* dest* to tonode* head* end*";
pub(crate) const COST: &str = "cost costs weight penalty";
pub(crate) const WEIGHT: &str = "weight* w cost* capacity sign* value* rating* score* coef*";
pub(crate) const INDEX: &str = "id index";
pub(crate) const LABEL: &str = "room pair team group id index edge";
pub(crate) const MEMBER: &str =
    "a agent first man men name pair partner person room roommate student";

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
